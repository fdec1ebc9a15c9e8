"""Builds the MODS and PREMIS records that an issue's METS wraps."""

from lxml.builder import ElementMaker

from sample_data.typesetter.delivery.articles import Article
from sample_data.typesetter.delivery.markup import MADE, SOFTWARE, Element
from sample_data.typesetter.plan import Division, Frame, Issue

NAMESPACES = {
    "mods": "http://www.loc.gov/mods/v3",
    "premis": "http://www.loc.gov/standards/premis/v1",
}
MODS = ElementMaker(namespace=NAMESPACES["mods"], nsmap=NAMESPACES)
PREMIS = ElementMaker(namespace=NAMESPACES["premis"], nsmap=NAMESPACES)
AUTHORITY = "National Library of Australia"
"""The profile fixes this as the type of every identifier."""
DESKEWER = "DeskewingSoftware"


def issue_mods(issue: Issue) -> Element:
    host = MODS.relatedItem(
        MODS.titleInfo(MODS.title(issue.paper.name)),
        MODS.genre("newspaper"),
        MODS.identifier(f"ISSN {issue.paper.issn}"),
        type="host",
    )
    for kind, number in (("volume", issue.volume), ("issue", issue.number)):
        if number:
            host.append(MODS.part(MODS.detail(MODS.number(number), type=kind)))
    return MODS.mods(
        MODS.genre("newspaper issue"),
        MODS.language(MODS.languageTerm("en", type="code", authority="rfc3066")),
        MODS.originInfo(MODS.dateIssued(f"{issue.date:%Y%m%d}")),
        host,
    )


def division_mods(division: Division) -> Element:
    name = MODS.titleInfo(MODS.partName(division.name), MODS.partNumber(str(division.number)))
    mods = MODS.mods(name)
    if division.date:
        mods.append(MODS.originInfo(MODS.dateIssued(f"{division.date:%Y%m%d}")))
    return mods


def article_mods(article: Article) -> Element:
    authors = (
        MODS.name(
            MODS.namePart(byline), MODS.role(MODS.roleTerm("creator", type="text")), type="personal"
        )
        for byline in article.texts_in_styles("byline")
    )
    return MODS.mods(
        MODS.titleInfo(MODS.title(article.title), *map(MODS.subTitle, article.subtitles)),
        *authors,
        MODS.abstract(article.abstract),
        MODS.genre("article"),
        MODS.genre(article.category, type="articleCategory"),
    )


def file_object(name: str, image: str) -> Element:
    """Return the PREMIS object of the file `name`: the deskewed `image`, or its ALTO."""
    relationship = PREMIS.relationship(
        PREMIS.relationshipType("derivation"),
        PREMIS.relationshipSubType("is derivative of"),
        _related("relatedObject", image),
    )
    if name == image:
        kind, version = "TIFF", "TIFF 6.0"
        relationship.append(_related("relatedEvent", f"deskew-{image}"))
    else:
        kind, version = "XML ALTO", "ALTO schema Version 1.4"
    designation = PREMIS.formatDesignation(PREMIS.formatName(kind), PREMIS.formatVersion(version))
    return PREMIS.object(
        _identifier("object", name),
        PREMIS.objectCategory("file"),
        PREMIS.objectCharacteristics(PREMIS.format(designation)),
        relationship,
    )


def deskew_event(frame: Frame, checksum: str) -> Element:
    """Return the PREMIS event that gives the angle by which a frame was deskewed."""
    outcome = f"filebase,{frame.image},skew,{frame.skew},src,{checksum},check,{checksum}"
    return PREMIS.event(
        _identifier("event", f"deskew-{frame.image}"),
        PREMIS.eventType("deskew"),
        PREMIS.eventDateTime(MADE),
        PREMIS.eventOutcomeInformation(PREMIS.eventOutcome(outcome)),
        _identifier("linkingAgent", DESKEWER),
        _identifier("linkingObject", str(frame.image)),
    )


def deskew_agent() -> Element:
    return PREMIS.agent(
        _identifier("agent", DESKEWER),
        PREMIS.agentName(SOFTWARE),
        PREMIS.agentType("deskewing software"),
    )


def _identifier(prefix: str, value: str) -> Element:
    """Return a PREMIS identifier, such as `objectIdentifier` for the prefix "object"."""
    kind = PREMIS(f"{prefix}IdentifierType", AUTHORITY)
    return PREMIS(f"{prefix}Identifier", kind, PREMIS(f"{prefix}IdentifierValue", value))


def _related(prefix: str, value: str) -> Element:
    """Return a PREMIS reference to a related object or event."""
    return PREMIS(
        f"{prefix}Identification", *_identifier(prefix, value), PREMIS(f"{prefix}Sequence", "0")
    )
