"""Write an issue as the ANDP's METS. Each profile's writer also names the pages' files."""

from itertools import groupby
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from tests.support.deliveries.alto import union

WITHOUT_IMAGE = ("missing page", "missing issue")
WITHOUT_NUMBER = ("technical target", "duplicate page", "other")
WITHOUT_ALTO = (
    *WITHOUT_IMAGE,
    *WITHOUT_NUMBER,
    "missing page target",
    "missing issue target",
    "blank page",
)


class IssueSpec(NamedTuple):
    name: str
    issn: str
    date: str
    language: str
    volume: str
    number: str
    image_format: str
    stories: list
    layouts: list

    def blocks(self, story=None, kind=None):
        story_blocks = [
            block for layout in self.layouts for block in layout.blocks if block.story == story
        ]
        return sorted((b for b in story_blocks if kind in (None, b.kind)), key=lambda b: b.serial)


def tag(name, /, *children, **attributes):
    """An element whose children are XML already. Empty attributes are left out."""
    written = "".join(
        f" {key.replace('__', ':')}={quoteattr(str(value))}"
        for key, value in attributes.items()
        if value not in ("", None)
    )
    inside = "".join(children)
    return f"<{name}{written}>{inside}</{name}>\n" if inside else f"<{name}{written}/>\n"


def mods(path, text, **attributes):
    """`mods("titleInfo/title", "A")`: nested MODS elements, or nothing if there is no text."""
    if not text:
        return ""
    *outer, leaf = path.split("/")
    xml = tag(f"mods:{leaf}", escape(str(text)), **attributes)
    for name in reversed(outer):
        xml = tag(f"mods:{name}", xml)
    return xml


def dmd(identifier, *record):
    wrapped = tag("mets:xmlData", tag("mods:mods", *record))
    return tag("mets:dmdSec", tag("mets:mdWrap", wrapped, MDTYPE="MODS"), ID=identifier)


def div(kind, *children, **attributes):
    return tag("mets:div", *children, TYPE=kind, **attributes)


def file(identifier, href, **attributes):
    location = f'<mets:FLocat LOCTYPE="URL" xlink:type="simple" xlink:href={quoteattr(href)}/>'
    return tag("mets:file", location, ID=identifier, **attributes)


def area(identifier, **attributes):
    return tag("mets:fptr", tag("mets:area", FILEID=identifier, **attributes))


def coords(box, separator=","):
    x, y, w, h = box
    return separator.join(map(str, (x, y, x + w, y + h)))


def document(*sections, **attributes):
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tag(
        "mets:mets",
        *sections,
        xmlns__mets="http://www.loc.gov/METS/",
        xmlns__mods="http://www.loc.gov/mods/v3",
        xmlns__premis="http://www.loc.gov/standards/premis/v1",
        xmlns__xlink="http://www.w3.org/1999/xlink",
        **attributes,
    )


def numbering(spec):
    details = [
        tag("mods:detail", mods("number", value), type=kind)
        for kind, value in (("volume", spec.volume), ("issue", spec.number))
        if value
    ]
    return tag("mods:part", *details) if details else ""


def title(story):
    subtitles = [mods("subTitle", subtitle) for subtitle in story.subtitles]
    return tag("mods:titleInfo", mods("title", story.heading or "No title"), *subtitles)


def andp(spec):
    day = spec.date.replace("-", "")
    stem = f"issue-nla.news-issn{spec.issn}_{day}"
    for layout in spec.layouts:
        name = f"pages/nlaImageSeq-{spec.issn[:7]}{day}{layout.number:03}-b"
        layout.alto = "" if layout.label.lower() in WITHOUT_ALTO else f"{name}.xml"
        layout.image = (
            "" if layout.label.lower() in WITHOUT_IMAGE else f"{name}.{spec.image_format}"
        )
    issue = dmd(
        stem,
        mods("genre", "newspaper issue"),
        mods("language/languageTerm", spec.language, type="code", authority="rfc3066"),
        mods("originInfo/dateIssued", day),
        tag(
            "mods:relatedItem",
            mods("titleInfo/title", spec.name),
            mods("genre", "newspaper"),
            mods("identifier", spec.issn and f"ISSN {spec.issn}"),
            numbering(spec),
            type="host",
        ),
    )
    images = [
        file(_name(s.image), s.image, ADMID=f"PREMISOBJECT{s.number}", MIMETYPE="image/tif")
        for s in spec.layouts
        if s.image
    ]
    texts = [file(_name(s.alto), s.alto, MIMETYPE="text/xml") for s in spec.layouts if s.alto]
    records, maps = {}, []
    first = spec.layouts[0]
    if first.label.lower().startswith("missing issue"):
        images = images or [file("anything", "", MIMETYPE="image/tif")]
        pointer = tag("mets:fptr", FILEID=_name(first.image) or "anything")
        physical = div("issue", pointer, DMDID=stem, LABEL=first.label)
    else:
        nested = _andp_parts(spec.layouts, ("edition", "supplement", "section"), records)
        physical = div("issue", *nested, DMDID=stem)
    maps.append(tag("mets:structMap", physical, ID="structmap1", TYPE="physical"))
    if spec.stories:
        articles = [_andp_article(spec, index) for index in range(len(spec.stories))]
        logical = div("issue", *articles, DMDID=stem)
        maps.append(tag("mets:structMap", logical, ID="structmap2", TYPE="logical"))
    return f"{stem}.xml", document(
        tag(
            "mets:metsHdr",
            tag("mets:agent", tag("mets:name", "Invented Contractor"), ROLE="DISSEMINATOR"),
            tag("mets:agent", tag("mets:name", "Invented Software"), ROLE="CREATOR"),
            CREATEDATE="2010-05-01T00:00:00Z",
            LASTMODDATE="2010-05-01T00:00:00Z",
        ),
        issue,
        *records.values(),
        *(_andp_record(index, story) for index, story in enumerate(spec.stories)),
        _andp_premis([layout for layout in spec.layouts if layout.image]),
        tag(
            "mets:fileSec",
            tag("mets:fileGrp", *images, USE="IMAGEpage"),
            tag("mets:fileGrp", *texts, USE="ALTOpage"),
        ),
        *maps,
    )


