"""Which picture of a page is wanted, and the steps from the page's pixels to that picture."""

import io
from collections.abc import Callable, Mapping
from typing import Any, Final, NamedTuple, Self, TypeAlias

from PIL import Image, ImageOps

from indexer.model import Box
from webapp.imaging.geometry import MAX_AREA, Rect, Size
from webapp.imaging.overlays import with_highlights

# Gives an area of the page at a level.
Reader: TypeAlias = Callable[[Rect, int], Image.Image]


class Format(NamedTuple):
    media_type: str
    name: str  # Pillow's
    options: Mapping[str, Any]


FORMATS: Final = {
    "jpg": Format("image/jpeg", "JPEG", {"quality": 75}),
    "png": Format("image/png", "PNG", {"compress_level": 3}),
    "webp": Format("image/webp", "WEBP", {"quality": 75, "method": 2}),
}

_BAND_AREA: Final = 6_000_000  # of a level, read at a time
_FILTER_REACH: Final = 4


class Rendering(NamedTuple):
    region: Box  # on the page, and not empty
    size: Size  # before rotation
    mirrored: bool = False
    rotation: float = 0.0  # degrees clockwise
    quality: str = "default"  # or "gray", or "bitonal"
    format: str = "jpg"
    highlighted: tuple[Box, ...] = ()
    outlined: tuple[Box, ...] = ()
    excerpt: bool = False  # a clipping that is seen alone, without the rest of its page

    @classmethod
    def fitting(cls, region: Box, width: int) -> Self:
        """A region at this width, or the nearest that enlarges nothing and may be sent."""
        return cls(region, Size(region.w, region.h).scaled(min(1, width / region.w)).bounded())

    @property
    def media_type(self) -> str:
        return FORMATS[self.format].media_type


def resampled(read: Reader, page: Size, region: Box, size: Size) -> Image.Image:
    """A region at any size, made from the smallest level that has the detail for it."""
    level = _level_for(region, size)
    area = Rect.of(region).at_level(level)
    if area.size == size and area.size.area <= _BAND_AREA:
        return read(area, level)

    left, top, width, height = (value / 2**level for value in region)
    row_height = height / size.height
    rows = max(1, int(_BAND_AREA / width / row_height))
    margin = 0 if area.size == size else _FILTER_REACH
    image: Image.Image | None = None
    for first in range(0, size.height, rows):
        last = min(first + rows, size.height)
        edges = (left, top + first * row_height, left + width, top + last * row_height)
        needed = Rect.around(*edges).grown(margin).within(page.at_level(level))
        box = (
            edges[0] - needed.left,
            edges[1] - needed.top,
            min(edges[2], needed.right) - needed.left,
            min(edges[3], needed.bottom) - needed.top,
        )
        band = read(needed, level).resize((size.width, last - first), Image.Resampling.BICUBIC, box)
        if image is None:
            image = Image.new(band.mode, size)
        elif band.mode == "RGB" != image.mode:
            image = image.convert("RGB")
        image.paste(band, (0, first))
    assert image is not None
    return image


def finished(image: Image.Image, rendering: Rendering) -> Image.Image:
    if rendering.highlighted or rendering.outlined:
        image = with_highlights(image, rendering.region, rendering.highlighted, rendering.outlined)
    if rendering.mirrored:
        image = ImageOps.mirror(image)
    if rendering.rotation:
        image = image.rotate(
            -rendering.rotation, Image.Resampling.BILINEAR, expand=True, fillcolor="white"
        )
    if rendering.quality == "gray":
        return image.convert("L")
    if rendering.quality == "bitonal":
        return image.convert("L").convert("1", dither=Image.Dither.NONE)
    return image


def encoded(image: Image.Image, extension: str) -> bytes:
    file = io.BytesIO()
    image.save(file, FORMATS[extension].name, **FORMATS[extension].options)
    return file.getvalue()


def _level_for(region: Box, size: Size) -> int:
    extent = Size(region.w, region.h)
    level = 0
    while max(extent.at_level(level)) > 1:
        smaller = extent.at_level(level + 1)
        has_detail = smaller.width >= size.width and smaller.height >= size.height
        # A picture squeezed to a sliver would otherwise need the whole page at full size.
        if not has_detail and smaller.area <= MAX_AREA:
            break
        level += 1
    return level
