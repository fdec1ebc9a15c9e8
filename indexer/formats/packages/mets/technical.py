"""What a METS file's administrative sections say of an image: MIX sizes and PREMIS deskewing."""

import re
from functools import cached_property
from math import isnan

from indexer.formats.discovery.hrefs import href_steps, stem
from indexer.formats.packages.mets.document import Mets, MetsFile
from indexer.formats.values import number
from indexer.formats.xml import Element, attribute, local_name, text_of

_SKEW = re.compile(r"(?i)(?:^|,)\s*(?:de)?skew\s*[,:=]\s*([^,]*)")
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
    def __init__(self, mets: Mets) -> None:
        self._mets = mets

    def declared(self, file: MetsFile) -> tuple[tuple[int, int] | None, int | None]:
        """The image's size and resolution, where they are stated."""
        for section in self._sections_of(file):
            width, height = (_first_number(section, tags) for tags in _SIZE_TAGS)
            dpi = _first_number(section, _DPI_TAGS)
            if text_of(next(section.iter(*_UNIT_TAGS), None)) in ("cm", "3"):
                dpi = round(dpi * 2.54)
            if width or dpi:
                return (width, height) if width and height else None, dpi or None
        return None, None

    def names(self, file: MetsFile) -> list[str]:
        """What PREMIS calls the file, and the source image that it was made from."""
        return [text_of(name) for s in self._sections_of(file) for name in s.iter(*_NAME_TAGS)]

    def skew(self, file: MetsFile) -> str | None:
        """The deskewing angle as written, in hundredths of a degree; None if there was none."""
        if not self._skews:
            return None
        names = [file.name, file.id]
        for section in self._sections_of(file):
            if (angle := _angle(section)) is not None:
                return angle
            names += map(text_of, section.iter("{*}relatedEventIdentifierValue", *_NAME_TAGS))
        return next((self._skews[k] for k in map(_image_key, names) if k in self._skews), None)

    def _sections_of(self, file: MetsFile) -> list[Element]:
        # Blue Mountain's reference spells it AMDID.
        named = attribute(file.element, "admid") or attribute(file.element, "amdid")
        return [self._sections[name] for name in named.split() if name in self._sections]

    @cached_property
    def _sections(self) -> dict[str, Element]:
        kinds = ("{*}amdSec", "{*}techMD", "{*}digiprovMD", "{*}sourceMD")
        return {section.get("ID", "").strip(): section for section in self._mets.root.iter(*kinds)}

    @cached_property
    def _skews(self) -> dict[str, str]:
        skews = {}
        for event in self._mets.root.iterfind("{*}amdSec/{*}digiprovMD"):
            if (angle := _angle(event)) is not None:
                names = event.iter("{*}eventIdentifierValue", "{*}linkingObjectIdentifierValue")
                skews.update({_image_key(text_of(name)): angle for name in names})
        return skews


def degrees(written: str) -> float | None:
    """An angle in hundredths of a degree, as degrees between -180 and 180."""
    hundredths = number(re.sub(r"\s", "", written).replace("−", "-"))
    return None if isnan(hundredths) else round((hundredths / 100 + 180) % 360 - 180, 6)


def _angle(section: Element) -> str | None:
    if local_name(section) != "digiprovMD":
        return None
    if "skew" not in text_of(next(section.iter("{*}eventType"), None)).lower():
        return None
    notes = section.iter("{*}eventOutcome", "{*}eventOutcomeDetail", "{*}eventDetail")
    outcomes = list(filter(None, map(text_of, notes)))
    stated = (match[1] for outcome in outcomes if (match := _SKEW.search(outcome)))
    return next(stated, outcomes[0] if outcomes else None)


def _image_key(name: str) -> str:
    return stem("".join(href_steps(name)[-1:])).removeprefix("deskew-")


def _first_number(section: Element, tags: tuple[str, ...]) -> int:
    for tag in tags:
        for element in section.iter(f"{{*}}{tag}"):
            # MIX 2 writes a resolution as a fraction.
            top, bottom = (text_of(element.find(f"{{*}}{p}")) for p in ("numerator", "denominator"))
            value = number(top or text_of(element)) / (number(bottom or "1") or 1)
            if 1 <= value < 1e6:
                return round(value)
    return 0
