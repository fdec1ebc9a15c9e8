"""Shows results that have the same matching passage once, and divides what is left into pages.

A page without repeats is just the search's own. Otherwise further results are read, for as long as
they keep repeating earlier ones. That block is folded, and `part` numbers the pages that its groups
fill. A negative `part` counts from the end of a block that was read backwards.
"""

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import ceil
from typing import Any, Final, NamedTuple

from flask import has_request_context, request

from indexer.archive import MAX_LIMIT, Archive, Folder, Result, SearchRequest, SearchResults
from webapp.context import text_parameter
from webapp.site.urls import blueprint, highlight_parameters, search_url, urls_by_id

MOST_FOLDED: Final = 500
# After the first page, these too are checked for repeats, to notice one that comes once a page.
_LOOK_AHEAD: Final = 40
_FEW_REPEATS: Final = 1 / 20  # the share of results below which a block is not worth reading on
# A block takes megabytes, which Python keeps afterwards. It runs one thread at a time, so more
# blocks at once would finish no sooner, and would slow every other request.
MOST_BLOCKS_AT_ONCE: Final = 3
block_turns: Final = threading.Semaphore(MOST_BLOCKS_AT_ONCE)


class Printing(NamedTuple):
    result: Result
    url: str


class ResultsPage(NamedTuple):
    """The results that one page shows, and the addresses of its neighbours, or ""."""

    results: Sequence[Result]
    printings: dict[str, list[Printing]]  # by id of a result, those folded under it, oldest first
    start: int
    previous: str
    next: str
    is_of_block: bool  # its results may not be consecutive ones

    @property
    def result_count(self) -> int:
        return len(self.results) + sum(map(len, self.printings.values()))


@blueprint.app_template_global()
def is_unfolded() -> bool:
    """Tell whether the reader has asked to see every printing as a result of its own."""
    return has_request_context() and request.args.get("fold") == "no"


@blueprint.app_url_defaults
def _carry_choice(endpoint: str, values: dict[str, Any]) -> None:
    if endpoint in ("site.home", "site.narrow") and "q" in values and is_unfolded():
        values.setdefault("fold", "no")


def results_page(archive: Archive, search: SearchRequest, page: SearchResults) -> ResultsPage:
    """Return what to show of a search, given the page of results at its cursor."""
    is_gallery = any(result.illustrations is not None for result in page.results)
    if is_unfolded() or is_gallery or not (search.query and page.results):
        return _as_searched(search, page)
    folder = Folder()
    _add_page(folder, page)
    if not search.cursor and not _has_repeats(folder):
        return _as_searched(search, page)
    with block_turns:
        return _folded_page(archive, search, page, folder)


def _folded_page(
    archive: Archive, search: SearchRequest, page: SearchResults, folder: Folder
) -> ResultsPage:
    """Read and fold the rest of the block whose first page is in `folder`, and return one part."""
    part, pages = _part_parameter(search), [page]
    for_folding = replace(search, facets=(), offers=False, mended=False, snippets_only=True)

    def read(cursor: str, limit: int) -> SearchResults:
        return archive.search(replace(for_folding, cursor=cursor, limit=limit))

    for further in _further_pages(read, page, backwards=part < 0):
        pages.append(further)
        repeats = _add_page(folder, further)
        is_near_end = further.total - further.start - len(further.results) <= _LOOK_AHEAD
        if not _has_repeats(folder) or (
            repeats < len(further.results) * _FEW_REPEATS and not is_near_end
        ):
            break
    if not _has_repeats(folder):
        return _as_searched(search, page)
    groups = folder.groups
    if part < 0:
        pages.reverse()
        groups = archive.related.fold(result for earlier in pages for result in earlier.results)
    shown = _part_of_block(search, pages, groups, part)
    return shown._replace(results=_in_full(archive, search, shown.results, page.results))


def _in_full(
    archive: Archive, search: SearchRequest, results: Sequence[Result], known: Sequence[Result]
) -> list[Result]:
    """Return results with their boxes and mends, looking up any that are not among `known`.

    One that has been withdrawn meanwhile is left out.
    """
    in_full = {result.id: result for result in known}
    if ids := tuple(result.id for result in results if result.id not in in_full):
        request = replace(search, ids=ids, cursor="", limit=len(ids), facets=(), offers=False)
        in_full |= {result.id: result for result in archive.search(request).results}
    return [in_full[result.id] for result in results if result.id in in_full]


def _add_page(folder: Folder, page: SearchResults) -> int:
    """Fold a page's results, and return how many of them repeat a passage of an earlier page."""
    earlier_groups = len(folder.groups)
    return sum(folder.add(result) < earlier_groups for result in page.results)


def _has_repeats(folder: Folder) -> bool:
    return any(len(group) > 1 for group in folder.groups)


def _as_searched(search: SearchRequest, page: SearchResults) -> ResultsPage:
    previous, following = _previous_url(search, page), _next_url(search, page)
    return ResultsPage(page.results, {}, page.start, previous, following, is_of_block=False)


def _part_parameter(search: SearchRequest) -> int:
    """Return the part that the address asks for, or else the first."""
    text = text_parameter("part")
    digits = text.removeprefix("-") if search.cursor else text
    is_number = digits.isascii() and digits.isdigit() and len(digits) <= len(str(MOST_FOLDED))
    return (int(text) if is_number else 0) or 1


def _further_pages(
    read: Callable[[str, int], SearchResults], page: SearchResults, *, backwards: bool
) -> Iterator[SearchResults]:
    """Yield the rest of the block that a page begins, or ends, as `read` gives its pages."""
    room, limit = MOST_FOLDED - len(page.results), _LOOK_AHEAD
    while (cursor := page.previous if backwards else page.next) is not None:
        if not cursor:  # so few come before that they are the search's first page
            limit = page.start
        elif room <= 0:
            return
        else:
            limit = min(limit, room)
        page = read(cursor, limit)
        if not page.results:
            return
        yield page
        room, limit = room - len(page.results), MAX_LIMIT


def _part_of_block(
    search: SearchRequest, pages: Sequence[SearchResults], groups: list[list[Result]], part: int
) -> ResultsPage:
    part_count = ceil(len(groups) / search.limit)
    index = min(part, part_count) - 1 if part > 0 else max(part_count + part, 0)
    # If more results follow, the parts are made equal, so that none is a page of one or two.
    length = len(groups) / part_count if pages[-1].next else search.limit
    start = round(index * length)
    shown = groups[start : round((index + 1) * length)]

    def part_url(other_index: int) -> str:
        number = other_index + 1 if part > 0 else other_index - part_count
        parameters = {} if number == 1 else {"part": str(number)}
        return search_url(search, path=parameters, cursor=search.cursor)

    article_url = urls_by_id("site.article", "article_id", **highlight_parameters(search))
    return ResultsPage(
        [first for first, *_ in shown],
        {
            first.id: [
                Printing(result, article_url(result.id))
                for result in sorted(others, key=lambda result: result.date)
            ]
            for first, *others in shown
            if others
        },
        pages[0].start + start,
        part_url(index - 1) if index else _previous_url(search, pages[0]),
        part_url(index + 1) if index + 1 < part_count else _next_url(search, pages[-1]),
        is_of_block=True,
    )


def _previous_url(search: SearchRequest, page: SearchResults) -> str:
    if page.previous is None:
        return ""
    return search_url(search, path={"part": "-1"} if page.previous else {}, cursor=page.previous)


def _next_url(search: SearchRequest, page: SearchResults) -> str:
    return search_url(search, cursor=page.next) if page.next else ""
