"""Reads an image's size and resolution (MIX) and deskewing angle (PREMIS) from a METS file."""

import re
from functools import cached_property
from math import isnan

from indexer.formats.discovery.hrefs import href_steps, stem
from indexer.formats.packages.mets.document import Mets, MetsFile
from indexer.formats.values import number
from indexer.formats.xml import Element, attribute, local_name, text_of

_SKEW = re.compile(r"(?i)(?:^|,)\s*(?:de)?skew\s*[,:=]\s*([^,]*)")
_CM_PER_INCH = 2.54
_SIZE_TAGS = ("imageWidth", "ImageWidth"), ("imageHeight", "ImageHeight", "ImageLength")
_DPI_TAGS = (
    "xSamplingFrequency",
    "XSamplingFrequency",
    "xOpticalResolution",
    "XphysScanResolution",
    "maximumOpticalResolution",
)
_UNIT_TAGS = ("{*}samplingFrequencyUnit", "{*}SamplingFrequencyUnit")  # MIX 2.0, and 0.2
_NAME_TAGS = ("{*}objectIdentifierValue", "{*}relatedObjectIdentifierValue")


class TechnicalMetadata:
    """Looks up images in the administrative sections of one METS file."""

    def __init__(self, mets: Mets) -> None:
        self._mets = mets

    def size_and_dpi(self, file: MetsFile) -> tuple[tuple[int, int] | None, int | None]:
        """Return the image's size in pixels and its resolution, each None if it is not stated."""
        for section in self._sections_of(file):
            width, height = (_first_number(section, tags) for tags in _SIZE_TAGS)
            dpi = _first_number(section, _DPI_TAGS)
            if text_of(next(section.iter(*_UNIT_TAGS), None)) in ("cm", "3"):  # "3" is TIFF's cm
                dpi = round(dpi * _CM_PER_INCH)
            if width or dpi:
                size = (width, height) if width and height else None
                return size, dpi or None
        return None, None

    def names(self, file: MetsFile) -> list[str]:
        """Return the PREMIS identifiers of the file, and of the image that it was made from."""
        return [
            text_of(name)
            for section in self._sections_of(file)
            for name in section.iter(*_NAME_TAGS)
        ]

    def skew(self, file: MetsFile) -> str | None:
        """Return the image's deskewing angle as written, in hundredths of a degree, or None."""
        if not self._skews:
            return None
        names = [file.name, file.id]
        for section in self._sections_of(file):
            if (angle := _deskewing_angle(section)) is not None:
                return angle
            names += map(text_of, section.iter("{*}relatedEventIdentifierValue", *_NAME_TAGS))
        return next(
            (self._skews[name] for name in map(_image_key, names) if name in self._skews), None
        )

    def _sections_of(self, file: MetsFile) -> list[Element]:
        """Return the administrative sections that a file's ADMID names."""
        # Blue Mountain's reference spells it AMDID.
        section_ids = attribute(file.element, "admid") or attribute(file.element, "amdid")
        return [self._sections[name] for name in section_ids.split() if name in self._sections]

    @cached_property
    def _sections(self) -> dict[str, Element]:
        """Every administrative section, by ID."""
        kinds = ("{*}amdSec", "{*}techMD", "{*}digiprovMD", "{*}sourceMD")
        return {section.get("ID", "").strip(): section for section in self._mets.root.iter(*kinds)}

    @cached_property
    def _skews(self) -> dict[str, str]:
        """The angle of each deskewing event, by the `_image_key` of each name in the event."""
        skews = {}
        for event in self._mets.root.iterfind("{*}amdSec/{*}digiprovMD"):
            if (angle := _deskewing_angle(event)) is not None:
                names = event.iter("{*}eventIdentifierValue", "{*}linkingObjectIdentifierValue")
                skews.update({_image_key(text_of(name)): angle for name in names})
        return skews


def degrees(written: str) -> float | None:
    """Convert hundredths of a degree to degrees from -180 to 180, or to None if unreadable."""
    hundredths = number(re.sub(r"\s", "", written).replace("−", "-"))
    return None if isnan(hundredths) else round((hundredths / 100 + 180) % 360 - 180, 6)


def _deskewing_angle(section: Element) -> str | None:
    """Return the angle in a PREMIS deskewing event as written, or None for any other section."""
    if local_name(section) != "digiprovMD":
        return None
    if "skew" not in text_of(next(section.iter("{*}eventType"), None)).lower():
        return None
    notes = section.iter("{*}eventOutcome", "{*}eventOutcomeDetail", "{*}eventDetail")
    outcomes = list(filter(None, map(text_of, notes)))
    angles = (match[1] for outcome in outcomes if (match := _SKEW.search(outcome)))
    return next(angles, outcomes[0] if outcomes else None)


def _image_key(name: str) -> str:
    """Return the stem that an image's name shares with the id of its deskewing event."""
    return stem("".join(href_steps(name)[-1:])).removeprefix("deskew-")


def _first_number(section: Element, tags: tuple[str, ...]) -> int:
    """Return the first plausible number in the elements with these tags, rounded, or else 0."""
    for tag in tags:
        for element in section.iter(f"{{*}}{tag}"):
            # MIX 2 writes a resolution as a fraction.
            numerator = text_of(element.find("{*}numerator")) or text_of(element)
            denominator = text_of(element.find("{*}denominator")) or "1"
            value = number(numerator) / (number(denominator) or 1)
            if 1 <= value < 1e6:
                return round(value)
    return 0
