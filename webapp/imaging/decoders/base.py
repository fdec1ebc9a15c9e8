"""The interface of all decoders, the decoders of whole files, and turning a scan upright.

A level is a reduced size: at level n, one pixel stands for 2**n of the scan's each way.
"""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import Final, NamedTuple, TypeAlias

from PIL import Image, ImageFile

from indexer.archive import open_image
from webapp.imaging.cache import MemoryCache
from webapp.imaging.decoders import samples
from webapp.imaging.geometry import Rect, Size

PixelCache: TypeAlias = MemoryCache[Image.Image]

_DEEPEST_JPEG_LEVEL: Final = 3


class Decoder(ABC):
    """Reads areas of one scan, not yet deskewed, as 8-bit grey or RGB."""

    # Whether the file holds reduced copies, so that a small picture of the whole page is cheap.
    has_levels = False
    is_bitonal = False

    def __init__(self, path: Path, size: Size, cache: PixelCache) -> None:
        self.path = path
        self.size = size
        self._cache = cache

    @abstractmethod
    def read(self, area: Rect, level: int) -> Image.Image:
        """Return an area of the scan. `area` is in the level's pixels, and lies within the scan."""

    def read_whole(self, level: int) -> Image.Image:
        """Return the whole scan at a level."""
        return self.read(Rect(0, 0, *self.size.at_level(level)), level)


class WholeImageDecoder(Decoder):
    """Decodes and caches the whole of a file that cannot be read in part, such as a PNG."""

    def __init__(self, path: Path, size: Size, cache: PixelCache, frame: int = 0) -> None:
        super().__init__(path, size, cache)
        self._frame = frame

    def read(self, area: Rect, level: int) -> Image.Image:
        for cached_level in range(level + 1):
            if (image := self._cache.get((self, cached_level))) is not None:
                return reduced_area(image, area, level - cached_level)
        decoded_level = self._level_to_decode(level)
        image = self._cache.get_or_make((self, decoded_level), lambda: self._decode(decoded_level))
        return reduced_area(image, area, level - decoded_level)

    def _level_to_decode(self, level: int) -> int:
        """Return the level nearest to `level`, and no coarser, that the format gives directly."""
        return 0

    def _decode(self, level: int) -> Image.Image:
        with self.path.open("rb") as file:
            image = self._set_level(open_image(file, self._frame), level)
            if not samples.is_sixteen_bit(image, file):
                return samples.to_grey_or_rgb(image)
            values = samples.read_sixteen_bit(image, file)
        depth = samples.depth_in_use([values])
        return samples.to_grey_or_rgb(samples.to_image(values, depth, samples.white_is_zero(image)))

    def _set_level(self, image: ImageFile.ImageFile, level: int) -> ImageFile.ImageFile:
        """Make a newly opened image decode at a level that `_level_to_decode` chose."""
        return image


class JpegDecoder(WholeImageDecoder):
    """Decodes a whole JPEG. Leaving out its fine detail gives three reduced levels cheaply."""

    def _level_to_decode(self, level: int) -> int:
        return min(level, _DEEPEST_JPEG_LEVEL, min(self.size).bit_length() - 1)

    def _set_level(self, image: ImageFile.ImageFile, level: int) -> ImageFile.ImageFile:
        image.draft(None, (image.width >> level, image.height >> level))
        return image


class _Orientation(NamedTuple):
    is_sideways: bool  # the stored rows are the page's columns
    is_mirrored: bool  # the page's left comes last in the file
    is_flipped: bool  # the page's top comes last in the file


# By the value of TIFF's and EXIF's Orientation tag. A scan with the value 1 is upright already.
ORIENTATIONS: Final = {
    2: _Orientation(False, True, False),
    3: _Orientation(False, True, True),
    4: _Orientation(False, False, True),
    5: _Orientation(True, False, False),
    6: _Orientation(True, True, False),
    7: _Orientation(True, True, True),
    8: _Orientation(True, False, True),
}


class TurnedDecoder(Decoder):
    """Wraps the decoder of a scan stored sideways, upside down or mirrored, to give it upright."""

    def __init__(self, stored: Decoder, cache: PixelCache, orientation: int) -> None:
        self._stored = stored
        self._orientation = ORIENTATIONS[orientation]
        size = Size(*stored.size[::-1]) if self._orientation.is_sideways else stored.size
        super().__init__(stored.path, size, cache)

    def read(self, area: Rect, level: int) -> Image.Image:
        """Read an area at full size, turn it upright, and then reduce it.

        The stored picture's own levels cannot be used, since they start from another corner.
        """
        is_sideways, is_mirrored, is_flipped = self._orientation
        left, top, right, bottom = area.from_level(level).within(self.size)
        if is_mirrored:
            left, right = self.size.width - right, self.size.width - left
        if is_flipped:
            top, bottom = self.size.height - bottom, self.size.height - top
        edges = (top, left, bottom, right) if is_sideways else (left, top, right, bottom)
        image = self._stored.read(Rect(*edges), 0)
        if is_sideways:
            image = image.transpose(Image.Transpose.TRANSPOSE)
        if is_mirrored:
            image = image.transpose(Image.Transpose.FLIP_LEFT_RIGHT)
        if is_flipped:
            image = image.transpose(Image.Transpose.FLIP_TOP_BOTTOM)
        return image.reduce(1 << level) if level else image


def reduced_area(image: Image.Image, area: Rect, levels: int) -> Image.Image:
    """Return an area of `image` halved in size `levels` times. `area` is in the reduced pixels."""
    source = area.from_level(levels).within(Size(*image.size))
    # Called through its class, since Pillow's JPEG 2000 images give `reduce` another meaning.
    return Image.Image.reduce(image, 1 << levels, source) if levels else image.crop(source)
