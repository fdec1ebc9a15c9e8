"""Lays out a page at its own size, and an article on A4 pages for printing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Final

from indexer.archive import PageView
from indexer.model import Article, Box, Page, Words
from webapp.formatting import page_label
from webapp.imaging.clippings import (
    Clipping,
    ClippingColumn,
    banner,
    flow_into_columns,
    source_line,
)
from webapp.imaging.geometry import MAX_AREA, Size, page_size, whole
from webapp.imaging.pdf_writer import PdfImage, PdfPage, PdfWord, lines_of
from webapp.imaging.rendering import FAX, Rendering, encoded
from webapp.imaging.service import PictureService

_POINTS_TO_AN_INCH: Final = 72
_USUAL_DPI: Final = 400
_LEAST_REAL_DPI: Final = 100  # anything less is a screen's default, not a scanner's
_TARGET_WIDTH: Final = 1600
_LARGEST_BITONAL: Final = 80_000_000  # pixels; it takes a byte each while it is drawn

# A4, in points, with margins that also suit US Letter.
_A4: Final = Size(595, 842)
_MARGIN: Final = 40
_HEAD: Final = 30
_GUTTER: Final = 14
_BODY: Final = Size(_A4.width - 2 * _MARGIN, _A4.height - 2 * _MARGIN - _HEAD)
_ENLARGEMENT: Final = 1.4  # old newspapers were set in very small type
_BANNER_PIXELS_TO_A_POINT: Final = 4


def pdf_page(pictures: PictureService, view: PageView, texts: Iterable[Words]) -> PdfPage:
    page = view.page
    scale = _points_to_a_pixel(view)
    lines = [line for words in texts for line in lines_of(words, range(len(words)))]
    image = PdfImage(_picture(pictures, view, _for_reading(page)), whole(page), lines, 0, 0, scale)
    return PdfPage(page.width * scale, page.height * scale, page_label(page), [image])


def article_pdf_pages(
    pictures: PictureService, article: Article, clippings: list[Clipping]
) -> Iterator[PdfPage]:
    widest = max(clipping.size.width for clipping in clippings)
    scale = min(_points_to_a_pixel(clippings[0].view) * _ENLARGEMENT, _BODY.width / widest)
    heading = _heading(source_line(article, clippings))
    columns = flow_into_columns(article, clippings, int(_BODY.height / scale))
    for number, placed in enumerate(_paginate(columns, scale), start=1):
        images = [
            PdfImage(
                _picture(pictures, clipping.view, clipping.rendering(1)),
                Box(0, 0, *clipping.size),
                _lines_in(clipping, article),
                left + x * scale,
                _MARGIN + _HEAD + y * scale,
                scale,
            )
            for left, column in placed
            for clipping, x, y in column.clippings
        ]
        yield PdfPage(*_A4, str(number), [heading, *images])


def _paginate(
    columns: list[ClippingColumn], scale: float
) -> Iterator[list[tuple[float, ClippingColumn]]]:
    """As many columns to a page as fit, each with its left edge."""
    placed: list[tuple[float, ClippingColumn]] = []
    used = 0.0
    for column in columns:
        if placed and used + column.size.width * scale > _BODY.width:
            yield placed
            placed, used = [], 0.0
        placed.append((_MARGIN + used, column))
        used += column.size.width * scale + _GUTTER
    yield placed


def _heading(text: str) -> PdfImage:
    size = Size(_BODY.width, _HEAD).scaled(_BANNER_PIXELS_TO_A_POINT)
    jpeg = encoded(banner(text, size), "jpg")
    return PdfImage(jpeg, Box(0, 0, *size), [], _MARGIN, _MARGIN - 6, 1 / _BANNER_PIXELS_TO_A_POINT)


def _lines_in(clipping: Clipping, article: Article) -> list[list[PdfWord]]:
    words = replace(article.words, boxes=clipping.upright(article.words.boxes))
    (width, height), (x, y, w, h) = clipping.size, words.boxes.T
    across, down = x + w // 2, y + h // 2
    inside = (across >= 0) & (across < width) & (down >= 0) & (down < height)
    zones = (zone for zone in article.zones if zone.page == clipping.view.page.id)
    return lines_of(words, (i for z in zones for i in range(z.start, z.stop) if inside[i]))


def _picture(pictures: PictureService, view: PageView, rendering: Rendering) -> bytes:
    """A bitonal scan stays at one bit, and so needs all its pixels."""
    if pictures.is_bitonal(view):
        size = Size(rendering.region.w, rendering.region.h)
        size = size.at_level(1) if size.area > _LARGEST_BITONAL else size
        rendering = rendering._replace(size=size, quality="bitonal", format=FAX)
    return pictures.picture(view, rendering, admitted=True).data


def _for_reading(page: Page) -> Rendering:
    if page.scan is None:
        return Rendering.fitting(whole(page), _TARGET_WIDTH)
    size = page_size(page)
    # Half size is much quicker to make than the very largest, and of a big scan is enough.
    if size.area > 2 * MAX_AREA:
        size = size.at_level(1)
    return Rendering(whole(page), size.bounded())


def _points_to_a_pixel(view: PageView) -> float:
    """A page of no known resolution is measured as its neighbours are."""
    stated = ((page.scan or page).dpi for page in (view.page, *view.issue.pages))
    dpi = next((dpi for dpi in stated if dpi and dpi >= _LEAST_REAL_DPI), _USUAL_DPI)
    return _POINTS_TO_AN_INCH / dpi