def _name(path):
    return path.rpartition("/")[2]


def _andp_record(index, story):
    creator = mods("role/roleTerm", "creator", type="text")
    return dmd(
        f"modsarticle{index + 1}",
        title(story),
        *(tag("mods:name", mods("namePart", a), creator, type="personal") for a in story.authors),
        tag("mods:abstract", escape(story.abstract)),
        mods("genre", "article"),
        mods("genre", story.category, type="articleCategory"),
        mods("language/languageTerm", story.language),
    )


def _andp_parts(layouts, kinds, records, numbered=False):
    """Page divs within their parts. Pages are numbered from 1 in each part."""
    if not kinds:
        return [_andp_page(s, n if numbered else s.number) for n, s in enumerate(layouts, 1)]
    divs = []
    for part, run in groupby(layouts, lambda layout: layout.parts.get(kinds[0])):
        inside = _andp_parts(list(run), kinds[1:], records, numbered or part is not None)
        if part is None:
            divs += inside
            continue
        number, name, date = (*part, "")[:3]
        key = f"mods{kinds[0]}{len(records) + 1}"
        records[key] = dmd(
            key,
            tag("mods:titleInfo", tag("mods:partName", escape(name)), mods("partNumber", number)),
            mods("originInfo/dateIssued", date.replace("-", "")),
        )
        divs.append(div(kinds[0], *inside, ORDER=number, DMDID=key))
    return divs


def _andp_page(layout, number):
    return div(
        "page",
        *(tag("mets:fptr", FILEID=_name(path)) for path in (layout.image, layout.alto) if path),
        ID=f"divpage{layout.number}",
        ORDER=0 if layout.label.lower() in WITHOUT_NUMBER else number,
        LABEL=layout.label,
    )


def _andp_article(spec, index):
    def areas(page, box, begin):
        layout = spec.layouts[page - 1]
        return area(_name(layout.image), SHAPE="RECT", COORDS=coords(box)) + area(
            _name(layout.alto), BETYPE="IDREF", BEGIN=begin
        )

    parts, n = [], index + 1
    for order, (page, run) in enumerate(groupby(spec.blocks(index), lambda b: b.page), 1):
        blocks = list(run)
        zones = [
            div("article-zone", areas(page, block.box, block.id), ID=f"artzone{n}-{block.serial}")
            for block in blocks
        ]
        whole = areas(page, union(blocks), f"ART{n}")
        parts.append(div("article-part", whole, *zones, ID=f"divarticle{n}-{order}", ORDER=order))
    return div("article", *parts, ID=f"divarticle{n}", DMDID=f"modsarticle{n}")


def _andp_premis(layouts):
    def section(kind, identifier, record):
        wrapped = tag("mets:mdWrap", tag("mets:xmlData", record), MDTYPE="PREMIS")
        return tag(f"mets:{kind}", wrapped, ID=identifier)

    def named(kind, value):
        return tag(
            f"premis:{kind}Identifier",
            tag(f"premis:{kind}IdentifierType", "National Library of Australia"),
            tag(f"premis:{kind}IdentifierValue", value),
        )

    objects, events = [], []
    for layout in layouts:
        name = _name(layout.image)
        record = named("object", name) + tag("premis:objectCategory", "file")
        objects.append(
            section("techMD", f"PREMISOBJECT{layout.number}", tag("premis:object", record))
        )
        outcome = (
            f"filebase,{layout.number:03}.tif,skew, {layout.skew},src.9029ae11,check, f259a8df"
        )
        event = tag(
            "premis:event",
            named("event", f"deskew-{name}"),
            tag("premis:eventType", "deskew"),
            tag("premis:eventDateTime", "2010-05-01T00:00:00Z"),
            tag("premis:eventOutcomeInformation", tag("premis:eventOutcome", outcome)),
            named("linkingObject", name),
        )
        events.append(section("digiprovMD", f"PREMISEVENT{layout.number}", event))
    return tag("mets:amdSec", *objects, *events)
