"""Cuts an article out of its pages, flows it into columns, and joins those as one picture."""

import math
from collections.abc import Iterable, Mapping
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from indexer.archive import PageView
from indexer.model import Article, Box, enclosing
from webapp import formatting
from webapp.imaging import lettering
from webapp.imaging.geometry import Rect, Size, on_page
from webapp.imaging.rendering import Rendering, encoded
from webapp.imaging.service import EncodedPicture, PictureService

# As shares of the page's width.
_MARGIN: Final = 0.0015
_GAP: Final = 0.006
_LARGEST_SPACE_WITHIN_A_CLIPPING: Final = 0.008

_SAME_COLUMN: Final = 0.8  # the share of their joint width that two zones must each cover

# As shares of a column's height.
_SEARCHED_FOR_A_CUT: Final = 0.1
_KEPT_WHOLE: Final = 0.6  # which spares most pictures


class Clipping(NamedTuple):
    view: PageView
    box: Box
    turns: int = 0  # quarter turns clockwise that set its print upright

    @property
    def size(self) -> Size:
        """When it is upright."""
        return Size(self.box.h, self.box.w) if self.turns % 2 else Size(self.box.w, self.box.h)

    def upright(self, boxes: NDArray[np.int32]) -> NDArray[np.int32]:
        """Boxes on the page, measured from the top left of the upright clipping."""
        x, y, w, h = boxes.T
        x, y, width, height = x - self.box.x, y - self.box.y, self.box.w, self.box.h
        for _ in range(self.turns):
            x, y, w, h, width, height = height - y - h, x, h, w, height, width
        return np.stack((x, y, w, h), axis=1)

    def rows(self, top: int, bottom: int) -> "Clipping":
        """The part between two heights of the upright clipping."""
        x, y, w, h = self.box
        start = top if self.turns in (0, 1) else self.size.height - bottom
        if self.turns % 2:
            return self._replace(box=Box(x + start, y, bottom - top, h))
        return self._replace(box=Box(x, y + start, w, bottom - top))

    def rendering(self, scale: float) -> Rendering:
        size = Size(self.box.w, self.box.h).scaled(min(scale, 1)).bounded()
        return Rendering(self.box, size, rotation=90.0 * self.turns, excerpt=True)


class ClippingColumn(NamedTuple):
    size: Size
    clippings: list[tuple[Clipping, int, int]]  # each with its left and top in the column


def clippings_of(article: Article, views: Mapping[str, PageView]) -> list[Clipping]:
    """The article's zones. Those that run on down a column stay in one piece."""
    clippings: list[Clipping] = []
    for zone in article.zones:
        view, turns = views[zone.page], round(zone.rotation / 90) % 4
        if not zone.box.w or not zone.box.h:
            continue
        alike = [cut for cut in clippings if cut.view is view and cut.turns == turns]
        if any(enclosing([cut.box, zone.box]) == cut.box for cut in alike):
            continue
        box = on_page(Rect.of(zone.box).grown(round(view.page.width * _MARGIN)).box, view.page)
        if box is None:
            continue
        if alike and alike[-1] is clippings[-1] and _runs_on(clippings[-1], box):
            box = enclosing([clippings.pop().box, box]) or box
        clippings.append(Clipping(view, box, turns))
    return clippings


def gap(clippings: Iterable[Clipping]) -> int:
    return round(max(clipping.view.page.width for clipping in clippings) * _GAP)


def flow_into_columns(
    article: Article, clippings: list[Clipping], height: int
) -> list[ClippingColumn]:
    """Columns no taller than `height`. A clipping that does not fit is cut between two lines."""
    space = gap(clippings)
    columns: list[list[tuple[Clipping, int]]] = [[]]
    depth = 0
    for clipping in clippings:
        while depth + (h := clipping.size.height) > height:
            reach = int(height * _SEARCHED_FOR_A_CUT)
            room = min(height - depth, h - reach)  # so that more than a scrap is carried over
            if room > reach and h > height * _KEPT_WHOLE:
                kept = _between_lines(article, clipping, room - reach, room)
                columns[-1].append((clipping.rows(0, kept), depth))
                clipping = clipping.rows(kept, h)
            columns.append([])
            depth = 0
        columns[-1].append((clipping, depth))
        depth += clipping.size.height + space
    return [_centred(column) for column in columns]


