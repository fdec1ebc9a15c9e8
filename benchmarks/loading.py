"""One `backnumber ingest`, timed in its own process, so that it starts cold and alone."""

import io
import json
import resource
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Final

import click
import numpy as np
import psutil

from backnumber.cli import main
from indexer.archive import Archive
from indexer.search.tolerance import Passage, guess_issue

CHECKOUT: Final = Path(__file__).resolve().parents[1]

_SAMPLE_SECONDS: Final = 0.1
_STARTED: Final = "--started-for="


@dataclass(frozen=True)
class Load:
    """From opening the archive to closing it, which waits for the index's merges."""

    seconds: float
    cpu_seconds: float  # of every thread and every worker
    peak_anonymous_bytes: int  # of the largest process
    pages: int
    articles: int
    words: int
    unchanged: int  # issues


def load(archive: Path, deliveries: Sequence[Path], *options: str, workers: int = 1) -> Load:
    """`options` are the command's own, or `--no-tolerant`, or `--started-for=LANGUAGE`.

    With that, start-up is left out: the imports, the empty archive and those languages' tables.
    """
    command = [sys.executable, "-m", "benchmarks.loading", *map(str, deliveries), *options]
    command += ["--archive", str(archive), "--workers", str(workers)]
    peak = 0
    with subprocess.Popen(command, cwd=CHECKOUT, stdout=subprocess.PIPE) as process:
        while process.poll() is None:
            peak = max(peak, *anonymous_memory(process.pid))
            with suppress(subprocess.TimeoutExpired):
                process.wait(_SAMPLE_SECONDS)
        printed, _ = process.communicate()
    if process.returncode:
        raise RuntimeError(f"The ingest into {archive} failed.")
    return Load(**json.loads(printed), peak_anonymous_bytes=peak)


def anonymous_memory(pid: int) -> list[int]:
    """The resident bytes of a process and of each descendant, without mapped files.

    The kernel takes back the pages of a mapped file when it needs them, so they are no cost.
    """
    sizes = [0]
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        for process in parent, *parent.children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                used = process.memory_info()
                sizes.append(used.rss - used.shared)  # Linux's RssAnon
    return sizes


def _cpu_seconds() -> float:
    workers = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + workers.ru_utime + workers.ru_stime


def _start_up(archive: Path, languages: Sequence[str]) -> None:
    with TemporaryDirectory() as scratch, Archive.create(scratch) as other:
        other.ingest([CHECKOUT / "sample_data"], allow_missing=True)
    Archive.create(archive).close()
    for language in languages:
        guess_issue([Passage(["word"], np.zeros(1, np.uint8), np.zeros(1, np.bool_), language)])


def _time_command(arguments: list[str]) -> dict[str, float]:
    # The command hands its options on to Archive.ingest, and has none of its own for this one.
    ingest = main.get_command(click.Context(main), "ingest")
    assert ingest
    ingest.params.append(click.Option(["--tolerant/--no-tolerant"], default=True))
    if languages := [each.partition("=")[2] for each in arguments if each.startswith(_STARTED)]:
        arguments = [each for each in arguments if not each.startswith(_STARTED)]
        _start_up(Path(arguments[arguments.index("--archive") + 1]), languages)
    began, cpu_before = time.perf_counter(), _cpu_seconds()
    with redirect_stdout(io.StringIO()) as printed:
        main(["ingest", "--json", *arguments], standalone_mode=False)
    report = json.loads(printed.getvalue())
    return {
        "seconds": time.perf_counter() - began,
        "cpu_seconds": _cpu_seconds() - cpu_before,
        "pages": report["pages"],
        "articles": sum(report["categories"].values()),
        "words": sum(report["words"].values()),
        "unchanged": report["issues"]["unchanged"],
    }


if __name__ == "__main__":
    print(json.dumps(_time_command(sys.argv[1:])))
