"""What every decoder can do, the decoders of whole files, and turning a picture upright."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import Final, TypeAlias

from PIL import Image, ImageFile

from indexer.archive import open_image
from webapp.imaging.cache import LruCache
from webapp.imaging.decoders import samples
from webapp.imaging.geometry import Rect, Size

PixelCache: TypeAlias = LruCache[Image.Image]


class Decoder(ABC):
    """A scan as it is in its file, not yet deskewed. Pixels come out as 8-bit grey or RGB."""

    # Whether the file holds reduced copies, so that a small picture of the whole page is cheap.
    has_levels = False
    is_bitonal = False

    def __init__(self, path: Path, size: Size, decoded: PixelCache) -> None:
        self.path = path
        self.size = size
        self._decoded = decoded

    @abstractmethod
    def read(self, area: Rect, level: int) -> Image.Image:
        """An area of a level, which it must lie within."""

    def read_whole(self, level: int) -> Image.Image:
        return self.read(Rect(0, 0, *self.size.at_level(level)), level)


class WholeImageDecoder(Decoder):
    """A file that cannot be read in part, as PNG cannot."""

    def __init__(self, path: Path, size: Size, decoded: PixelCache, frame: int = 0) -> None:
        super().__init__(path, size, decoded)
        self._frame = frame

    def read(self, area: Rect, level: int) -> Image.Image:
        for finer in range(level + 1):
            if (image := self._decoded.get((self, finer))) is not None:
                return reduced(image, area, level - finer)
        finer = self._cheapest_level(level)
        image = self._decoded.get_or_make((self, finer), lambda: self._decode(finer))
        return reduced(image, area, level - finer)

    def _cheapest_level(self, wanted: int) -> int:
        return 0

    def _decode(self, level: int) -> Image.Image:
        with self.path.open("rb") as file:

            def opened() -> ImageFile.ImageFile:
                file.seek(0)
                return self._at_level(open_image(file, self._frame), level)

            if not samples.is_sixteen_bit(image := opened()):
                return samples.displayable(image)
            deep = samples.sixteen_bit_samples(opened)
        depth = samples.depth_in_use([deep])
        return samples.displayable(samples.from_samples(deep, depth, samples.white_is_zero(image)))

    def _at_level(self, image: ImageFile.ImageFile, level: int) -> ImageFile.ImageFile:
        return image


class JpegDecoder(WholeImageDecoder):
    """The decoder can leave out fine detail, and so give up to three reduced levels cheaply."""

    def _cheapest_level(self, wanted: int) -> int:
        return min(wanted, 3, min(self.size).bit_length() - 1)

    def _at_level(self, image: ImageFile.ImageFile, level: int) -> ImageFile.ImageFile:
        image.draft(None, (image.width >> level, image.height >> level))
        return image


# By TIFF's and EXIF's orientation: whether the stored rows are the page's columns, and whether
# the page's left and its top come last in the file.
TURNS: Final = {
    2: (False, True, False),
    3: (False, True, True),
    4: (False, False, True),
    5: (True, False, False),
    6: (True, True, False),
    7: (True, True, True),
    8: (True, False, True),
}
_STEPS: Final = (
    Image.Transpose.TRANSPOSE,
    Image.Transpose.FLIP_LEFT_RIGHT,
    Image.Transpose.FLIP_TOP_BOTTOM,
)


class TurnedDecoder(Decoder):
    """A picture that is stored sideways, upside down or mirrored."""

    def __init__(self, stored: Decoder, decoded: PixelCache, orientation: int) -> None:
        self._stored, self._turn = stored, TURNS[orientation]
        size = Size(*stored.size[::-1]) if self._turn[0] else stored.size
        super().__init__(stored.path, size, decoded)

    def read(self, area: Rect, level: int) -> Image.Image:
        """Read at full size, since the stored picture's levels start from another corner."""
        is_sideways, is_mirrored, is_flipped = self._turn
        left, top, right, bottom = area.from_level(level).within(self.size)
        if is_mirrored:
            left, right = self.size.width - right, self.size.width - left
        if is_flipped:
            top, bottom = self.size.height - bottom, self.size.height - top
        edges = (top, left, bottom, right) if is_sideways else (left, top, right, bottom)
        image = self._stored.read(Rect(*edges), 0)
        for step, is_needed in zip(_STEPS, self._turn, strict=True):
            image = image.transpose(step) if is_needed else image
        return image.reduce(1 << level) if level else image


def reduced(image: Image.Image, area: Rect, levels: int) -> Image.Image:
    """An area of the picture that is so many levels smaller than this one."""
    part = area.from_level(levels).within(Size(*image.size))
    # Named through its class, since Pillow's JPEG 2000 images give `reduce` another meaning.
    return Image.Image.reduce(image, 1 << levels, part) if levels else image.crop(part)
