"""IDs in a METS file are unique, its references lead somewhere, and an ISSN is valid."""

from collections.abc import Iterator
from pathlib import Path
from typing import Final

from indexer.acceptance.inspection import FindingLog, Inspection
from indexer.formats.xml import Element, attribute, local_name

# Each attribute that refers, and the section in which what it refers to must be.
_REFERRING: Final = {"DMDID": "dmdSec", "ADMID": "amdSec", "FILEID": "fileSec"}


def check_references(inspection: Inspection) -> None:
    inspection.log.ran("references")
    root = inspection.mets.root
    sections = _sections_by_id(inspection)
    for element in root.iter("{*}div", "{*}file", "{*}fileGrp", "{*}fptr", "{*}area"):
        for name, section in _REFERRING.items():
            for target in element.get(name, "").split():
                if sections.get(target) != section:
                    message = f"{name} refers to {target}, which is in no {section}"
                    inspection.fault("reference-dangling", element, message)
    labels = {attribute(div, "label") for div in root.iter("{*}div")}
    for element, target in _link_ends(root):
        if target not in sections and target not in labels:
            message = f"structLink refers to {target}, which is not in this file"
            inspection.fault("reference-dangling", element, message)


def _sections_by_id(inspection: Inspection) -> dict[str, str]:
    sections: dict[str, str] = {}
    lines: dict[str, int | None] = {}
    for section in inspection.mets.root.iterchildren("*"):
        for element in section.iter("*"):
            name = element.get("ID", "").strip()
            if name in lines:
                message = f"the ID {name} is already used on line {lines[name]}"
                inspection.fault("id-repeated", element, message)
            elif name:
                sections[name], lines[name] = local_name(section), element.sourceline
    return sections


def _link_ends(root: Element) -> Iterator[tuple[Element, str]]:
    for link in root.iterfind("{*}structLink/{*}smLink"):
        for end in ("from", "to"):
            yield link, attribute(link, end).removeprefix("#")
    for locator in root.iterfind("{*}structLink//{*}smLocatorLink"):
        if (href := attribute(locator, "href")).startswith("#"):
            yield locator, href[1:]


def check_issn(issn: str, path: Path, line: int | None, log: FindingLog) -> None:
    """`issn` is eight characters, with or without their hyphen."""
    digits, stated = issn.replace("-", "")[:-1], issn[-1]
    total = sum(weight * int(digit) for weight, digit in enumerate(reversed(digits), 2))
    expected = "0123456789X"[-total % 11]
    if stated != expected:
        log.add("issn-invalid", path, line, f"the check digit of {issn} should be {expected}")
