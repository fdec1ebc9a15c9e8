"""Turns the scan that the library holds into the picture that the OCR's boxes belong to.

The contractor rotated the scan about its centre, on a canvas grown to hold it, and cut that back
to the scan's size: about the centre, or under the 2009 profile from the top left. Rotating a
whole page is slow, so only the part that is wanted is read and turned.
"""

import math
from collections.abc import Callable

from PIL import Image

from indexer.model import Crop, Scan
from webapp.imaging.geometry import Rect, Size


def deskewed(
    scan: Scan, size: Size, area: Rect, level: int, read: Callable[[Rect], Image.Image]
) -> Image.Image:
    """An area of the page at a level, given a way to read areas of its scan at that level."""
    if not scan.angle:
        return read(area)
    cos, sin = math.cos(math.radians(scan.angle)), math.sin(math.radians(scan.angle))
    half_width, half_height = (side / 2 / 2**level for side in size)
    pivot_x, pivot_y = half_width, half_height
    if scan.crop is Crop.TOP_LEFT:
        pivot_x = half_width * abs(cos) + half_height * abs(sin)
        pivot_y = half_width * abs(sin) + half_height * abs(cos)

    def on_scan(x: int, y: int) -> tuple[float, float]:
        across, down = x - pivot_x, y - pivot_y
        return half_width + cos * across - sin * down, half_height + sin * across + cos * down

    corners = [on_scan(x, y) for x in (area.left, area.right) for y in (area.top, area.bottom)]
    xs, ys = zip(*corners, strict=True)
    needed = Rect.around(min(xs), min(ys), max(xs), max(ys)).grown(1).within(size.at_level(level))
    if needed.is_empty:
        return Image.new("L", area.size, "white")
    x, y = corners[0]
    return read(needed).transform(
        area.size,
        Image.Transform.AFFINE,
        (cos, -sin, x - needed.left, sin, cos, y - needed.top),
        Image.Resampling.BILINEAR,
        fillcolor="white",
    )
