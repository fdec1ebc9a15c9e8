"""Converts the OCR's units and the package's COORDS to pixels of the page as it is shown."""

import re
from collections.abc import Iterable, Sequence
from math import isnan
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from indexer.formats import limits
from indexer.formats.ocr.page import OcrPage, Rectangle
from indexer.formats.values import number
from indexer.model import Box

PixelSize = tuple[int, int]
Scale = tuple[float, float]  # across, and down
Points = NDArray[np.float64]  # one x, y row each

COMMON_DPI: Final = (600, 400, 300, 200, 150, 100, 72)
_SCREEN_DPI: Final = 96  # software writes this, or 72, when it does not know the resolution
_ALTO_UNITS_PER_INCH: Final = (254, 1200)  # tenths of a millimetre, ALTO's default; and inch1200
_LONGEST_SIDE: Final = 30_000  # pixels, of a page that has no image
_OVERHANG: Final = 1.05  # what reaches this far, in page sizes, still counts as on the page
_MOST_COORDS: Final = 2000  # numbers that are read from one COORDS
# For choosing the unit of COORDS.
_LEAST_SHARE_ON_PAGE: Final = 0.9
_SAMPLED_SHAPES: Final = 8
_GOOD_MISFIT: Final = 0.2  # no other scale is tried once one fits as well as this


class PageScale(NamedTuple):
    """A page's size in pixels, and the pixels in one unit of its OCR."""

    size: PixelSize
    scale: Scale
    assumed_dpi: int | None = None  # where the scale rests on a resolution that nothing states

    def box(self, rectangle: Rectangle, scale: Scale | None = None) -> Box | None:
        """Convert a rectangle to pixels, clipped to the page. Return None if it is off the page."""
        (x, y, w, h), (across, down) = rectangle, scale or self.scale
        left, top = max(round(x * across), 0), max(round(y * down), 0)
        right = min(round((x + w) * across), self.size[0])
        bottom = min(round((y + h) * down), self.size[1])
        return Box(left, top, right - left, bottom - top) if right > left and bottom > top else None

    def boxes(self, rectangles: NDArray[np.float64]) -> NDArray[np.int32]:
        """Convert many rectangles to pixels, clipped to the page.

        A rectangle that is off the page, or is NaN, becomes all zeros.
        """
        corner, opposite = rectangles[:, :2], rectangles[:, :2] + rectangles[:, 2:]
        top_left = np.rint(np.minimum(corner, opposite) * self.scale)
        bottom_right = np.maximum(np.rint(np.maximum(corner, opposite) * self.scale), top_left + 1)
        top_left, bottom_right = np.maximum(top_left, 0), np.minimum(bottom_right, self.size)
        boxes = np.hstack((top_left, bottom_right - top_left))
        boxes[~((boxes[:, 2] > 0) & (boxes[:, 3] > 0))] = 0  # NaN compares false
        return boxes.astype(np.int32)


def scale_for(ocr: OcrPage, image: PixelSize | None, dpi: int | None, usual_dpi: int) -> PageScale:
    """Return the page's size in pixels, and the scale from the OCR's unit to pixels.

    `image` and `dpi` are the scan's size and resolution, if the scan or the package gives them.
    With no scan, the size comes from the OCR, at `usual_dpi` if no resolution is known.
    """
    width, height = _believable_size(ocr)
    per_inch = ocr.units_per_inch
    dpi = dpi or ocr.dpi
    if image and not (isnan(width) and isnan(height)):
        across, down = image[0] / width, image[1] / height
        # If only one side of the page is given, its scale serves for both.
        if isnan(across):
            across = down
        elif isnan(down):
            down = across
        return PageScale(image, (across, down))
    if image:
        return _guess_scale(image, _content_extent(ocr), per_inch, dpi, usual_dpi)
    if isnan(width + height):
        right, bottom = _content_extent(ocr)
        width = right if isnan(width) else width
        height = bottom if isnan(height) else height
    scale = (dpi or usual_dpi) / per_inch if per_inch else 1.0
    area = width * height
    scale = min(scale, _LONGEST_SIDE / max(width, height), (limits.IMAGE_PIXELS / area) ** 0.5)
    size = max(round(width * scale), 1), max(round(height * scale), 1)
    return PageScale(size, (scale, scale), usual_dpi if per_inch and not dpi else None)


def _guess_scale(
    image: PixelSize, content: Scale, per_inch: int | None, dpi: int | None, usual_dpi: int
) -> PageScale:
    """Return the scale for OCR that gives no page size: the likeliest at which its text fits."""
    # Scales to try, each with the resolution that it assumes, if any.
    choices: list[tuple[float, int | None]] = []
    if per_inch:
        if dpi and dpi > _SCREEN_DPI:
            choices.append((dpi / per_inch, None))
        choices += [(guess / per_inch, guess) for guess in (usual_dpi, *COMMON_DPI)]
    else:  # the OCR is in pixels, or does not state its unit
        likely_dpi = dpi or usual_dpi
        choices.append((1.0, None))
        choices += [(likely_dpi / units, likely_dpi) for units in _ALTO_UNITS_PER_INCH]
    for scale, assumed in choices:
        if (
            content[0] * scale <= image[0] * _OVERHANG
            and content[1] * scale <= image[1] * _OVERHANG
        ):
            return PageScale(image, (scale, scale), assumed)
    scale = min(image[0] / content[0], image[1] / content[1])
    return PageScale(image, (scale, scale), max(round(scale * (per_inch or usual_dpi)), 1))


