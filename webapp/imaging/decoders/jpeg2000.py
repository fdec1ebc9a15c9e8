"""Decodes JPEG 2000: by region with the system's OpenJPEG, or else by whole level with Pillow."""

import configparser
import os
import warnings
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, Final

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFile

from webapp.imaging.decoders import samples
from webapp.imaging.decoders.base import Decoder, PixelCache, WholeImageDecoder, reduced_area
from webapp.imaging.geometry import Rect, Size


def _exists_for_glymur(path: Path, **_: object) -> bool:
    """Stand in for `Path.exists` while glymur is imported, to hide unsafe settings from it.

    glymur looks for its `glymurrc` on import, and raises if the file is unreadable or malformed.
    The file names a library to load, so one in the working folder, which may be a delivery, is
    hidden too.
    """
    if path.name != "glymurrc":
        return os.access(path, os.F_OK)
    with suppress(configparser.Error, UnicodeError):
        return path.parent != Path.cwd() and bool(configparser.ConfigParser().read(path))
    return False


_real_exists = Path.exists
Path.exists = _exists_for_glymur  # type: ignore[method-assign,assignment]
try:
    import glymur
finally:
    Path.exists = _real_exists  # type: ignore[method-assign]

_OLDEST_OPENJPEG: Final = (2, 4)  # that glymur reads with
_PLAIN_MODES: Final = ("L", "I;16", "LA", "RGB", "RGBA")
_SYCC: Final = 18  # the number of the YCbCr colour space
_DEPTH_SAMPLE_LEVEL: Final = 4  # a small copy of the page is enough to judge its depth

# glymur gives this warning for every sound file whose image has an offset.
warnings.filterwarnings("ignore", "The IHDR dimensions", module="glymur")


def has_openjpeg() -> bool:
    """Return whether the system has an OpenJPEG library that glymur can read with."""
    return tuple(glymur.version.openjpeg_version_tuple[:2]) >= _OLDEST_OPENJPEG


def open_jpeg2000(path: Path, size: Size, cache: PixelCache, mode: str) -> Decoder:
    """Return the quickest decoder that can read this file. `mode` is Pillow's mode for it."""
    file = glymur.Jp2kr(path)
    segments = {segment.marker_id: segment for segment in file.codestream.segment}
    grid, deepest_level = segments["SIZ"], segments["COD"].num_res
    if grid.xosiz or grid.yosiz:
        # With an image offset, the levels do not start at the page's corner, and Pillow fails.
        return Jpeg2000Levels(path, size, cache, 0)
    if has_openjpeg() and mode in _PLAIN_MODES and _has_plain_samples(file, grid):
        return Jpeg2000Regions(path, size, cache, deepest_level, grid.bitdepth[0])
    return Jpeg2000Levels(path, size, cache, deepest_level)


def _has_plain_samples(file: Any, grid: Any) -> bool:
    """Return whether the stored samples are the pixels, with no palette or other conversion.

    glymur gives samples as they are stored, where Pillow would turn them into colours. `grid` is
    the codestream's SIZ segment.
    """
    headers = [box for outer in file.box if outer.box_id == "jp2h" for box in outer.box]
    return (
        not any(box.box_id == "pclr" or getattr(box, "colorspace", 0) == _SYCC for box in headers)
        and {*grid.xrsiz, *grid.yrsiz} == {1}
        and len(set(grid.bitdepth)) == 1
        and not any(grid.signed)
    )


class Jpeg2000Regions(Decoder):
    """Decodes only the area and level that are asked for, through glymur and OpenJPEG."""

    has_levels = True

    def __init__(
        self, path: Path, size: Size, cache: PixelCache, deepest_level: int, depth: int
    ) -> None:
        super().__init__(path, size, cache)
        self._deepest_level = deepest_level
        self._stated_depth = depth

    def read(self, area: Rect, level: int) -> Image.Image:
        stored_level = min(level, self._deepest_level)
        values = self._read_samples(area.from_level(level).within(self.size), stored_level)
        image = samples.to_grey_or_rgb(samples.to_image(values, self._depth, is_inverted=False))
        if stored_level == level:
            return image
        return reduced_area(image, Rect(0, 0, *area.size), level - stored_level)

    @cached_property
    def _depth(self) -> int:
        """The number of bits that the samples really use."""
        if self._stated_depth != 16:
            return self._stated_depth
        level = min(self._deepest_level, _DEPTH_SAMPLE_LEVEL)
        return samples.depth_in_use([self._read_samples(Rect(0, 0, *self.size), level)])

    def _read_samples(self, area: Rect, level: int) -> NDArray[Any]:
        """Decode an area, given in full-size pixels, at a level that the file holds."""
        step = 1 << level
        # Opened afresh, since a Jp2kr stores the area being read, which threads would share.
        file = glymur.Jp2kr(self.path)
        return np.asarray(file[area.top : area.bottom : step, area.left : area.right : step])


class Jpeg2000Levels(WholeImageDecoder):
    """Decodes and caches a whole level at a time, through Pillow."""

    def __init__(self, path: Path, size: Size, cache: PixelCache, deepest_level: int) -> None:
        super().__init__(path, size, cache)
        self._deepest_level = deepest_level

    def _level_to_decode(self, level: int) -> int:
        return min(level, self._deepest_level)

    def _set_level(self, image: ImageFile.ImageFile, level: int) -> ImageFile.ImageFile:
        # Pillow rounds the reduced size where OpenJPEG takes the ceiling, and then finds
        # the file "broken". A size that divides exactly leaves it nothing to round. Pillow has
        # no public way to set that size, and imagecodecs cannot decode a reduced level at all.
        width, height = self.size.at_level(level)
        image._size = (width << level, height << level)
        image.reduce = level  # type: ignore[method-assign,assignment]
        image.load()
        image.reduce = 0  # type: ignore[method-assign,assignment]
        return image
