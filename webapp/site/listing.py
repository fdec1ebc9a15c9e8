"""Results as they are listed, each with a clipping of the page around its best passage."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from flask import url_for

from indexer.archive import (
    Archive,
    Highlight,
    PageView,
    Result,
    plain,
)
from indexer.model import Box, Page
from webapp.site.titles import Title, supplied_title

CLIPPING_WIDTH = 640  # twice what is shown, for sharp screens
CLIPPING_ASPECT = 2

# A clipping's width, in heights of a lit word. Wider than the most, and it cannot be read.
_LEAST_WIDTH = 16
_MOST_WIDTH = 38
_MOST_LIT = 30


class Listed(NamedTuple):
    result: Result
    title: Title
    clipping: str  # its address; empty if the page has no image


def listed(archive: Archive, results: Sequence[Result]) -> list[Listed]:
    views = archive.pages({result.passage[0] for result in results if result.passage})
    return [Listed(each, result_title(each), _clipping_url(each, views)) for each in results]


def result_title(result: Result) -> Title:
    if heading := plain(result.heading):
        return Title(heading, result.language, printed=True)
    return supplied_title(result.category, result.opening, result.page_labels[0], result.language)


def clipping_region(page: Page, passage: Box, lights: list[Highlight]) -> Box:
    """As wide as the passage's column if that can be read, centred on its first lit word."""
    within = [light for light in lights if _overlap(light, passage)]
    first = within[0] if within else None
    line = min((light.h for light in within if light.word >= 0), default=page.width // 140)
    wanted = min(max(passage.w + 2 * line, _LEAST_WIDTH * line), _MOST_WIDTH * line)
    width = min(max(wanted, first.w + line if first else 0, CLIPPING_ASPECT), page.width)
    height = min(width // CLIPPING_ASPECT, page.height)
    if first is None:
        x, y = passage.x - max(line, (width - passage.w) // 2), passage.y - line // 2
    else:
        x, y = first.x + (first.w - width) // 2, first.y + (first.h - height) // 2
        if passage.w + line <= width:
            x = passage.x + (passage.w - width) // 2
        else:
            x = _clamp(x, passage.x - line // 2, passage.x + passage.w + line // 2 - width)
    return Box(_clamp(x, 0, page.width - width), _clamp(y, 0, page.height - height), width, height)


def _clamp(value: int, least: int, most: int) -> int:
    return min(max(value, least), most)


def _clipping_url(result: Result, views: Mapping[str, PageView]) -> str:
    if result.passage is None:
        return ""
    page_id, *passage = result.passage
    if page_id not in views:
        return ""  # the index is a moment behind the catalogue
    page = views[page_id].page
    if page.scan is None:
        return ""
    lights = [light for light in result.highlights if light.page == page_id]
    region = clipping_region(page, Box(*passage), lights)
    shown = [light for light in lights if _overlap(light, region)][:_MOST_LIT]
    return url_for(
        "pictures.clipping",
        page_id=page_id,
        region=_figures(region),
        width=CLIPPING_WIDTH,
        lit=[_figures(light) for light in shown],
    )


def _overlap(light: Highlight, box: Box) -> bool:
    return -light.w < light.x - box.x < box.w and -light.h < light.y - box.y < box.h


def _figures(box: Box | Highlight) -> str:
    return f"{box.x},{box.y},{box.w},{box.h}"
