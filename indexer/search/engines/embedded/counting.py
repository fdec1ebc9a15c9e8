"""Counting facets on another core, while the search's own thread finds its results."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Final

from tantivy import Query, Searcher

from indexer.search.documents.facet_columns import column_size
from indexer.search.engines.embedded.compiler import Compiler
from indexer.search.engines.interface import Counts, FacetQuery, counts_from

_MOST_THREADS: Final = 4


class FacetCounter:
    def __init__(self) -> None:
        self._threads = ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS), "counting")

    def start(
        self, searcher: Searcher, compiler: Compiler, facet_queries: Sequence[FacetQuery]
    ) -> Iterator[Counts]:
        """Each facet query's counts, which are waited for only when they are read."""
        jobs = [
            partial(_count, searcher, compiler.query(each), names) for each, names in facet_queries
        ]
        if any(each.columns for each in facet_queries):
            # No work is taken once the program's main thread has ended, though others may go on.
            with suppress(RuntimeError):
                return map(_collect, jobs, [self._threads.submit(job) for job in jobs])
        return (job() for job in jobs)


def _collect(job: Callable[[], Counts], started: Future[Counts]) -> Counts:
    # What no counter has begun is done here, so that one search never queues behind another.
    return job() if started.cancel() else started.result()


def _count(searcher: Searcher, query: Query, columns: Sequence[str]) -> Counts:
    wanted = {name: {"terms": {"field": name, "size": column_size(name)}} for name in columns}
    return counts_from(searcher.aggregate(query, wanted)) if wanted else {}
