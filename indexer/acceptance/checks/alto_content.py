"""An ALTO file has text, its boxes lie on its page, and it has the blocks that METS points to."""

import re
from collections import defaultdict
from collections.abc import Mapping
from math import inf, isfinite
from pathlib import Path
from typing import Final

from indexer.acceptance.inspection import Inspection
from indexer.formats.packages.mets.document import MetsFile
from indexer.formats.xml import Element, local_name

_BOXED: Final = tuple(
    f"{{*}}{name}" for name in ("ComposedBlock", "TextBlock", "Illustration", "TextLine", "String")
)
_BOX: Final = ("HPOS", "VPOS", "WIDTH", "HEIGHT")
_TOLERANCE: Final = 0.001  # of the page, for rounding: a few pixels


class AltoCheck:
    """Outside the ANDP, which has a contract to go by, faults of the OCR are only warnings."""

    def __init__(self, inspection: Inspection) -> None:
        self._inspection = inspection
        self._areas: defaultdict[str, list[Element]] = defaultdict(list)
        for area in inspection.mets.root.iter("{*}area"):
            self._areas[area.get("FILEID", "").strip()].append(area)

    def check(self, file: MetsFile, path: Path, root: Element, image: MetsFile | None) -> None:
        self._inspection.log.ran("ocr")
        if not any(word.get("CONTENT", "").strip() for word in root.iter("{*}String")):
            self._fault("alto-empty", path, root, "it has no String with any text")
        for page in root.iter("{*}Page"):
            self._check_boxes(path, page)
        self._check_pointers(file, self._ids(path, root))
        # Only the ANDP promises that METS coordinates are on the very image that was read.
        first = root.find("{*}Layout/{*}Page")
        if self._inspection.is_andp and image and first is not None:
            for area in self._areas[image.id]:
                self._check_coords(area, *_extent(first))

    def _fault(self, code: str, path: Path, element: Element, message: str) -> None:
        as_warning = not self._inspection.is_andp
        self._inspection.log.add(code, path, element.sourceline, message, as_warning=as_warning)

    def _check_boxes(self, path: Path, page: Element) -> None:
        width, height = _extent(page)
        if inf in (width, height):
            self._inspection.log.omit("Boxes on pages that give no size.", "ocr")
        tolerance = _tolerance(width, height)
        faulty: defaultdict[str, list[Element]] = defaultdict(list)
        for element in page.iter(*_BOXED):
            try:
                x, y, w, h = (float(element.attrib[name]) for name in _BOX)
            except KeyError:
                if self._inspection.is_andp:
                    faulty["box-invalid"].append(element)
                continue
            except ValueError:
                x = y = w = h = -1
            if w < 0 or h < 0 or not isfinite(x + y + w + h):
                faulty["box-invalid"].append(element)
            elif min(x, y) < -tolerance or x + w > width + tolerance or y + h > height + tolerance:
                faulty["box-off-page"].append(element)
        size = f"{page.get('WIDTH', '?')} × {page.get('HEIGHT', '?')}"
        for code, (first, *others) in faulty.items():
            box = " ".join(f"{name}={first.get(name, '?')}" for name in _BOX)
            fault = f"is off the page of {size}" if code == "box-off-page" else "is not a box"
            more = f"; so for {len(others):,} more in this file" if others else ""
            self._fault(code, path, first, f"{local_name(first)} at {box} {fault}{more}")

    def _ids(self, path: Path, root: Element) -> Mapping[str, Element]:
        ids: dict[str, Element] = {}
        repeats = [
            element
            for element in root.iter("*")
            if (name := element.get("ID")) and ids.setdefault(name.strip(), element) is not element
        ]
        if repeats:
            more = f", as are {len(repeats) - 1:,} more in this file" if repeats[1:] else ""
            message = f"the ID {repeats[0].get('ID')} is already used{more}"
            self._fault("id-repeated", path, repeats[0], message)
        return ids

    def _check_pointers(self, file: MetsFile, ids: Mapping[str, Element]) -> None:
        for area in self._areas[file.id]:
            if area.get("BETYPE", "IDREF").strip().upper() != "IDREF":
                continue
            for end in ("BEGIN", "END"):
                if (target := area.get(end, "").strip()) and target not in ids:
                    message = f"{end} refers to {target}, which is not in {file.name}"
                    self._inspection.fault("reference-dangling", area, message)

    def _check_coords(self, area: Element, width: float, height: float) -> None:
        if not (written := area.get("COORDS", "").strip()):
            return
        try:
            left, top, right, bottom = map(float, re.split(r"[\s,]+", written))
        except ValueError:
            left, top, right, bottom = 0, 0, -1, -1
        tolerance = _tolerance(width, height)
        if not (left <= right and top <= bottom):
            self._inspection.fault("box-invalid", area, f"COORDS “{written}” is not x1,y1,x2,y2")
        elif (
            min(left, top) < -tolerance or right > width + tolerance or bottom > height + tolerance
        ):
            message = f"COORDS {written} is off the page of {width:g} × {height:g}"
            self._inspection.fault("box-off-page", area, message)


def _extent(page: Element) -> tuple[float, float]:
    """Without bound where the page does not say."""
    width, height = (page.get(name, "").strip() for name in ("WIDTH", "HEIGHT"))
    return _length(width), _length(height)


def _length(written: str) -> float:
    return float(written) or inf if re.fullmatch(r"\d+(\.\d*)?", written) else inf


def _tolerance(width: float, height: float) -> float:
    return max(1, _TOLERANCE * max(width, height)) if isfinite(width + height) else 1
