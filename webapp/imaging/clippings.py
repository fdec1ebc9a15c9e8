"""Cuts an article out of its pages, flows it into columns, and joins those as one picture."""

import math
from collections.abc import Iterable, Mapping
from typing import Final, NamedTuple

import numpy as np
from PIL import Image, ImageDraw

from indexer.archive import PageView
from indexer.model import Article, Box, enclosing
from webapp.formatting import full_date, page_label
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

    def rendering(self, scale: float) -> Rendering:
        size = Size(self.box.w, self.box.h).scaled(min(scale, 1)).bounded()
        return Rendering(self.box, size, excerpt=True)


class ClippingColumn(NamedTuple):
    size: Size
    clippings: list[tuple[Clipping, int, int]]  # each with its left and top in the column


def clippings_of(article: Article, views: Mapping[str, PageView]) -> list[Clipping]:
    """The article's zones. Those that run on down a column stay in one piece."""
    clippings: list[Clipping] = []
    for zone in article.zones:
        view = views[zone.page]
        if not zone.box.w or not zone.box.h:
            continue
        if any(cut.view is view and enclosing([cut.box, zone.box]) == cut.box for cut in clippings):
            continue
        box = on_page(Rect.of(zone.box).grown(round(view.page.width * _MARGIN)).box, view.page)
        if box is None:
            continue
        if clippings and clippings[-1].view is view and _runs_on(clippings[-1], box):
            box = enclosing([clippings.pop().box, box]) or box
        clippings.append(Clipping(view, box))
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
        while depth + clipping.box.h > height:
            x, y, w, h = clipping.box
            reach = int(height * _SEARCHED_FOR_A_CUT)
            room = min(height - depth, h - reach)  # so that more than a scrap is carried over
            if room > reach and h > height * _KEPT_WHOLE:
                kept = _between_lines(article, clipping, y + room - reach, y + room) - y
                columns[-1].append((clipping._replace(box=Box(x, y, w, kept)), depth))
                clipping = clipping._replace(box=Box(x, y + kept, w, h - kept))
            columns.append([])
            depth = 0
        columns[-1].append((clipping, depth))
        depth += clipping.box.h + space
    return [_centred(column) for column in columns]


def _centred(column: list[tuple[Clipping, int]]) -> ClippingColumn:
    width = max(clipping.box.w for clipping, _ in column)
    last, top = column[-1]
    placed = [(clipping, (width - clipping.box.w) // 2, top) for clipping, top in column]
    return ClippingColumn(Size(width, top + last.box.h), placed)


def _between_lines(article: Article, clipping: Clipping, highest: int, lowest: int) -> int:
    """The lowest of the rows in a range that cross least print."""
    rows = np.arange(lowest, highest - 1, -1)
    crossed = np.zeros(len(rows))
    for zone in article.zones:
        if zone.page == clipping.view.page.id:
            for x, y, w, h in article.words.boxes[zone.start : zone.stop].tolist():
                if y < lowest and y + h > highest and 0 <= x - clipping.box.x < clipping.box.w:
                    crossed[(rows > y) & (rows < y + h)] += w
    return int(rows[crossed.argmin()])


def _runs_on(above: Clipping, below: Box) -> bool:
    joined = enclosing([above.box, below]) or below
    space = below.y - above.box.y - above.box.h
    return (
        below.y >= above.box.y
        and space <= above.view.page.width * _LARGEST_SPACE_WITHIN_A_CLIPPING
        and min(above.box.w, below.w) >= joined.w * _SAME_COLUMN
    )


_TALLEST_COLUMN: Final = 1.5  # pages; a longer article goes on in a column alongside
_SPARE_FOR_CUTS: Final = 1.2


def source_line(article: Article, clippings: list[Clipping]) -> str:
    pages = {clipping.view.page.id: clipping.view.page for clipping in clippings}
    labels = ", ".join(map(page_label, pages.values()))
    paper = clippings[0].view.issue.publication.name
    return f"{paper} · {full_date(article.date)} · page{'s' * (len(pages) > 1)} {labels}"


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
    length = sum(clipping.box.h + space for clipping in clippings)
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
