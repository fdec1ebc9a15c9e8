"""Time browsing, `status` and a small ingest with 2,000 papers, beside the same with 20."""

import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from typing import Final, NamedTuple

from benchmarks.collection import PAGES_PER_ISSUE
from benchmarks.loading import CHECKOUT, load
from benchmarks.many_papers import Shape, fill, paper
from benchmarks.measurements import Measurements, at_most, median_row, ms
from benchmarks.serving import Client, serving
from benchmarks.workspace import Workspace, log
from indexer.archive import Archive
from indexer.catalogue import holdings
from indexer.stores import Stores

_PAPERS: Final = (2000, 20)
_ISSUES_PER_PAPER: Final = 100
_REQUESTS: Final = 21  # of each address in a round


class _Timed(NamedTuple):
    seconds: float
    output_bytes: int


def run(workspace: Workspace) -> Measurements:
    sizes, issues = ((4, 2), 2) if workspace.tiny else (_PAPERS, _ISSUES_PER_PAPER)
    archives = [_archive(workspace, Shape(size, issues, 1, tolerant=False)) for size in sizes]
    rows = []

    def compare(work: str, sides: Sequence[Callable[[], _Timed]], *, is_listing: bool) -> None:
        """Time both sides and add a row. A listing's time may grow as much as its output does."""
        log(f"Timing {work}")
        rounds = [[side() for side in sides] for _ in range(workspace.rounds)]
        many, few = rounds[0]
        target = at_most(max(2, round(many.output_bytes / few.output_bytes)) if is_listing else 2)
        pairs = [(large.seconds, small.seconds) for large, small in rounds]
        row = median_row(f"{work}, {sizes[0]:,} papers", f"{sizes[1]} papers", target, pairs, ms)
        rows.append(row)

    with ExitStack() as cleanup:
        clients = [cleanup.enter_context(_client(archive)) for archive in archives]
        for_readers, listings = _addresses(archives[1])
        times = 1 if workspace.tiny else _REQUESTS
        for work, address in (for_readers | listings).items():
            sides = [partial(_time_requests, client, address, times) for client in clients]
            compare(work, sides, is_listing=work in listings)
        stores = [cleanup.enter_context(closing(Stores(archive))) for archive in archives]
        sides = [
            partial(_time_requests, client, "/", times, partial(_recount, archive_stores))
            for client, archive_stores in zip(clients, stores, strict=True)
        ]
        compare("home, just after each change to a paper", sides, is_listing=False)
    for options in (["--quick"], []):
        sides = [partial(_time_status, archive, options) for archive in archives]
        compare(" ".join(["status", *options]), sides, is_listing=True)
    workspace.warm_up()
    sides = [partial(_one_more_issue, archive, workspace) for archive in archives]
    compare("an ingest of one more issue", sides, is_listing=False)
    return Measurements(rows)


def _archive(workspace: Workspace, shape: Shape) -> Path:
    """Return the folder of a cached archive of this shape, building it if needed."""
    home = workspace.cached(f"papers-{shape.papers}")
    if not (done := home / "done").exists():
        shutil.rmtree(home, ignore_errors=True)
        Archive.create(home).close()
        fill(home, shape, workspace)
        done.touch()
    return home


def _addresses(directory: Path) -> tuple[dict[str, str], dict[str, str]]:
    """Return the addresses to time, by name: pages for readers, and listings for programs.

    They name the first paper, which both archives have.
    """
    first = paper(0)
    with Archive.open(directory) as archive:
        year = min(archive.years(first.id))
    for_readers = {
        "home": "/",
        "/papers": "/papers",
        "/papers, finding one": f"/papers?find={first.place}+Gazette",
        "a paper's calendar": f"/papers/{first.id}/{year}",
    }
    listings = {
        "the sitemap index": "/sitemap.xml",
        "the papers' sitemap": "/sitemap-papers.xml",
        "a year's sitemap": f"/sitemap-{year}-1-{first.id}.xml",
        "the IIIF collection of all papers": "/iiif/collection",
        "a paper's IIIF collection": f"/iiif/papers/{first.id}/collection",
    }
    return for_readers, listings


@contextmanager
def _client(directory: Path) -> Iterator[Client]:
    with serving(directory, workers=1) as server, closing(Client(server)) as client:
        yield client


def _time_requests(
    client: Client, address: str, times: int, before: Callable[[], None] = lambda: None
) -> _Timed:
    """Return the median time of `times` requests, calling `before` ahead of each."""
    size, seconds = len(client.get(address)), []
    for _ in range(times):
        before()
        seconds.append(client.seconds(address))
    return _Timed(median(seconds), size)


def _recount(stores: Stores) -> None:
    """Update a paper's holdings, as a running ingest does with each issue that it stores."""
    with stores.database.writing() as db:
        holdings.recount(db, paper(0).id)


def _time_status(directory: Path, options: Sequence[str]) -> _Timed:
    command = [sys.executable, "-m", "backnumber", "status", *options, "--archive", str(directory)]
    began = time.perf_counter()
    printed = subprocess.check_output(command, cwd=CHECKOUT)
    return _Timed(time.perf_counter() - began, len(printed))


def _one_more_issue(directory: Path, workspace: Workspace) -> _Timed:
    """Time the ingest of one issue, and remove it so that the cached archive stays as it was."""
    delivery = workspace.delivery(PAGES_PER_ISSUE)
    loaded = load(directory, [delivery])
    with Archive.open(directory) as archive:
        archive.remove(str(delivery))
    return _Timed(loaded.seconds, loaded.pages)
