"""Checks that a METS file's IDs are unique, its references resolve, and its ISSN is valid."""

from collections.abc import Iterator
from pathlib import Path
from typing import Final

from indexer.acceptance.inspection import FindingLog, Inspection
from indexer.formats.xml import Element, attribute, local_name

# Each attribute that holds references, and the METS section that its targets must be in.
_REFERRING: Final = {"DMDID": "dmdSec", "ADMID": "amdSec", "FILEID": "fileSec"}


def check_references(inspection: Inspection) -> None:
    """Report repeated IDs in the METS file, and references to IDs that are absent or misplaced."""
    inspection.log.ran("references")
    root = inspection.mets.root
    sections = _sections_by_id(inspection)
    for element in root.iter("{*}div", "{*}file", "{*}fileGrp", "{*}fptr", "{*}area"):
        for name, section in _REFERRING.items():
            for target in element.get(name, "").split():
                if sections.get(target) != section:
                    message = f"{name} refers to {target}, but no {section} has that ID"
                    inspection.fault("reference-dangling", element, message)
    labels = {attribute(div, "label") for div in root.iter("{*}div")}
    for element, target in _link_ends(root):
        if target not in sections and target not in labels:
            message = f"structLink refers to {target}, which is not in this file"
            inspection.fault("reference-dangling", element, message)


def _sections_by_id(inspection: Inspection) -> dict[str, str]:
    """Return the name of the top-level section that holds each ID, and report repeated IDs."""
    sections: dict[str, str] = {}
    lines: dict[str, int | None] = {}
    for section in inspection.mets.root.iterchildren("*"):
        for element in section.iter("*"):
            element_id = element.get("ID", "").strip()
            if element_id in lines:
                message = f"the ID {element_id} is already used on line {lines[element_id]}"
                inspection.fault("id-repeated", element, message)
            elif element_id:
                sections[element_id], lines[element_id] = local_name(section), element.sourceline
    return sections


def _link_ends(root: Element) -> Iterator[tuple[Element, str]]:
    """Yield each structLink element with each ID or label that it refers to in this file."""
    for link in root.iterfind("{*}structLink/{*}smLink"):
        for end in ("from", "to"):
            yield link, attribute(link, end).removeprefix("#")
    for locator in root.iterfind("{*}structLink//{*}smLocatorLink"):
        if (href := attribute(locator, "href")).startswith("#"):
            yield locator, href[1:]


def check_issn(issn: str, path: Path, line: int | None, log: FindingLog) -> None:
    """Report an ISSN whose check digit is wrong. It has eight characters, and perhaps a hyphen."""
    digits, stated = issn.replace("-", "")[:-1], issn[-1]
    total = sum(weight * int(digit) for weight, digit in enumerate(reversed(digits), 2))
    expected = "0123456789X"[-total % 11]
    if stated != expected:
        log.add("issn-invalid", path, line, f"the check digit of {issn} should be {expected}")
