"""Time ingest beside a bare parse, two workers beside one, and a reload beside a first load."""

import time
from collections.abc import Sequence
from pathlib import Path
from statistics import mean
from typing import Final, NamedTuple

from lxml import etree

from benchmarks.collection import PAGES_PER_ISSUE
from benchmarks.collection.corpus import CORPUS
from benchmarks.loading import Load, load
from benchmarks.measurements import Measurements, at_least, at_most, median_row, ms
from benchmarks.workspace import Workspace, alto_files, log
from indexer.archive import Archive

_MOST_PAGES: Final = 1000
# The deliveries that have ALTO, and that load with no further option.
_HOLDINGS: Final = ("bnf-spar", "czech-ndk", "danish-batch", "delpher", "halle-visual-library")


class _Round(NamedTuple):
    exact: Load  # without OCR tolerance
    tolerant: Load
    reload: Load  # of the same delivery, unchanged
    two_workers: Load
    # CPU seconds: the mean of the bare parses just before and just after that ingest.
    parse_by_exact: float
    parse_by_tolerant: float


def run(workspace: Workspace) -> Measurements:
    pages = min(workspace.pages, _MOST_PAGES)
    delivery = workspace.delivery(pages)
    workspace.warm_up()
    rounds = [_round(workspace, delivery, pages) for _ in range(workspace.rounds)]
    return Measurements(
        [
            median_row(
                "ingest's CPU time, exact tokens only",
                "a bare lxml parse",
                at_most(3),
                [(r.exact.cpu_seconds / pages, r.parse_by_exact / pages) for r in rounds],
                ms,
                "a page",
            ),
            median_row(
                "ingest's CPU time, with OCR tolerance",
                "a bare lxml parse",
                at_most(1.8),
                [(r.tolerant.cpu_seconds / pages, r.parse_by_tolerant / pages) for r in rounds],
                ms,
                "a page",
            ),
            median_row(
                "pages a second, two workers",
                "one worker",
                at_least(1.6),
                [(pages / r.two_workers.seconds, pages / r.tolerant.seconds) for r in rounds],
                "{:.1f}".format,
            ),
            median_row(
                "time of a first load",
                "loading it again unchanged",
                at_least(20),
                [(r.tolerant.seconds, r.reload.seconds) for r in rounds],
                "{:.3g} s".format,
                f"for {pages:,} pages",
            ),
        ]
    )


def run_real(workspace: Workspace) -> Measurements:
    """Time an ingest of real deliveries, without its start-up, beside a bare parse."""
    deliveries = [CORPUS, *(CORPUS.with_name("holdings") / name for name in _HOLDINGS)]
    if workspace.tiny:
        deliveries = [CORPUS / "docworks-luxembourg"]
    options, rounds = ["--allow-missing"], []
    with workspace.scratch() as scratch:
        load(scratch / "first", deliveries, *options)
        with Archive.open(scratch / "first") as archive:
            pages = (page for entry in archive.issues() for page in archive.issue(entry.id).pages)
            files = sorted({page.alto for page in pages if page.alto})
            languages = {view.article.language for view in archive.articles()}
        options += [f"--started-for={language}" for language in languages]
        for number in range(workspace.rounds):
            log("Timing an ingest of real deliveries")
            before = _time_parse(files)
            seconds = load(scratch / str(number), deliveries, *options).cpu_seconds
            rounds.append((seconds / len(files), mean([before, _time_parse(files)]) / len(files)))
    work = f"ingest's CPU time after start-up, {len(files)} real pages"
    return Measurements([median_row(work, "a bare lxml parse", at_most(2.5), rounds, ms, "a page")])


def _round(workspace: Workspace, delivery: Path, pages: int) -> _Round:
    log(f"Timing a round of ingests of {pages:,} pages")
    files = alto_files(delivery)
    with workspace.scratch() as scratch:
        parses = [_time_parse(files)]
        exact = load(scratch / "exact", [delivery], "--no-tolerant")
        parses.append(_time_parse(files))
        tolerant = load(scratch / "tolerant", [delivery])
        parses.append(_time_parse(files))
        reload = load(scratch / "tolerant", [delivery])
        two_workers = load(scratch / "paired", [delivery], workers=2)
    reloaded_pages = reload.unchanged * PAGES_PER_ISSUE
    if {exact.pages, tolerant.pages, two_workers.pages, reloaded_pages} != {pages}:
        raise RuntimeError(f"Not every ingest took in all {pages} pages.")
    return _Round(exact, tolerant, reload, two_workers, mean(parses[:2]), mean(parses[1:]))


def _time_parse(files: Sequence[Path]) -> float:
    """Return the CPU seconds that lxml takes to parse these files."""
    began = time.process_time()
    for file in files:
        etree.parse(file)
    return time.process_time() - began
