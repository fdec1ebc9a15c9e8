"""Load a server with many readers during ingests, and measure how cold images slow search."""

import json
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from functools import partial
from http.client import HTTPException
from itertools import count, cycle, islice
from pathlib import Path
from random import Random
from statistics import mean
from typing import Final
from urllib.parse import urlencode

from benchmarks.groups.correcting import open_to_corrections
from benchmarks.loading import load
from benchmarks.measurements import Measurements, Row, Table, at_most, mb, ms, percentile
from benchmarks.page_scans import BROADSHEET
from benchmarks.queries import Query, queries
from benchmarks.serving import Client, RefusedError, Server, serving
from benchmarks.workspace import Workspace, log
from indexer.archive import Archive
from webapp.imaging.geometry import Size, levels, tiles

_READERS: Final = 50
_SERVER_WORKERS: Final = 2
_MOST_PAGES: Final = 1000
_MOST_SEARCHES: Final = 2000
_PAUSE_SECONDS: Final = 1.0  # between a reader's steps, on average
_CORRECTORS: Final = 10  # of the readers
_MEMORY_TARGET: Final = 1.03
_MEMORY_SAMPLES: Final = 120
_SCAN: Final = Size(*BROADSHEET)


def run(workspace: Workspace) -> Measurements:
    pages = min(workspace.pages, _MOST_PAGES)
    readers = 4 if workspace.tiny else _READERS
    searches = list(islice(queries(workspace.seed), _MOST_SEARCHES))
    with workspace.scratch() as scratch:
        directory = scratch / "archive"
        load(directory, [workspace.delivery(pages)], workers=workspace.workers)
        token = open_to_corrections(directory)
        with Archive.open(directory) as archive:
            cold_pages = [
                page.id for entry in archive.issues() for page in archive.issue(entry.id).pages
            ]
        with serving(directory, _SERVER_WORKERS) as server:
            concurrent = _concurrent_open(
                server, cold_pages, readers, repeats=1 if workspace.tiny else 5
            )
            under_load = _search_under_load(
                server, cold_pages, searches[: 8 if workspace.tiny else 400], readers
            )
            ingests = _ingests(workspace, scratch, pages)
            measurements = _Soak(server, searches, workspace, token).run(readers, ingests)
    measurements.rows += [concurrent, under_load]
    return measurements