def _centred(column: list[tuple[Clipping, int]]) -> ClippingColumn:
    width = max(clipping.size.width for clipping, _ in column)
    last, top = column[-1]
    placed = [(clipping, (width - clipping.size.width) // 2, top) for clipping, top in column]
    return ClippingColumn(Size(width, top + last.size.height), placed)


def _between_lines(article: Article, clipping: Clipping, highest: int, lowest: int) -> int:
    """The lowest of the rows in a range that cross least print."""
    rows = np.arange(lowest, highest - 1, -1)
    crossed = np.zeros(len(rows))
    for zone in article.zones:
        if zone.page == clipping.view.page.id:
            for x, y, w, h in clipping.upright(
                article.words.boxes[zone.start : zone.stop]
            ).tolist():
                if y < lowest and y + h > highest and 0 <= x < clipping.size.width:
                    crossed[(rows > y) & (rows < y + h)] += w
    return int(rows[crossed.argmin()])


def _runs_on(above: Clipping, below: Box) -> bool:
    below = Box(*above.upright(np.array([below]))[0].tolist())
    joined = enclosing([(0, 0, *above.size), below]) or below
    return (
        below.y >= 0
        and below.y - above.size.height <= above.view.page.width * _LARGEST_SPACE_WITHIN_A_CLIPPING
        and min(above.size.width, below.w) >= joined.w * _SAME_COLUMN
    )


_TALLEST_COLUMN: Final = 1.5  # pages; a longer article goes on in a column alongside
_SPARE_FOR_CUTS: Final = 1.2


def source_line(article: Article, clippings: list[Clipping]) -> str:
    pages = {clipping.view.page.id: clipping.view.page for clipping in clippings}
    where = formatting.pages([formatting.page_label(page) for page in pages.values()])
    paper = clippings[0].view.issue.publication.name
    return f"{paper} · {formatting.full_date(article.date)} · {where}"


def banner(text: str, size: Size) -> Image.Image:
    """Text over a rule, on one line or two."""
    image = Image.new("L", size, "white")
    draw = ImageDraw.Draw(image)
    lines, type_size = lettering.fitted(text, size.height * 0.3, size.width, most_lines=2)
    for above, line in enumerate(reversed(lines)):
        baseline = size.height * 0.72 - above * type_size * 1.3
        lettering.draw_line(draw, line, 0, baseline, type_size, "black")
    image.paste("gray", (0, round(size.height * 0.9), size.width, round(size.height * 0.92)))
    return image


def stitched(
    pictures: PictureService, article: Article, clippings: list[Clipping]
) -> EncodedPicture:
    """This is heavy work: use `run_queued`."""
    space = gap(clippings)
    length = sum(clipping.size.height + space for clipping in clippings)
    tallest = max(clipping.view.page.height for clipping in clippings) * _TALLEST_COLUMN
    height = math.ceil(length / math.ceil(length / tallest) * _SPARE_FOR_CUTS)
    columns = flow_into_columns(article, clippings, height)

    margin, head = 2 * space, 4 * space
    body = Size(
        max(sum(column.size.width + margin for column in columns) - margin, 6 * head),
        max(column.size.height for column in columns),
    )
    canvas = Size(body.width + 2 * margin, body.height + head + 2 * margin)
    scale = canvas.bounded().width / canvas.width
    image = Image.new("L", canvas.bounded(), "white")
    heading = banner(source_line(article, clippings), Size(body.width, head).scaled(scale))
    image.paste(heading, (round(margin * scale), round(space * scale)))

    left, first_fault = margin, None
    for column in columns:
        for clipping, x, y in column.clippings:
            piece, fault = pictures.draw(clipping.view, clipping.rendering(scale))
            first_fault = first_fault or fault
            if piece.mode == "RGB" != image.mode:
                image = image.convert("RGB")
            image.paste(piece, (round((left + x) * scale), round((margin + head + y) * scale)))
        left += column.size.width + margin
    return EncodedPicture(encoded(image, "jpg"), first_fault)
