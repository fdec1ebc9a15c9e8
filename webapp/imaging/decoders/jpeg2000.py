"""JPEG 2000: by region through the system's OpenJPEG, or else a level at a time through Pillow."""

from pathlib import Path
from typing import Any, Final

import glymur
from PIL import Image

from webapp.imaging.decoders import base
from webapp.imaging.decoders.base import Decoder, PixelCache, WholeImageDecoder
from webapp.imaging.geometry import Rect, Size

_OLDEST_OPENJPEG: Final = (2, 4)  # that glymur reads with
_PLAIN_MODES: Final = ("L", "I;16", "LA", "RGB", "RGBA")
_SYCC: Final = 18


def has_openjpeg() -> bool:
    return tuple(glymur.version.openjpeg_version_tuple[:2]) >= _OLDEST_OPENJPEG


def open_jpeg2000(path: Path, size: Size, decoded: PixelCache, mode: str) -> Decoder:
    file = glymur.Jp2kr(path)
    segments = {segment.marker_id: segment for segment in file.codestream.segment}
    grid, deepest = segments["SIZ"], segments["COD"].num_res
    if has_openjpeg() and mode in _PLAIN_MODES and _has_plain_samples(file, grid):
        return Jpeg2000Regions(path, size, decoded, deepest, grid.bitdepth[0])
    return Jpeg2000Levels(path, size, decoded, deepest)


def _has_plain_samples(file: Any, grid: Any) -> bool:
    """glymur gives samples as they are stored, where Pillow would turn them into colours."""
    headers = [box for outer in file.box if outer.box_id == "jp2h" for box in outer.box]
    return (
        not any(box.box_id == "pclr" or getattr(box, "colorspace", 0) == _SYCC for box in headers)
        and {*grid.xrsiz, *grid.yrsiz} == {1}
        and len(set(grid.bitdepth)) == 1
        and not any((*grid.signed, grid.xosiz, grid.yosiz))
    )


class Jpeg2000Regions(Decoder):
    has_levels = True

    def __init__(
        self, path: Path, size: Size, decoded: PixelCache, deepest: int, depth: int
    ) -> None:
        super().__init__(path, size, decoded)
        self._deepest = deepest
        self._depth = depth

    def read(self, area: Rect, level: int) -> Image.Image:
        stored = min(level, self._deepest)
        left, top, right, bottom = area.from_level(level).within(self.size)
        step = 1 << stored
        # Opened afresh because it keeps each request's area on itself, which threads would share.
        samples = glymur.Jp2kr(self.path)[top:bottom:step, left:right:step]
        image = base.displayable(Image.fromarray(base.to_eight_bits(samples, self._depth)))
        return (
            image
            if stored == level
            else base.reduced(image, Rect(0, 0, *area.size), level - stored)
        )


class Jpeg2000Levels(WholeImageDecoder):
    def __init__(self, path: Path, size: Size, decoded: PixelCache, deepest: int) -> None:
        super().__init__(path, size, decoded)
        self._deepest = deepest

    def _cheapest_level(self, wanted: int) -> int:
        return min(wanted, self._deepest)

    def _decode(self, level: int) -> Image.Image:
        with Image.open(self.path) as image:
            # Pillow rounds the reduced size where OpenJPEG takes the ceiling, and then finds
            # the file "broken". A size that divides exactly leaves it nothing to round.
            width, height = self.size.at_level(level)
            image._size = (width << level, height << level)
            image.reduce = level  # type: ignore[method-assign,assignment]
            image.load()
            image.reduce = 0  # type: ignore[method-assign,assignment]
            return base.displayable(image)