class _Soak:
    """Simulated readers, and the waits and errors that they meet."""

    def __init__(
        self, server: Server, searches: Sequence[Query], workspace: Workspace, token: str
    ) -> None:
        self._server, self._searches, self._workspace = server, searches, workspace
        self._token = token
        self._stop = threading.Event()
        self._seconds: dict[str, list[float]] = {}
        self._errors: list[str] = []

    def run(self, readers: int, ingests: Iterator[int]) -> Measurements:
        """Run the readers and the ingests for the whole soak, sampling the server's memory."""
        log(f"Soaking with {readers} readers for {self._workspace.soak_seconds:g} s")
        loaded: list[int] = []

        def ingest() -> None:
            while not self._stop.is_set():
                loaded.append(next(ingests))

        memory = []
        with _in_background(
            [ingest, *(partial(self._read, n) for n in range(readers))], self._stop
        ):
            for _ in range(_MEMORY_SAMPLES):
                time.sleep(self._workspace.soak_seconds / _MEMORY_SAMPLES)
                memory.append(self._server.anonymous_bytes())
        return self._measurements(readers, sum(loaded), memory)

    def _read(self, reader: int) -> None:
        rng = Random(f"{self._workspace.seed} {reader}")
        with closing(Client(self._server)) as client:
            while not self._stop.is_set():
                try:
                    self._visit(client, rng, reader)
                except (OSError, HTTPException, RefusedError) as error:
                    self._errors.append(repr(error))

    def _visit(self, client: Client, rng: Random, reader: int) -> None:
        """Search, then open one result's clipping, article and page, and perhaps correct it."""

        def step(name: str, *paths: str) -> bytes:
            self._stop.wait(rng.expovariate(1 / pause))
            began = time.perf_counter()
            *_, body = map(client.get, paths)
            self._seconds.setdefault(name, []).append(time.perf_counter() - began)
            return body

        pause = min(_PAUSE_SECONDS, self._workspace.soak_seconds / 20)
        on_site, by_api = (urlencode(q.parameters) for q in rng.sample(self._searches, 2))
        step("results on the site", f"/?{on_site}")
        if results := json.loads(step("results by the API", f"/api/v1/search?{by_api}"))["results"]:
            article = rng.choice(results)
            page = article["pages"][0]
            region = f"{rng.randrange(5000)},{rng.randrange(8000)},1000,320"
            step("clipping", f"/pages/{page}/clipping.jpg?region={region}&width=640")
            step("article", f"/articles/{article['id']}?{by_api}")
            step("first screen of a page", *_first_screen(page))
            if reader < _CORRECTORS:
                self._correct(client, article["id"], reader, rng)

    def _correct(self, client: Client, article_id: str, reader: int, rng: Random) -> None:
        """Save a change to one line. Each reader has different lines, so no save conflicts."""
        path = f"/api/v1/articles/{article_id}"
        current = client.get_json(f"{path}/lines")
        if lines := current["lines"][reader::_CORRECTORS]:
            edit = {"id": rng.choice(lines)["id"], "text": rng.choice(current["lines"])["text"]}
            body = {"version": current["version"], "lines": [edit]}
            began = time.perf_counter()
            client.post(f"{path}/corrections", body, self._token)
            self._seconds.setdefault("saving a line", []).append(time.perf_counter() - began)

    def _measurements(self, readers: int, loaded: int, memory: list[int]) -> Measurements:
        # Each is the mean of the four samples that end a sixth of the time.
        sixths = [mean(memory[: n * _MEMORY_SAMPLES // 6][-4:]) for n in range(1, 7)]
        steps = sum(map(len, self._seconds.values())) + len(self._errors)
        for error in self._errors[:10]:
            log(error)
        rows = [
            Row(
                f"errors, {readers} readers for {self._workspace.soak_seconds:g} s of ingests",
                "their steps",
                len(self._errors) / steps,
                at_most(0),
                f"{len(self._errors)} in {steps:,}, while {loaded:,} pages were loaded",
            ),
            Row(
                "the server's memory at the end of that time",
                "after a sixth of it",
                sixths[-1] / sixths[0],
                at_most(_MEMORY_TARGET),
                f"by sixths: {', '.join(map(mb, sixths))}",
            ),
        ]
        waits = [
            (name, f"{len(seconds):,}", *(ms(percentile(seconds, rank)) for rank in (50, 95, 100)))
            for name, seconds in sorted(self._seconds.items())
        ]
        heads = ("step", "times", "median", "95th percentile", "longest")
        return Measurements(rows, [Table("Waits during the soak", heads, waits)])


def _ingests(workspace: Workspace, scratch: Path, start: int) -> Iterator[int]:
    """Generate and load one new delivery after another, yielding each one's number of pages."""
    pages = 4 if workspace.tiny else 200
    for first in count(start, pages):
        delivery = workspace.generate(scratch / f"delivery-{first}", first, first + pages)
        yield load(scratch / "archive", [delivery]).pages


def _concurrent_open(server: Server, cold: list[str], readers: int, repeats: int) -> Row:
    """Compare the server's CPU time when many readers open a cold page at once, and when one does.

    The two are close if the page is decoded only once.
    """

    def cpu_seconds(at_once: int) -> float:
        picture = _first_screen(cold.pop())[1]
        before = server.cpu_seconds()
        with ThreadPoolExecutor(at_once) as pool:
            list(pool.map(partial(_fetch, server), [picture] * at_once))
        return server.cpu_seconds() - before

    cpu_seconds(readers)  # so that no figure pays for the first use of a library
    pairs = [(cpu_seconds(readers), cpu_seconds(1)) for _ in range(repeats)]
    many, one = map(mean, zip(*pairs, strict=True))
    work = f"the server's CPU time for {readers} readers opening one cold page"
    return Row(work, "one reader", many / one, None, f"{ms(many)} and {ms(one)}")


def _search_under_load(
    server: Server, cold: list[str], searches: Sequence[Query], readers: int
) -> Row:
    """Compare search times while readers open cold pages with those on an idle server."""
    pages, stop = cycle(cold), threading.Event()

    def open_pages() -> None:
        while not stop.is_set():
            _fetch(server, *_first_screen(next(pages)))

    third = len(searches) // 3
    with closing(Client(server)) as client:

        def times(start: int) -> list[float]:
            return [client.search(query.parameters)[0] for query in searches[start : start + third]]

        times(0)  # to warm up
        quiet = times(third)
        with _in_background([open_pages] * readers, stop):
            busy = times(2 * third)
    (median, high), (usual, usual_high) = (
        [percentile(seconds, rank) for rank in (50, 95)] for seconds in (busy, quiet)
    )
    return Row(
        f"median search while {readers} readers open cold pages without pause",
        "an idle server",
        median / usual,
        None,
        f"{ms(median)} and {ms(usual)}; 95th percentile {ms(high)} and {ms(usual_high)}",
    )


def _first_screen(page: str) -> list[str]:
    """Return the paths of a page's info.json and of the tiles that fill a laptop's screen."""
    return [f"/iiif/3/{page}/info.json"] + [
        f"/iiif/3/{page}/{x},{y},{w},{h}/{width},{height}/0/default.jpg"
        for level in reversed(levels(_SCAN))
        if _SCAN.at_level(level).height < 1200
        for (x, y, w, h), (width, height) in tiles(_SCAN, level)
    ]


def _fetch(server: Server, *paths: str) -> None:
    with closing(Client(server)) as client:
        for path in paths:
            client.get(path)


@contextmanager
def _in_background(jobs: Sequence[Callable[[], None]], stop: threading.Event) -> Iterator[None]:
    """Run each job in a thread until the block ends, and raise whatever they raised."""
    with ThreadPoolExecutor(len(jobs)) as pool:
        running = [pool.submit(job) for job in jobs]
        try:
            yield
        finally:
            stop.set()
    for job in running:
        job.result()
