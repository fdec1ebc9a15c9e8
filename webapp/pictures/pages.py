"""A page small, a page with its hits lit, and a cutting from a page."""

import re
from dataclasses import replace
from typing import Final

from flask import Response, request

from indexer.archive import Highlight, QueryError
from indexer.model import Box
from webapp.context import current_archive, current_pictures
from webapp.imaging import Rendering
from webapp.imaging.geometry import on_page, whole
from webapp.parameters import search_request
from webapp.pictures.responses import picture_response

THUMBNAIL_WIDTH: Final = 300
PAGE_WIDTH: Final = 2000
CLIPPING_WIDTH: Final = 800
MOST_LIT: Final = 200

_BOX: Final = re.compile(r"(-?[0-9]{1,7}),(-?[0-9]{1,7}),([0-9]{1,7}),([0-9]{1,7})")
_WIDTH: Final = re.compile(r"[1-9][0-9]{0,6}")


def thumbnail(page_id: str) -> Response:
    view = current_pictures().view(page_id)
    return picture_response(view, Rendering.fitting(whole(view.page), _width(THUMBNAIL_WIDTH)))


def lit_page(page_id: str) -> Response:
    view = current_pictures().view(page_id)
    rendering = Rendering.fitting(whole(view.page), _width(PAGE_WIDTH))
    search = search_request("q", "tolerant")
    zones: tuple[Box, ...] = ()
    hits: tuple[Highlight, ...] = ()
    if article_id := request.args.get("article"):
        found = current_archive().article(article_id, search.query, search.tolerant)
        hits = found.lights.highlights
        zones = tuple(zone.box for zone in found.article.zones if zone.page == page_id)
    elif search.query:
        results = current_archive().search_all(replace(search, filters={"page": (page_id,)}))
        hits = tuple(hit for result in results for hit in result.highlights)
    lit = tuple(Box(hit.x, hit.y, hit.w, hit.h) for hit in hits if hit.page == page_id)
    return picture_response(view, rendering._replace(lit=lit, outlined=zones))


def clipping(page_id: str) -> Response:
    view = current_pictures().view(page_id)
    region = on_page(_box("region", request.args.get("region", "")), view.page)
    if region is None:
        raise QueryError("The region holds none of the page.")
    lit = tuple(_box("lit", text) for text in request.args.getlist("lit"))
    if len(lit) > MOST_LIT:
        raise QueryError(f"At most {MOST_LIT} boxes may be lit.")
    rendering = Rendering.fitting(region, _width(CLIPPING_WIDTH))
    return picture_response(view, rendering._replace(lit=lit, excerpt=True))


def _width(default: int) -> int:
    text = request.args.get("width") or str(default)
    if not _WIDTH.fullmatch(text):
        raise QueryError("width must be a whole number of pixels, above 0.")
    return int(text)


def _box(name: str, text: str) -> Box:
    match = _BOX.fullmatch(text)
    if match is None:
        raise QueryError(f"{name} must be x,y,w,h in whole pixels of the page.")
    return Box(*map(int, match.groups()))
