"""Writes an issue's METS, to the NLA's profile of May 2010."""

import itertools
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from lxml.builder import ElementMaker

from sample_data.typesetter.delivery import records
from sample_data.typesetter.delivery.articles import Article
from sample_data.typesetter.delivery.markup import AGENCY, MADE, SOFTWARE, XSI, Element, md5
from sample_data.typesetter.makeup import Box
from sample_data.typesetter.plan import Division, Frame, Issue

XLINK = "http://www.w3.org/1999/xlink"
NAMESPACES = {"mets": "http://www.loc.gov/METS/", **records.NAMESPACES, "xlink": XLINK, "xsi": XSI}
SCHEMAS = {
    "mets": "http://www.loc.gov/standards/mets/mets.xsd",
    "mods": "http://www.loc.gov/standards/mods/v3/mods-3-2.xsd",
    "premis": "http://www.loc.gov/standards/premis/v1/PREMIS-v1-1.xsd",
}
METS = ElementMaker(namespace=NAMESPACES["mets"], nsmap=NAMESPACES)
NO_FILE = "unfilmed"
"""The ID of the empty file entry that the profile asks of a missing issue with no target."""


def mets(issue: Issue, articles: list[Article], files: dict[str, Path], folder: Path) -> Element:
    """Return an issue's METS, which will be written in `folder`.

    `files` has the path of each image and ALTO file, by name.
    """
    locations = " ".join(f"{NAMESPACES[prefix]} {url}" for prefix, url in SCHEMAS.items())
    root = METS.mets(
        {f"{{{XSI}}}schemaLocation": locations},
        METS.metsHdr(
            METS.agent(METS.name(AGENCY), ROLE="DISSEMINATOR"),
            METS.agent(METS.name(SOFTWARE), ROLE="CREATOR"),
            CREATEDATE=MADE,
            LASTMODDATE=MADE,
        ),
        *_descriptions(issue, articles),
        *_file_sections(issue, files, folder),
        METS.structMap(_physical(issue), ID="structmap1", TYPE="physical"),
    )
    if articles:
        divs = ((article.parts[0].frame, _article(article)) for article in articles)
        root.append(METS.structMap(_issue_div(issue, divs), ID="structmap2", TYPE="logical"))
    return root


def _wrap(section: str, identifier: str, record: Element) -> Element:
    """Return a metadata section, such as a dmdSec, around a MODS or PREMIS record."""
    kind = "MODS" if section == "dmdSec" else "PREMIS"
    return METS(section, METS.mdWrap(METS.xmlData(record), MDTYPE=kind), ID=identifier)


def _division_id(division: Division) -> str:
    return f"mods{division.kind}{division.number}"


def _descriptions(issue: Issue, articles: list[Article]) -> Iterator[Element]:
    """Yield a dmdSec for the issue, for each of its divisions and for each article."""
    yield _wrap("dmdSec", issue.name, records.issue_mods(issue))
    for division in dict.fromkeys(frame.division for frame in issue.frames if frame.division):
        yield _wrap("dmdSec", _division_id(division), records.division_mods(division))
    for article in articles:
        yield _wrap("dmdSec", f"modsarticle{article.number}", records.article_mods(article))


def _file_sections(issue: Issue, files: dict[str, Path], folder: Path) -> list[Element]:
    """Return the amdSec, if there is any file to describe, and the fileSec."""
    scans = {frame.image: frame for frame in issue.frames if frame.image}
    if not scans:
        entry = METS.file(_location(""), ID=NO_FILE, MIMETYPE="image/tif")
        return [METS.fileSec(METS.fileGrp(entry, USE="IMAGEpage"))]
    groups = {
        ("IMAGEpage", "image/tif"): {image: image for image in scans},
        ("ALTOpage", "text/xml"): {
            frame.alto: image for image, frame in scans.items() if frame.alto
        },
    }
    provenance, inventory = METS.amdSec(), METS.fileSec()
    for (use, mime_type), images in groups.items():
        entries = []
        for name, image in images.items():
            record = f"PREMISOBJECT{len(provenance) + 1}"
            provenance.append(_wrap("techMD", record, records.file_object(name, image)))
            entry = METS.file(
                _location(Path(os.path.relpath(files[name], folder)).as_posix()),
                ID=name,
                ADMID=record,
                MIMETYPE=mime_type,
                SIZE=str(files[name].stat().st_size),
                CHECKSUMTYPE="MD5",
                CHECKSUM=md5(files[name]),
            )
            entries.append(entry)
        if entries:
            inventory.append(METS.fileGrp(*entries, USE=use))
    for number, (image, frame) in enumerate(scans.items(), 1):
        event = records.deskew_event(frame, md5(files[image]))
        provenance.append(_wrap("digiprovMD", f"PREMISEVENT{number}", event))
    provenance.append(_wrap("digiprovMD", "PREMISAGENT1", records.deskew_agent()))
    return [provenance, inventory]


def _location(href: str) -> Element:
    return METS.FLocat({"LOCTYPE": "URL", f"{{{XLINK}}}type": "simple", f"{{{XLINK}}}href": href})


def _physical(issue: Issue) -> Element:
    """Return the top div of the physical structMap."""
    if issue.missing:
        (frame,) = issue.frames
        pointer = METS.fptr(FILEID=frame.image or NO_FILE)
        return METS.div(pointer, TYPE="issue", DMDID=issue.name, LABEL=str(frame.label))
    pages = ((frame, _page(frame, number)) for number, frame in enumerate(issue.frames, 1))
    return _issue_div(issue, pages)


def _issue_div(issue: Issue, contents: Iterable[tuple[Frame, Element]]) -> Element:
    """Return the issue's div, with each page or article under the division of its frame."""
    root = METS.div(TYPE="issue", DMDID=issue.name)
    for division, group in itertools.groupby(contents, lambda pair: pair[0].division):
        divs = [div for _, div in group]
        if division:
            order, record = str(division.number), _division_id(division)
            divs = [METS.div(*divs, TYPE=division.kind, ORDER=order, DMDID=record)]
        root.extend(divs)
    return root


def _page(frame: Frame, number: int) -> Element:
    """Return a page's div, which points to its image and ALTO."""
    pointers = (METS.fptr(FILEID=name) for name in (frame.image, frame.alto) if name)
    page = METS.div(*pointers, ID=f"divpage{number}", TYPE="page", ORDER=str(frame.number))
    if frame.label:
        page.set("LABEL", frame.label)
    return page


def _article(article: Article) -> Element:
    """Return an article's div, with a div for each part and, within that, for each zone."""
    name = f"divarticle{article.number}"
    div = METS.div(ID=name, TYPE="article", DMDID=f"modsarticle{article.number}")
    for order, part in enumerate(article.parts, 1):
        zones = (
            METS.div(
                *_areas(part.frame, zone.box, f"ZONE{number}"),
                ID=f"artzone{number}",
                TYPE="article-zone",
            )
            for number, zone in part.zones.items()
        )
        areas = _areas(part.frame, part.box, part.id)
        div.append(
            METS.div(*areas, *zones, ID=f"{name}-{order}", TYPE="article-part", ORDER=str(order))
        )
    return div


def _areas(frame: Frame, box: Box, block: str) -> tuple[Element, Element]:
    """Return pointers to a box on the frame's image and to the matching block of its ALTO."""
    coords = ",".join(map(str, box))
    return (
        METS.fptr(METS.area(FILEID=str(frame.image), SHAPE="RECT", COORDS=coords)),
        METS.fptr(METS.area(FILEID=str(frame.alto), BETYPE="IDREF", BEGIN=block)),
    )
