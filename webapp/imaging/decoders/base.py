"""What every decoder can do, the decoders of whole files, and conversion to 8-bit grey or RGB."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from PIL.TiffImagePlugin import BITSPERSAMPLE, PHOTOMETRIC_INTERPRETATION

from webapp.imaging.cache import LruCache
from webapp.imaging.geometry import Rect, Size

PixelCache: TypeAlias = LruCache[Image.Image]


class Decoder(ABC):
    """A scan as it is in its file, not yet deskewed. Pixels come out as 8-bit grey or RGB."""

    # Whether the file holds reduced copies, so that a small picture of the whole page is cheap.
    has_levels = False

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
        with Image.open(self.path) as image:
            return displayable(image)


class JpegDecoder(WholeImageDecoder):
    """The decoder can leave out fine detail, and so give up to three reduced levels cheaply."""

    def _cheapest_level(self, wanted: int) -> int:
        return min(wanted, 3, min(self.size).bit_length() - 1)

    def _decode(self, level: int) -> Image.Image:
        with Image.open(self.path) as image:
            image.draft(None, (image.width >> level, image.height >> level))
            return displayable(image)


def reduced(image: Image.Image, area: Rect, levels: int) -> Image.Image:
    """An area of the picture that is so many levels smaller than this one."""
    part = area.from_level(levels).within(Size(*image.size))
    # Named through its class, since Pillow's JPEG 2000 images give `reduce` another meaning.
    return Image.Image.reduce(image, 1 << levels, part) if levels else image.crop(part)


WHITE_IS_ZERO = 0


def displayable(image: Image.Image) -> Image.Image:
    """The image, decoded. What is transparent becomes white paper."""
    image.load()
    if image.mode.startswith("I") or image.mode == "F":
        return _from_deep_grey(image)
    mode = "L" if _is_grey(image) else "RGB"
    if image.has_transparency_data:
        layer = image.convert("RGBA")
        paper = Image.new(mode, image.size, "white")
        paper.paste(layer, mask=layer)
        return paper
    return image if image.mode == mode else image.convert(mode)


def to_eight_bits(samples: NDArray[np.integer], depth: int) -> NDArray[np.uint8]:
    if depth > 8:
        samples = samples >> (depth - 8)
    elif depth < 8:
        samples = samples.astype(np.uint16) * 255 // (2**depth - 1)
    return samples.astype(np.uint8, copy=False)


def _is_grey(image: Image.Image) -> bool:
    if image.mode in ("P", "PA"):
        palette = image.getpalette() or []
        return palette[0::3] == palette[1::3] == palette[2::3]
    return image.mode in ("1", "L", "LA")


def _from_deep_grey(image: Image.Image) -> Image.Image:
    """Pillow's own conversion clips these at 255, which leaves a white page."""
    tags = getattr(image, "tag_v2", {})
    samples = np.asarray(image)
    if image.mode == "F":
        grey = (samples.clip(0, 1) * 255).astype(np.uint8)
    else:
        grey = to_eight_bits(samples, tags.get(BITSPERSAMPLE, (16,))[0])
    return Image.fromarray(~grey if tags.get(PHOTOMETRIC_INTERPRETATION) == WHITE_IS_ZERO else grey)
