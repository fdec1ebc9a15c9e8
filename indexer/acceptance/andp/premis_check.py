"""Checks that the PREMIS records say where each file came from, and how images were deskewed."""

from collections.abc import Mapping
from typing import Final

from indexer.acceptance.andp.delivered import image_key
from indexer.acceptance.andp.mods_check import check_time
from indexer.acceptance.inspection import Inspection
from indexer.formats.packages.mets.document import MetsFile
from indexer.formats.packages.mets.technical import TechnicalMetadata, degrees
from indexer.formats.values import number
from indexer.formats.xml import text_of

_HALF_TURN: Final = 18_000  # in hundredths of a degree


def check_provenance(inspection: Inspection, images: Mapping[MetsFile, MetsFile]) -> None:
    """Check the PREMIS object of each page's files, the deskew events and the deskewing agent.

    `images` maps each ALTO file to its image.
    """
    root, fault = inspection.mets.root, inspection.fault
    technical = TechnicalMetadata(inspection.mets)
    for alto, image in images.items():
        for file in (image, alto):
            described_names = technical.names(file)
            if not file.element.get("ADMID"):
                fault("provenance-missing", file.element, f"{file.name} has no ADMID")
            elif described_names and not any(
                image_key(image.name) in name.casefold() for name in described_names
            ):
                message = (
                    f"the PREMIS object of {file.name} describes {described_names[0] or 'nothing'}"
                )
                fault("provenance-missing", file.element, message)
        _check_skew(inspection, image, technical.skew(image))
    sections = root.findall("{*}amdSec")
    if len(sections) > 1:
        fault("structure-differs", sections[1], "there is more than one amdSec")
    if images and not any(map(text_of, root.iterfind("{*}amdSec//{*}agentName"))):
        message = "no PREMIS agent names the deskewing software"
        fault("provenance-missing", next(iter(sections), root), message)
    for time in root.iterfind("{*}amdSec//{*}eventDateTime"):
        check_time(inspection, time, "eventDateTime", text_of(time), as_warning=True)


def _check_skew(inspection: Inspection, image: MetsFile, angle: str | None) -> None:
    """Check that an image has a deskew angle, in whole hundredths of a degree and in range."""
    subject = f"the deskew angle of {image.name}, “{angle}”,"
    if angle is None:
        inspection.fault("provenance-missing", image.element, f"{image.name} has no deskew event")
    elif degrees(angle) is None:
        inspection.fault("value-invalid", image.element, f"{subject} is not a number")
    elif abs(hundredths := number("".join(angle.split()).replace("−", "-"))) >= _HALF_TURN:
        inspection.fault("skew-out-of-range", image.element, f"{subject} is 180 degrees or more")
    elif hundredths % 1:
        message = f"{subject} is not a whole number of hundredths"
        inspection.fault("skew-out-of-range", image.element, message)
