"""A page image is of the kind that the statement of work describes, and of its ALTO's size."""

import re
import warnings
from math import isclose
from pathlib import Path
from typing import Final

from PIL.TiffImagePlugin import TiffImageFile

from indexer.acceptance.inspection import Inspection
from indexer.errors import DeliveryError
from indexer.formats.discovery.image_headers import read_header
from indexer.formats.packages.mets.document import MetsFile
from indexer.formats.values import number
from indexer.formats.xml import Element, text_of

_DPI: Final = 400
_TYPES_BY_LETTER: Final = {"b": "bitonal", "g": "greyscale", "c": "colour"}
_COMPRESSIONS: Final = {"bitonal": ("group4", "Group 4"), "greyscale": ("tiff_lzw", "LZW")}
_SIZE_TOLERANCE: Final = 0.005


class ImageCheck:
    def __init__(self, inspection: Inspection) -> None:
        self._inspection = inspection
        self._sizes: dict[MetsFile, tuple[int, int]] = {}

    def check(self, file: MetsFile, path: Path | None) -> str:
        """Returns its type, as its header or else its name gives it; empty if neither does."""
        letter = re.search(r"\d-([a-z])\.\w+$", file.name)
        named = _TYPES_BY_LETTER.get(letter[1], "") if letter else ""
        # The library's own copy may have been converted, and then says nothing of the original.
        if path is None or path.suffix.lower() != Path(file.name).suffix.lower():
            return named
        try:
            header = read_header(path)
        except DeliveryError:
            return named  # reported as damaged
        self._sizes[file] = header.width, header.height
        actual, compression = _tiff_encoding(path)
        faults = [] if actual else ["is not a TIFF"]
        if header.dpi != _DPI:
            faults.append(f"is {header.dpi} dpi, not {_DPI}" if header.dpi else "gives no dpi")
        if actual and named and actual != named:
            faults.append(f"is {actual}, but is named as {named}")
        elif actual == "colour":
            faults.append("is in colour")
        elif actual and compression != _COMPRESSIONS[actual][0]:
            faults.append(f"is not compressed with {_COMPRESSIONS[actual][1]}")
        if faults:
            message = f"{file.name} {', and '.join(faults)}"
            self._inspection.fault("image-format", file.element, message)
        return actual or named

    def check_size(self, image: MetsFile, alto: Path, root: Element) -> None:
        page = root.find("{*}Layout/{*}Page")
        if page is None or image not in self._sizes:
            return
        width, height = self._sizes[image]
        across, down = (
            number(page.get("WIDTH", "")) / width,
            number(page.get("HEIGHT", "")) / height,
        )
        # In another unit only the shape can be compared, since the stated dpi may be wrong.
        scale = 1 if text_of(root.find("{*}Description/{*}MeasurementUnit")) == "pixel" else down
        fits = all(isclose(side, scale, rel_tol=_SIZE_TOLERANCE) for side in (across, down))
        if across > 0 and down > 0 and not fits:
            stated = f"{page.get('WIDTH')} × {page.get('HEIGHT')}"
            message = f"its Page is {stated}, but {image.name} is {width} × {height} pixels"
            self._inspection.log.add("image-size-differs", alto, page.sourceline, message)


def _tiff_encoding(path: Path) -> tuple[str, str]:
    """Its type, and Pillow's name for its compression. Both are empty if it is no TIFF."""
    try:
        with warnings.catch_warnings(action="ignore"), TiffImageFile(path) as image:
            shades = "greyscale" if image.mode[0] in "LIF" else "colour"
            return "bitonal" if image.mode == "1" else shades, image.info["compression"]
    except (SyntaxError, OSError, ValueError):
        return "", ""
