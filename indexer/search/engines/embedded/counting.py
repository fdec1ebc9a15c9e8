"""Counting facets on another core, while the search's own thread finds and lights its results."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from typing import Final

from tantivy import Query, Searcher

from indexer.search.engines.embedded.queries import Compiler
from indexer.search.engines.interface import Counts, Tally, counts_from
from indexer.search.facets import column_size

_COUNTERS: Final = ThreadPoolExecutor(min(os.cpu_count() or 1, 4), "counting")


def start_counting(
    searcher: Searcher, compiler: Compiler, tallies: Sequence[Tally]
) -> Iterator[Counts]:
    """Each tally's counts, which are waited for only when they are read."""
    if not any(each.columns for each in tallies):
        return iter([{} for _ in tallies])
    jobs = [partial(_count, searcher, compiler.query(clause), names) for clause, names in tallies]
    return map(_collect, jobs, [_COUNTERS.submit(job) for job in jobs])


def _collect(job: Callable[[], Counts], started: Future[Counts]) -> Counts:
    # What no counter has begun is done here, so that one search never queues behind another.
    return job() if started.cancel() else started.result()


def _count(searcher: Searcher, query: Query, columns: Sequence[str]) -> Counts:
    wanted = {name: {"terms": {"field": name, "size": column_size(name)}} for name in columns}
    return counts_from(searcher.aggregate(query, wanted)) if wanted else {}
