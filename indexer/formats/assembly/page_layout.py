"""A page with its text in pixels, and a record of which words have been assigned."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from indexer.formats.assembly.coordinates import PageScale, Points, Scale, bounds, in_polygon
from indexer.formats.categories import CategoryTable
from indexer.formats.ocr.page import BlockKind, OcrBlock, OcrPage
from indexer.formats.packages.description import PhysicalPage
from indexer.model import NO_BOX, Box, Page, enclosing

WordRun = tuple[int, int]  # a page's words from one index up to another

UNASSIGNED: Final = 0
FURNITURE: Final = -1
_LONGEST_CAPTION: Final = 500  # words


class Figure(NamedTuple):
    """A picture that the OCR marks."""

    block: OcrBlock
    box: Box
    type: str
    caption: WordRun


@dataclass(eq=False)
class PageLayout:
    page: Page
    physical: PhysicalPage
    ocr: OcrPage  # empty if the page has none
    scaling: PageScale
    # For each file, the scales that COORDS in it could be in, the likeliest first.
    scales: dict[str, list[Scale]]
    figures: list[Figure] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.boxes = self.scaling.boxes(self.ocr.words.boxes)
        # The article that last took each word, counted from 1.
        self.owners = np.full(len(self.boxes), UNASSIGNED, np.int32)

    def find_figures(self, categories: CategoryTable) -> None:
        blocks = self.ocr.blocks
        wrappers = {block.parent for block in blocks if block.kind is BlockKind.PICTURE}
        for block in blocks:
            if block.kind is BlockKind.PICTURE:
                outer = block.parent.type if block.parent else ""
                kind = categories.illustration_type(block.type or outer) or "illustration"
                caption = _caption(block, categories)
            elif block.kind is BlockKind.GROUP and block.type and block not in wrappers:
                kind, caption = categories.illustration_type(block.type) or "", (0, 0)
            else:
                continue
            if kind and (box := self.box_of(block)):
                self.figures.append(Figure(block, box, kind, caption))

    def figures_between(self, first: int, last: int) -> list[Figure]:
        """Those whose blocks are at these positions or between them."""
        start, stop = (
            bisect_left(self.figures, position, key=lambda figure: figure.block.position)
            for position in (first, last + 1)
        )
        return self.figures[start:stop]

    def box_of(self, block: OcrBlock) -> Box | None:
        return self.scaling.box(block.box) if block.box else None

    def box_around(self, runs: Sequence[WordRun]) -> Box:
        boxes = (box for start, stop in runs for box in self.boxes[start:stop].tolist())
        return enclosing(boxes) or NO_BOX

    def holds(self, box: Box, index: int) -> bool:
        """Whether a word's middle is in the box, or it has no place at all."""
        word = Box(*self.boxes[index].tolist())
        return not word.w or has_middle(box, word)

    def inside(self, shape: Points) -> NDArray[np.intp]:
        """The words whose middles are within a shape given in pixels, in the OCR's order."""
        order, middles = self._by_height
        x, y, w, h = bounds(shape)
        top, bottom = np.searchsorted(middles[:, 1], (y, y + h))
        band = middles[top:bottom]
        within = (band[:, 0] >= x) & (band[:, 0] < x + w)
        if len(shape) > 2:
            within[within] = in_polygon(band[within], shape)
        return np.sort(order[top:bottom][within])

    def by_block(self, runs: Sequence[WordRun]) -> Iterator[tuple[OcrBlock, WordRun]]:
        """The runs, cut wherever one block gives way to another."""
        for start, stop in runs:
            while start < stop:
                block = self.ocr.text_block_at(start)
                end = min(stop, block.stop, self.ocr.next_block_after(start))
                yield block, (start, end)
                start = end

    def in_reading_order(self, runs: list[WordRun]) -> list[WordRun]:
        """The same words, with their blocks in the order that the OCR states, if it states one."""
        if not self.ocr.reading_order:
            return runs
        listed = list(self.by_block(runs))
        ordered = sorted(listed, key=lambda found: self.ocr.reading_places[found[0]])
        return runs if ordered == listed else [run for _, run in ordered]

    def box_if_whole(self, block: OcrBlock, run: WordRun) -> Box | None:
        return self.box_of(block) if run == (block.start, block.stop) else None

    def unassigned(self, start: int, stop: int) -> list[WordRun]:
        return runs_of(np.flatnonzero(self.owners[start:stop] == UNASSIGNED) + start)

    def annotated(self, start: int, stop: int) -> list[int]:
        """The words of a run that have an alternative, or are half of a word given whole."""
        indexes = self._annotated
        return indexes[bisect_left(indexes, start) : bisect_left(indexes, stop)]

    @cached_property
    def captioned(self) -> NDArray[np.bool_]:
        """Which words the OCR binds to a picture."""
        marks = np.zeros(len(self.boxes), bool)
        for start, stop in {figure.caption for figure in self.figures}:
            marks[start:stop] = True
        return marks

    @cached_property
    def _annotated(self) -> list[int]:
        return sorted({*self.ocr.words.alternatives, *self.ocr.words.wholes})

    @cached_property
    def corners(self) -> Points:
        placed = self.boxes[self.boxes[:, 2] > 0].astype(np.float64)
        placed[:, 2:] += placed[:, :2]
        return placed

    @cached_property
    def _by_height(self) -> tuple[NDArray[np.intp], Points]:
        middles = self.boxes[:, :2] + self.boxes[:, 2:] / 2
        # A word with no place goes wherever the one before it does.
        placed = np.where(self.boxes[:, 2] > 0, np.arange(len(middles)), 0)
        middles = middles[np.maximum.accumulate(placed)]
        order = np.argsort(middles[:, 1], kind="stable")
        return order, np.asfortranarray(middles[order])


def runs_of(indexes: NDArray[np.intp]) -> list[WordRun]:
    if not len(indexes):
        return []
    gaps = np.flatnonzero(np.diff(indexes) != 1)
    starts = [int(indexes[0]), *indexes[gaps + 1].tolist()]
    stops = [*(indexes[gaps] + 1).tolist(), int(indexes[-1]) + 1]
    return list(zip(starts, stops, strict=True))


def has_middle(outer: Box, inner: Box) -> bool:
    x, y = inner.x + inner.w / 2, inner.y + inner.h / 2
    return outer.x <= x <= outer.x + outer.w and outer.y <= y <= outer.y + outer.h


def _caption(picture: OcrBlock, categories: CategoryTable) -> WordRun:
    """The text of the block that binds a picture to its caption: the ANDP's ILLBLOCK."""
    holder, depth = picture.parent, 0
    while holder and holder.kind is BlockKind.GROUP and depth < 2:
        if holder.stop > holder.start:
            within_article = holder.parent is not None and holder.parent.kind is BlockKind.GROUP
            named = any(b and b.id.upper().startswith("ILL") for b in (holder, holder.parent))
            binds = named or categories.illustration_type(holder.type) or (depth and within_article)
            if binds and holder.stop - holder.start <= _LONGEST_CAPTION:
                return holder.start, holder.stop
            break
        holder, depth = holder.parent, depth + 1
    return 0, 0
