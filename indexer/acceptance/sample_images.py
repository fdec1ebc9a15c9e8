"""The sample's pictures, each held to its share of a report that must go by e-mail."""

from base64 import b64encode
from bisect import bisect_right
from collections.abc import Callable, Mapping
from io import BytesIO
from typing import Final, NamedTuple, TypeAlias

import numpy as np
from PIL import Image

from indexer.model import Article, Box, Page

# A region of a page as it is shown, scaled to a width; None if its image cannot be had.
Cropper: TypeAlias = Callable[[Page, Box, int], Image.Image | None]

_PAGE_WIDTH: Final = 160
_MASTHEAD_WIDTH: Final = 1000
_MASTHEAD_DEPTH: Final = 0.2  # of the page
_COLUMN_WIDTH: Final = 520
_COLUMN_HEIGHT: Final = 4000
_WORD_HEIGHT: Final = 11  # in pixels: about the least at which print can be checked
_LEAST_BYTES_A_ROW: Final = 16  # saves cutting what could never be kept
_LEAST_HEIGHT: Final = 100
_GAP: Final = 6
_QUALITY: Final = 20


class InlineImage(NamedTuple):
    uri: str
    width: int
    height: int
    whole: bool = True


def page_picture(crop: Cropper, page: Page) -> InlineImage | None:
    image = crop(page, Box(0, 0, page.width, page.height), _PAGE_WIDTH)
    return _encode(image) if image else None


def masthead_picture(crop: Cropper, page: Page, budget: int) -> InlineImage | None:
    top = Box(0, 0, page.width, max(1, round(page.height * _MASTHEAD_DEPTH)))
    image = crop(page, top, min(page.width, _MASTHEAD_WIDTH))
    if image is None:
        return None
    while len((picture := _encode(image)).uri) > budget and image.width > _PAGE_WIDTH:
        image = image.resize((image.width * 7 // 8, max(1, image.height * 7 // 8)))
    return picture


def article_picture(
    crop: Cropper, article: Article, pages: Mapping[str, Page], budget: int
) -> InlineImage | None:
    """Its zones in one column. To fit the budget it is cut short, not made illegible."""
    heights = article.words.boxes[:, 3]
    # The taller words are those with ascenders and descenders, and so show the size of the type.
    scale = min(1, _WORD_HEIGHT / np.percentile(heights[heights > 0], 80)) if heights.any() else 1
    pieces, depth, whole = [], 0, True
    for zone in article.zones:
        if zone.box.w < 1 or zone.box.h < 1:
            continue
        width = max(1, min(_COLUMN_WIDTH, round(zone.box.w * scale)))
        room = min(_COLUMN_HEIGHT, budget // _LEAST_BYTES_A_ROW) - depth
        box = zone.box._replace(h=min(zone.box.h, room * zone.box.w // width))
        whole = whole and box == zone.box
        if box.h < 1:
            break
        if piece := crop(pages[zone.page], box, width):
            pieces.append(piece)
            depth += piece.height + _GAP
    if not pieces:
        return None
    column = _stack(pieces)
    if len((picture := _encode(column)).uri) <= budget:
        return picture._replace(whole=whole)
    return _top_that_fits(column, budget)._replace(whole=False)


def _top_that_fits(column: Image.Image, budget: int) -> InlineImage:
    """Found by halving, since a heading costs far less than the print below it."""

    def top(height: int) -> InlineImage:
        return _encode(column.crop((0, 0, column.width, height)))

    heights = range(min(_LEAST_HEIGHT, column.height), column.height + 1, 3 * _WORD_HEIGHT)
    fitting = bisect_right(heights, budget, key=lambda height: len(top(height).uri))
    return top(heights[max(0, fitting - 1)])


def _stack(pieces: list[Image.Image]) -> Image.Image:
    height = sum(piece.height + _GAP for piece in pieces) - _GAP
    column = Image.new("L", (max(piece.width for piece in pieces), height), "white")
    top = 0
    for piece in pieces:
        column.paste(piece.convert("L"), (0, top))
        top += piece.height + _GAP
    return column


def _encode(image: Image.Image) -> InlineImage:
    stored = BytesIO()
    image.convert("L").save(stored, "WEBP", quality=_QUALITY)
    return InlineImage(
        f"data:image/webp;base64,{b64encode(stored.getvalue()).decode()}", *image.size
    )