def _believable_size(ocr: OcrPage) -> Scale:
    """Return the page size that the OCR states, or NaN if most of its words lie beyond that.

    Some producers give the page in pixels and everything on it in another unit.
    """
    (width, height), boxes = ocr.size, ocr.words.boxes
    beyond = np.count_nonzero((boxes[:, 0] > width) | (boxes[:, 1] > height))
    return (np.nan, np.nan) if beyond > max(len(boxes) / 2, 10) else (width, height)


def _content_extent(ocr: OcrPage) -> Scale:
    """Return how far right and down the page's words and blocks reach, in the OCR's unit."""
    boxes = np.vstack([ocr.words.boxes, *(block.box for block in ocr.blocks if block.box)])
    right, bottom = np.nan_to_num(boxes[:, :2] + boxes[:, 2:]).max(axis=0, initial=1)
    return float(right), float(bottom)


def read_shapes(written: Iterable[tuple[str, str]]) -> dict[str, Points]:
    """Parse an issue's (COORDS, SHAPE) pairs, and return the points of each readable COORDS.

    A rectangle or a circle gives two opposite corners, and a polygon gives all of its corners.
    """
    parsed = {coords: _parse_coords(coords, shape) for coords, shape in written}
    rectangles = [values for values in parsed.values() if len(values) == 4]
    # If over a quarter cannot be two corners, then this producer writes a width and a height.
    if 4 * sum(x2 < x1 or y2 < y1 for x1, y1, x2, y2 in rectangles) > len(rectangles):
        for values in rectangles:
            values[2:] = values[0] + values[2], values[1] + values[3]
    return {coords: np.array(values).reshape(-1, 2) for coords, values in parsed.items() if values}


def _parse_coords(coords: str, shape: str) -> list[float]:
    """Return the x and y values in COORDS, or an empty list if they do not make a shape."""
    values = [number(value) for value in re.split(r"[\s,;]+", coords.strip(" ,;"))[:_MOST_COORDS]]
    if len(values) == 3 and shape.startswith("CIRC"):
        x, y, radius = values
        values = [x - radius, y - radius, x + radius, y + radius]
    return [] if len(values) < 4 or len(values) % 2 or any(map(isnan, values)) else values


def bounds(points: Points) -> Rectangle:
    """Return the smallest rectangle around some points."""
    xs, ys = points.T.tolist()
    return min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)


def in_polygon(points: Points, polygon: Points) -> NDArray[np.bool_]:
    """Return, for each point, whether it is inside the polygon, by the even-odd rule."""
    x, y = points.T
    inside = np.zeros(len(points), bool)
    for (x1, y1), (x2, y2) in zip(polygon, np.roll(polygon, 1, axis=0), strict=True):
        if y1 != y2:
            inside ^= ((y1 > y) != (y2 > y)) & (x < x1 + (y - y1) * (x2 - x1) / (y2 - y1))
    return inside


def best_scale(
    choices: Sequence[Scale], shapes: Sequence[Points], words: Points, size: PixelSize
) -> Scale:
    """Choose the scale from a file's COORDS to pixels, since METS gives them no unit.

    The first of `choices` that puts the shapes on the page is chosen, unless another fits the
    shapes to the text twice as well. `words` has the page's word boxes as x1, y1, x2, y2 rows.
    """
    if len(choices) == 1 or not shapes:
        return choices[0]
    rectangles = np.array([bounds(shape) for shape in shapes])
    corners = np.hstack((rectangles[:, :2], rectangles[:, :2] + rectangles[:, 2:]))
    on_page = [
        scale
        for scale in choices
        if (corners[:, 2:] * scale <= np.multiply(size, _OVERHANG)).all(axis=1).mean()
        >= _LEAST_SHARE_ON_PAGE
    ] or list(choices)
    best = on_page[0]
    if len(on_page) > 1:
        sample = corners[:: len(corners) // _SAMPLED_SHAPES + 1]
        best_misfit = _misfit(sample * np.tile(best, 2), words)
        for scale in on_page[1:]:
            if best_misfit <= _GOOD_MISFIT:
                break
            if (misfit := _misfit(sample * np.tile(scale, 2), words)) < best_misfit / 2:
                best, best_misfit = scale, misfit
    return best


def _misfit(zones: Points, words: Points) -> float:
    """Return how badly zones fit the words in them, from 0 (their edges coincide) to 1."""
    x, y = (words[:, 0] + words[:, 2]) / 2, (words[:, 1] + words[:, 3]) / 2
    misfits = []
    for zone in zones:
        within = words[(x >= zone[0]) & (x <= zone[2]) & (y >= zone[1]) & (y <= zone[3])]
        if len(within):
            text = np.hstack((within[:, :2].min(axis=0), within[:, 2:].max(axis=0)))
            gaps = np.abs(zone - text) / np.tile(np.maximum(zone[2:] - zone[:2], 1), 2)
            misfits.append(min(gaps.sum(), 1.0))
        else:
            misfits.append(1.0)
    return float(np.mean(misfits))
