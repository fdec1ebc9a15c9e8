"""Cuts an article out of its pages, and flows the cuttings into columns in reading order."""

from collections.abc import Iterable, Mapping
from typing import Final, NamedTuple

import numpy as np

from indexer.archive import PageView
from indexer.model import Article, Box, enclosing
from webapp.imaging.geometry import Area, Size, on_page
from webapp.imaging.rendering import Rendering

# As shares of the page's width.
_MARGIN: Final = 0.0015
_GAP: Final = 0.006
_LARGEST_SPACE_WITHIN_A_CUTTING: Final = 0.008

_SAME_COLUMN: Final = 0.8  # the share of their joint width that two zones must each cover

# As shares of a column's height.
_SEARCHED_FOR_A_CUT: Final = 0.1
_KEPT_WHOLE: Final = 0.6  # which spares most pictures


class Cutting(NamedTuple):
    view: PageView
    box: Box

    def rendering(self, scale: float) -> Rendering:
        size = Size(self.box.w, self.box.h).scaled(min(scale, 1)).bounded()
        return Rendering(self.box, size, excerpt=True)


class Column(NamedTuple):
    size: Size
    cuttings: list[tuple[Cutting, int, int]]  # each with its left and top in the column


def cut_out(article: Article, views: Mapping[str, PageView]) -> list[Cutting]:
    """The article's zones. Those that run on down a column stay in one piece."""
    cuttings: list[Cutting] = []
    for zone in article.zones:
        view = views[zone.page]
        if not zone.box.w or not zone.box.h:
            continue
        if any(cut.view is view and enclosing([cut.box, zone.box]) == cut.box for cut in cuttings):
            continue
        box = on_page(Area.of(zone.box).grown(round(view.page.width * _MARGIN)).box, view.page)
        if box is None:
            continue
        if cuttings and cuttings[-1].view is view and _runs_on(cuttings[-1], box):
            box = enclosing([cuttings.pop().box, box]) or box
        cuttings.append(Cutting(view, box))
    return cuttings


def gap(cuttings: Iterable[Cutting]) -> int:
    return round(max(cutting.view.page.width for cutting in cuttings) * _GAP)


def flow(article: Article, cuttings: list[Cutting], height: int) -> list[Column]:
    """Columns no taller than `height`. A cutting that does not fit is cut between two lines."""
    space = gap(cuttings)
    columns: list[list[tuple[Cutting, int]]] = [[]]
    depth = 0
    for cutting in cuttings:
        while depth + cutting.box.h > height:
            x, y, w, h = cutting.box
            reach = int(height * _SEARCHED_FOR_A_CUT)
            room = min(height - depth, h - reach)  # so that more than a scrap is carried over
            if room > reach and h > height * _KEPT_WHOLE:
                kept = _between_lines(article, cutting, y + room - reach, y + room) - y
                columns[-1].append((cutting._replace(box=Box(x, y, w, kept)), depth))
                cutting = cutting._replace(box=Box(x, y + kept, w, h - kept))
            columns.append([])
            depth = 0
        columns[-1].append((cutting, depth))
        depth += cutting.box.h + space
    return [_centred(column) for column in columns]


def _centred(column: list[tuple[Cutting, int]]) -> Column:
    width = max(cutting.box.w for cutting, _ in column)
    last, top = column[-1]
    placed = [(cutting, (width - cutting.box.w) // 2, top) for cutting, top in column]
    return Column(Size(width, top + last.box.h), placed)


def _between_lines(article: Article, cutting: Cutting, highest: int, lowest: int) -> int:
    """The lowest of the rows in a range that cross least print."""
    rows = np.arange(lowest, highest - 1, -1)
    crossed = np.zeros(len(rows))
    for zone in article.zones:
        if zone.page == cutting.view.page.id:
            for x, y, w, h in article.words.boxes[zone.start : zone.stop].tolist():
                if y < lowest and y + h > highest and 0 <= x - cutting.box.x < cutting.box.w:
                    crossed[(rows > y) & (rows < y + h)] += w
    return int(rows[crossed.argmin()])


def _runs_on(above: Cutting, below: Box) -> bool:
    joined = enclosing([above.box, below]) or below
    space = below.y - above.box.y - above.box.h
    return (
        below.y >= above.box.y
        and space <= above.view.page.width * _LARGEST_SPACE_WITHIN_A_CUTTING
        and min(above.box.w, below.w) >= joined.w * _SAME_COLUMN
    )
