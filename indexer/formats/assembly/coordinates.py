"""From the OCR's units and the package's coordinates to pixels of the page as it is shown."""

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
Scale = tuple[float, float]
Points = NDArray[np.float64]  # one x, y row each

COMMON_DPI: Final = (600, 400, 300, 200, 150, 100, 72)
_LONGEST_SIDE: Final = 30_000
_SLACK: Final = 1.05


class PageScale(NamedTuple):
    """A page's size in pixels, and the pixels in one unit of its OCR."""

    size: PixelSize
    scale: Scale
    assumed_dpi: int | None = None  # where the scale rests on a resolution that nothing states

    def box(self, rectangle: Rectangle, scale: Scale | None = None) -> Box | None:
        """None if it is wholly off the page."""
        (x, y, w, h), (across, down) = rectangle, scale or self.scale
        left, top = max(round(x * across), 0), max(round(y * down), 0)
        right = min(round((x + w) * across), self.size[0])
        bottom = min(round((y + h) * down), self.size[1])
        return Box(left, top, right - left, bottom - top) if right > left and bottom > top else None

    def boxes(self, rectangles: NDArray[np.float64]) -> NDArray[np.int32]:
        """Each cut to the page; all zero if it has no place there."""
        one, other = rectangles[:, :2], rectangles[:, :2] + rectangles[:, 2:]
        near = np.rint(np.minimum(one, other) * self.scale)
        far = np.maximum(np.rint(np.maximum(one, other) * self.scale), near + 1)
        near, far = np.maximum(near, 0), np.minimum(far, self.size)
        boxes = np.hstack((near, far - near))
        boxes[~((boxes[:, 2] > 0) & (boxes[:, 3] > 0))] = 0  # NaN compares false
        return boxes.astype(np.int32)


def scale_for(ocr: OcrPage, image: PixelSize | None, dpi: int | None, usual_dpi: int) -> PageScale:
    """`image` and `dpi` are the scan's, where it or the package tells them."""
    width, height = _believable_size(ocr)
    per_inch = ocr.units_per_inch
    dpi = dpi or ocr.dpi
    if image and not (isnan(width) and isnan(height)):
        across, down = image[0] / width, image[1] / height
        return PageScale(
            image, (down if isnan(across) else across, across if isnan(down) else down)
        )
    reach = _reach(ocr) if image or isnan(width + height) else (width, height)
    if image:
        return _unsized(image, reach, per_inch, dpi, usual_dpi)
    extent = (reach[0] if isnan(width) else width, reach[1] if isnan(height) else height)
    scale = (dpi or usual_dpi) / per_inch if per_inch else 1.0
    area = extent[0] * extent[1]
    scale = min(scale, _LONGEST_SIDE / max(extent), (limits.IMAGE_PIXELS / area) ** 0.5)
    size = max(round(extent[0] * scale), 1), max(round(extent[1] * scale), 1)
    return PageScale(size, (scale, scale), usual_dpi if per_inch and not dpi else None)


def _unsized(
    image: PixelSize, reach: Scale, per_inch: int | None, dpi: int | None, usual_dpi: int
) -> PageScale:
    """The scale for OCR that gives no page size: the likeliest at which its text fits."""
    if per_inch:
        # 72 and 96 are what software writes when it does not know.
        stated = dpi if dpi and dpi > 96 else None
        choices = [(d / per_inch, None if d == stated else d) for d in (stated, usual_dpi) if d]
        choices += [(d / per_inch, d) for d in COMMON_DPI]
    else:  # with no unit stated, ALTO's default is a tenth of a millimetre
        choices = [(1.0, None), *(((dpi or usual_dpi) / n, dpi or usual_dpi) for n in (254, 1200))]
    for scale, assumed in choices:
        if reach[0] * scale <= image[0] * _SLACK and reach[1] * scale <= image[1] * _SLACK:
            return PageScale(image, (scale, scale), assumed)
    scale = min(image[0] / reach[0], image[1] / reach[1])
    return PageScale(image, (scale, scale), max(round(scale * (per_inch or usual_dpi)), 1))


def _believable_size(ocr: OcrPage) -> Scale:
    """Some producers give the page in pixels and everything on it in another unit."""
    (width, height), boxes = ocr.size, ocr.words.boxes
    beyond = np.count_nonzero((boxes[:, 0] > width) | (boxes[:, 1] > height))
    return (np.nan, np.nan) if beyond > max(len(boxes) / 2, 10) else (width, height)


def _reach(ocr: OcrPage) -> Scale:
    """How far right and down anything on the page goes."""
    boxes = np.vstack([ocr.words.boxes, *(block.box for block in ocr.blocks if block.box)])
    right, bottom = np.nan_to_num(boxes[:, :2] + boxes[:, 2:]).max(axis=0, initial=1)
    return float(right), float(bottom)


def read_shapes(written: Iterable[tuple[str, str]]) -> dict[str, Points]:
    """For each COORDS of an issue and its SHAPE: a rectangle's two corners, or a polygon's."""
    read = {coords: _values(coords, shape) for coords, shape in written}
    rectangles = [values for values in read.values() if len(values) == 4]
    # If many cannot be corners, then this producer writes a width and a height.
    if 4 * sum(x2 < x1 or y2 < y1 for x1, y1, x2, y2 in rectangles) > len(rectangles):
        for values in rectangles:
            values[2:] = values[0] + values[2], values[1] + values[3]
    return {coords: np.array(values).reshape(-1, 2) for coords, values in read.items() if values}


def _values(coords: str, shape: str) -> list[float]:
    values = [number(value) for value in re.split(r"[\s,;]+", coords.strip(" ,;"))[:2000]]
    if len(values) == 3 and shape.startswith("CIRC"):
        x, y, radius = values
        values = [x - radius, y - radius, x + radius, y + radius]
    return [] if len(values) < 4 or len(values) % 2 or any(map(isnan, values)) else values


def bounds(points: Points) -> Rectangle:
    xs, ys = points.T.tolist()
    return min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)


def in_polygon(points: Points, polygon: Points) -> NDArray[np.bool_]:
    x, y = points.T
    inside = np.zeros(len(points), bool)
    for (x1, y1), (x2, y2) in zip(polygon, np.roll(polygon, 1, axis=0), strict=True):
        if y1 != y2:
            inside ^= ((y1 > y) != (y2 > y)) & (x < x1 + (y - y1) * (x2 - x1) / (y2 - y1))
    return inside


def best_scale(
    choices: Sequence[Scale], shapes: Sequence[Points], words: Points, size: PixelSize
) -> Scale:
    """METS gives COORDS no unit. Take the likeliest, unless another hugs the text far better.

    `words` holds the corners of the page's words, as x1, y1, x2, y2 rows.
    """
    if len(choices) == 1 or not shapes:
        return choices[0]
    rectangles = np.array([bounds(shape) for shape in shapes])
    corners = np.hstack((rectangles[:, :2], rectangles[:, :2] + rectangles[:, 2:]))
    on_page = [
        scale
        for scale in choices
        if (corners[:, 2:] * scale <= np.multiply(size, _SLACK)).all(axis=1).mean() >= 0.9
    ] or list(choices)
    best = on_page[0]
    if len(on_page) > 1:
        sample = corners[:: len(corners) // 8 + 1]
        least = _misfit(sample * np.tile(best, 2), words)
        for scale in on_page[1:]:
            if least > 0.2 and (misfit := _misfit(sample * np.tile(scale, 2), words)) < least / 2:
                best, least = scale, misfit
    return best


def _misfit(zones: Points, words: Points) -> float:
    """From 0, if each zone's edges are those of the words in it, to 1."""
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
