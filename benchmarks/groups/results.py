"""Time the API's results page beside the bare engine, and beside a smaller archive.

Each query goes once to each of the four (two sizes, API and bare), in a shuffled order.
"""

import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path
from random import Random
from typing import Final

from benchmarks.bare import Bare, BareTantivy, Counts
from benchmarks.measurements import Measurements, Table, at_most, median_row, ms, percentile
from benchmarks.queries import Query, queries
from benchmarks.serving import Client, serving
from benchmarks.workspace import Workspace, log
from indexer.archive import MAX_LIMIT, Archive, SearchRequest, request_from

_WARM_UPS, _TIMED = 400, 1920  # the queries run out at about 2,600
_TINY: Final = 8
_GROWTH_TARGET: Final = 3  # for a search of ten times as many pages
_RANKS: Final = {"median": 50, "95th percentile": 95}


@dataclass
class TimedArchive:
    """An archive, with each query's seconds and number of matches, by the query's number."""

    pages: int
    directory: Path
    engine: Bare
    api: dict[int, float] = field(default_factory=dict)
    bare: dict[int, float] = field(default_factory=dict)
    totals: dict[int, int] = field(default_factory=dict)


def run(workspace: Workspace) -> Measurements:
    archives = []
    for pages in (workspace.fewer_pages, workspace.pages):
        directory = Path(workspace.archive(pages).directory)
        archives.append(TimedArchive(pages, directory, BareTantivy(directory)))
    return compare("embedded", archives, workspace)


def compare(
    engine: str, archives: Sequence[TimedArchive], workspace: Workspace, most: float = 2
) -> Measurements:
    """Time the last archive beside its bare engine, and beside any smaller archive before it.

    `most` is the target for the ratio to the bare engine.
    """
    log(f"Timing results pages: {engine}")
    warm_ups, count = (1, _TINY) if workspace.tiny else (_WARM_UPS, _TIMED)
    # The queries that only warm up get negative numbers.
    numbered_queries = dict(enumerate(islice(queries(workspace.seed), warm_ups + count), -warm_ups))
    _ask_all(numbered_queries, archives, Random(workspace.seed))
    *smaller, large = archives
    # The rounds share the queries, since a query asked again could be answered from a cache.
    size = count // workspace.rounds
    rounds = [range(n * size, (n + 1) * size) for n in range(workspace.rounds)]

    def by_round(seconds: dict[int, float], rank: int) -> list[float]:
        return [percentile((seconds[n] for n in numbers), rank) for numbers in rounds]

    peers = [("the bare engine", most, large.bare)]
    peers += [(f"{small.pages:,} pages", _GROWTH_TARGET, small.api) for small in smaller]
    rows = []
    for beside, bound, peer_seconds in peers:
        for name, rank in _RANKS.items():
            work = f"results page, {engine}, {large.pages:,} pages, {name}"
            pairs = zip(by_round(large.api, rank), by_round(peer_seconds, rank), strict=True)
            rows.append(median_row(work, beside, at_most(bound), pairs, ms))
    kinds: dict[str, list[int]] = {}
    for n in range(count):
        kinds.setdefault(numbered_queries[n].kind, []).append(n)
    return Measurements(rows, [_by_kind(engine, kinds, archives[::-1])])


def _ask_all(
    numbered_queries: dict[int, Query], archives: Sequence[TimedArchive], rng: Random
) -> None:
    """Time every query on each archive's API and bare engine, and check that the two agree."""
    with ExitStack() as running:
        connections = []
        for timed in archives:
            server = running.enter_context(serving(timed.directory, workers=1))
            client = running.enter_context(closing(Client(server)))
            connections.append(
                (timed, client, running.enter_context(Archive.open(timed.directory)))
            )
        for n, query in numbered_queries.items():
            answers: dict[int, set[Counts]] = {}
            turns: list[Callable[[], None]] = []
            for timed, client, archive in connections:
                parameters = query.parameters | {"cursor": _cursor(archive, query)}
                counts = answers[timed.pages] = set()
                turns += (
                    partial(_ask_api, timed, n, client, parameters, counts),
                    partial(_ask_bare, timed, n, _request(parameters), counts),
                )
            rng.shuffle(turns)
            for turn in turns:
                turn()
            if any(len(counts) != 1 for counts in answers.values()):
                raise RuntimeError(f"The API and the bare engine differ on {query}: {answers}")


def _ask_api(
    timed: TimedArchive,
    n: int,
    client: Client,
    parameters: dict[str, str],
    answers: set[Counts],
) -> None:
    timed.api[n], page = client.search(parameters)
    timed.totals[n] = page["total"]
    facets = page["facets"]
    counted = (sum(value["count"] for value in facets[name]) for name in ("category", "decade"))
    answers.add(Counts(page["total"], len(page["results"]), *counted))


def _ask_bare(timed: TimedArchive, n: int, request: SearchRequest, answers: set[Counts]) -> None:
    ask = timed.engine.prepare(request)
    began = time.perf_counter()
    reply = ask()
    timed.bare[n] = time.perf_counter() - began
    answers.add(reply.counts())


def _cursor(archive: Archive, query: Query) -> str:
    """Return the cursor of a deep page.

    It is found in this process, so that the server sees the query only once.
    """
    cursor = ""
    for _ in range(query.skip // MAX_LIMIT):
        parameters = query.parameters | {"limit": str(MAX_LIMIT), "cursor": cursor}
        following = archive.search(_request(parameters)).next
        if following is None:
            break
        cursor = following
    return cursor


def _request(parameters: dict[str, str]) -> SearchRequest:
    return request_from({name: [value] for name, value in parameters.items()})


def _by_kind(engine: str, kinds: dict[str, list[int]], archives: Sequence[TimedArchive]) -> Table:
    """Return a table of the median times for each kind of query."""
    heads = [f"{side}, {archive.pages:,} pages" for archive in archives for side in ("API", "bare")]
    columns = [column for timed in archives for column in (timed.api, timed.bare)]
    rows = [
        (
            kind,
            f"{percentile((archives[0].totals[n] for n in numbers), 50):,.0f}",
            *(ms(percentile((column[n] for n in numbers), 50)) for column in columns),
        )
        for kind, numbers in kinds.items()
    ]
    return Table(f"Medians by kind of query: {engine}", ("query", "matches", *heads), rows)
