"""Sizes, rectangles, levels and tiles of page images.

A level is a reduced size of a page: at level n, one pixel stands for 2**n of the page's each way.
"""

import math
from collections.abc import Iterator
from typing import Final, NamedTuple, Self

from indexer.model import Box, Page

TILE: Final = 512
# The limits on any picture that is sent, whatever is asked. WebP can hold no longer side.
MAX_AREA: Final = 16_000_000
MAX_SIDE: Final = 16_000


class Size(NamedTuple):
    width: int
    height: int

    @property
    def area(self) -> int:
        return self.width * self.height

    def at_level(self, level: int) -> "Size":
        """Return this size reduced to a level, rounding up."""
        return Size(_ceil_shift(self.width, level), _ceil_shift(self.height, level))

    def scaled(self, scale: float) -> "Size":
        """Return this size multiplied by `scale`, and at least one pixel each way."""
        return Size(max(1, round(self.width * scale)), max(1, round(self.height * scale)))

    def is_allowed(self) -> bool:
        """Return whether a picture of this size is within the limits on what may be sent."""
        return self.area <= MAX_AREA and max(self) <= MAX_SIDE

    def largest_scale(self) -> float:
        """Return the most that this size may be multiplied by and stay within the limits."""
        return min(math.sqrt(MAX_AREA / self.area), MAX_SIDE / max(self))

    def bounded(self) -> "Size":
        """Return this size, or if it is over the limits, the largest of its shape that is not."""
        if self.is_allowed():
            return self
        scale = self.largest_scale()
        return Size(max(1, int(self.width * scale)), max(1, int(self.height * scale)))


class Rect(NamedTuple):
    """A rectangle given by its edges, as Pillow takes one, in the pixels of some level."""

    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def of(cls, box: Box) -> Self:
        return cls(box.x, box.y, box.x + box.w, box.y + box.h)

    @classmethod
    def around(cls, left: float, top: float, right: float, bottom: float) -> Self:
        """Return the smallest rectangle of whole pixels that covers these edges."""
        return cls(math.floor(left), math.floor(top), math.ceil(right), math.ceil(bottom))

    @property
    def size(self) -> Size:
        return Size(self.right - self.left, self.bottom - self.top)

    @property
    def box(self) -> Box:
        return Box(self.left, self.top, *self.size)

    @property
    def is_empty(self) -> bool:
        return self.right <= self.left or self.bottom <= self.top

    def at_level(self, level: int) -> "Rect":
        """Convert from full size to a level, rounding outwards."""
        return Rect(
            self.left >> level,
            self.top >> level,
            _ceil_shift(self.right, level),
            _ceil_shift(self.bottom, level),
        )

    def from_level(self, level: int) -> "Rect":
        """Convert from a level to full size."""
        return Rect(*(edge << level for edge in self))

    def within(self, size: Size) -> "Rect":
        """Return this rectangle clipped to a picture of `size`. The result may be empty."""
        return Rect(
            max(self.left, 0),
            max(self.top, 0),
            min(self.right, size.width),
            min(self.bottom, size.height),
        )

    def moved(self, x: int, y: int) -> "Rect":
        return Rect(self.left + x, self.top + y, self.right + x, self.bottom + y)

    def grown(self, margin: int) -> "Rect":
        return Rect(
            self.left - margin, self.top - margin, self.right + margin, self.bottom + margin
        )


def page_size(page: Page) -> Size:
    return Size(page.width, page.height)


def whole(page: Page) -> Box:
    """Return the box that covers a whole page."""
    return Box(0, 0, page.width, page.height)


def on_page(box: Box, page: Page) -> Box | None:
    """Return the part of a box that lies on the page, or None if no part does."""
    area = Rect.of(box).within(page_size(page))
    return None if area.is_empty else area.box


def levels(size: Size) -> range:
    """Return a page's levels, from full size to the first level that fits in one tile."""
    return range(((max(size) - 1) // TILE).bit_length() + 1)


def tiles(size: Size, level: int) -> Iterator[tuple[Box, Size]]:
    """Yield each tile of a level, as the region of the page that it shows and its own size."""
    step = TILE << level
    for y in range(0, size.height, step):
        for x in range(0, size.width, step):
            extent = Size(min(step, size.width - x), min(step, size.height - y))
            yield Box(x, y, *extent), extent.at_level(level)


def ceil_div(value: int, divisor: int) -> int:
    """Divide, rounding up."""
    return -(-value // divisor)


def _ceil_shift(value: int, bits: int) -> int:
    """Divide by 2**bits, rounding up."""
    return -(-value >> bits)
