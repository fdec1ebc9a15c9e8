"""What a tantivy search collects: one page of results, and the counts of its facets.

A page's order must not depend on how the index was loaded. Tantivy can skip to an offset but not
to a sort key, and leaves ties in the order of its segments. So take a window around where the
cursor was, put it in order, and find its key in it. If the index has changed so much that the
window does not hold the page, take a wider one.
"""

import os
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from operator import itemgetter
from typing import Any, NamedTuple

from tantivy import DocAddress, Order, Query, Searcher

from indexer.search.documents.facet_columns import SHARD_ENTRIES, PartialEntries, column_size
from indexer.search.engines.embedded.compiler import Compiler
from indexer.search.engines.interface import (
    Counts,
    EngineHit,
    EngineResults,
    SearchPlan,
    counts_from,
)
from indexer.search.query.cursors import SortKey
from indexer.search.query.proximity import TooWideError, time_budget
from indexer.search.request import Sort

_MARGIN = 8
_WIDENING = 8
_MOST_THREADS = 4
_FACETS_SHARE = 0.25  # of the time that a proximity phrase may take
_RANK = itemgetter(0, 1)
# A hit's score or order, signed so that the first is the least; its key; and its address.
_Ranked = tuple[float, int, DocAddress]


class _Window(NamedTuple):
    total: int
    found: list[_Ranked]
    is_first: bool
    is_last: bool


def find_page(searcher: Searcher, query: Query, plan: SearchPlan) -> EngineResults:
    """The results, as yet without their facet counts."""
    cursor, limit = plan.cursor, plan.limit
    backwards = bool(cursor and cursor.backwards)
    start = min(cursor.start, searcher.num_docs) - limit * backwards if cursor else 0
    margin = _MARGIN
    while True:
        window = _window(searcher, query, plan.sort, max(start - margin, 0), start + limit + margin)
        found = window.found
        boundary = _boundary(found, plan)
        before, after = found[:boundary], found[boundary:]
        if backwards:
            ahead, ends, is_placed = before[::-1], window.is_first, after or window.is_last
        else:
            ahead, ends, is_placed = after, window.is_last, before or window.is_first
        if is_placed and (ends or len(ahead) > limit):
            sign = _sign(plan.sort)
            rows = [
                EngineHit(SortKey(sign * rank, key), searcher.doc(address)["packed"][0])
                for rank, key, address in ahead[:limit]
            ]
            return EngineResults(window.total, rows, len(ahead) > limit)
        margin *= _WIDENING


def _window(searcher: Searcher, query: Query, sort: Sort, start: int, stop: int) -> _Window:
    result: Any
    if sort is Sort.RELEVANCE:
        result = searcher.search(query, stop - start, offset=start, weight_by_field="weight")
    else:
        order = Order.Asc if sort is Sort.OLDEST else Order.Desc
        result = searcher.search(query, stop - start, True, "order", start, order)
    hits = result.hits
    is_first, is_last = start == 0, stop >= result.count
    # The ties at a cut edge may go on beyond it.
    if hits and not is_first:
        hits = [hit for hit in hits if hit[0] != hits[0][0]]
    if hits and not is_last:
        hits = [hit for hit in hits if hit[0] != hits[-1][0]]
    keys: list[Any] = searcher.fast_field_values("key", [address for _, address in hits])
    sign = _sign(sort)
    found = [(sign * value, key, at) for (value, at), key in zip(hits, keys, strict=True)]
    found.sort(key=_RANK)
    return _Window(result.count, found, is_first, is_last)


def _boundary(found: list[_Ranked], plan: SearchPlan) -> int:
    if plan.cursor is None:
        return 0
    value, key = plan.cursor.sort_key
    # Loading more articles shifts every score a little, so go by the article's score of today.
    rank = next((rank for rank, own, _ in found if own == key), _sign(plan.sort) * value)
    bisect = bisect_left if plan.cursor.backwards else bisect_right
    return bisect(found, (rank, key), key=_RANK)


def _sign(sort: Sort) -> int:
    return 1 if sort is Sort.OLDEST else -1


class FacetCounter:
    """Counts facets on another core, while the search's own thread finds its results."""

    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS), "counting")

    def start(
        self, searcher: Searcher, compiler: Compiler, plan: SearchPlan, found: Query
    ) -> Iterator[Counts]:
        """The plan's counts, which are waited for only when they are read."""
        jobs = [partial(_count, searcher, found, plan.columns)]
        with time_budget(_FACETS_SHARE):
            for clause, columns in plan.facet_queries:
                try:
                    jobs.append(partial(_count, searcher, compiler.query(clause), columns))
                except TooWideError:  # without its filter; so count the chosen values alone
                    jobs.append(partial(_count, searcher, found, columns, is_whole=False))
        if plan.columns or plan.facet_queries:
            # No work is taken once the program's main thread has ended, though others may go on.
            with suppress(RuntimeError):
                return map(_collect, jobs, [self._threads.submit(job) for job in jobs])
        return (job() for job in jobs)


def _collect(job: Callable[[], Counts], started: Future[Counts]) -> Counts:
    # What no counter has begun is done here, so that one search never queues behind another.
    return job() if started.cancel() else started.result()


def _count(
    searcher: Searcher, query: Query, columns: Sequence[str], *, is_whole: bool = True
) -> Counts:
    wanted = {
        name: {"terms": {"field": name, "size": column_size(name), "segment_size": SHARD_ENTRIES}}
        for name in columns
    }
    counts = counts_from(searcher.aggregate(query, wanted)) if wanted else {}
    return counts if is_whole else {name: PartialEntries(each) for name, each in counts.items()}
