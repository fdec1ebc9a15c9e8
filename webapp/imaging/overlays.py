"""What is drawn over a scan: masks, hits and outlines."""

from collections.abc import Iterable
from typing import Final

from PIL import Image, ImageChops, ImageDraw

from indexer.model import Box
from webapp.imaging import lettering
from webapp.imaging.geometry import Rect, Size

MASK: Final = "#e4e4e4"
_MASK_INK: Final = "#555555"
_MASK_LABEL: Final = "Article withdrawn"
HIGHLIGHT: Final = "#ffd45c"
UNDERLINE: Final = "#9a3b00"
OUTLINE: Final = "#1f5f8b"


def mask(image: Image.Image, masks: Iterable[Box], area: Rect, level: int) -> None:
    """Paint out withdrawn zones on an area of a level, before any resampling can spread them."""
    draw = ImageDraw.Draw(image)
    for box in masks:
        zone = Rect.of(box).at_level(level).moved(-area.left, -area.top)
        if zone.within(area.size).is_empty:
            continue
        image.paste(MASK, zone.within(area.size))
        size = min(box.w / 14, box.h / 2, 120) / 2**level
        left = (zone.left + zone.right - lettering.width(_MASK_LABEL, size)) / 2
        baseline = (zone.top + zone.bottom) / 2 + size / 3
        if -size < baseline < image.height + size:
            lettering.draw_line(draw, _MASK_LABEL, left, baseline, size, _MASK_INK)


def with_highlights(
    image: Image.Image, region: Box, highlighted: Iterable[Box], outlined: Iterable[Box]
) -> Image.Image:
    """A picture of `region` in colour, with words highlighted and zones outlined."""
    image = image.convert("RGB")
    size = Size(*image.size)
    across, down = size.width / region.w, size.height / region.h

    def placed(box: Box) -> Rect:
        x, y = box.x - region.x, box.y - region.y
        return Rect.around(x * across, y * down, (x + box.w) * across, (y + box.h) * down)

    draw = ImageDraw.Draw(image)
    weight = max(2, size.width // 600)
    for zone in map(placed, outlined):
        draw.rectangle(zone.grown(weight), outline=OUTLINE, width=weight)
    for word in map(placed, dict.fromkeys(highlighted)):
        weight = min(max(2, word.size.height // 9), 6)
        word = word.grown(weight // 2)
        if (seen := word.within(size)).is_empty:
            continue
        # Multiplied, so that the print stays as black as it was.
        image.paste(
            ImageChops.multiply(image.crop(seen), Image.new("RGB", seen.size, HIGHLIGHT)), seen
        )
        # The underline is for readers who cannot see the colour.
        image.paste(UNDERLINE, (seen.left, word.bottom, seen.right, word.bottom + weight))
    return image
