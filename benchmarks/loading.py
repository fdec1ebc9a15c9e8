"""Time `backnumber ingest` in a new process, so that no cache of an earlier load helps it."""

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
_STARTED_FOR: Final = "--started-for="


@dataclass(frozen=True)
class Load:
    """What one ingest cost, from opening the archive to closing it after the index's merges."""

    seconds: float
    cpu_seconds: float  # of every thread and every worker
    peak_anonymous_bytes: int  # of the largest process
    pages: int
    articles: int
    words: int
    unchanged: int  # issues


def load(archive: Path, deliveries: Sequence[Path], *options: str, workers: int = 1) -> Load:
    """Run an ingest in a new process, and return its time, memory and counts.

    `options` are those of `backnumber ingest`, `--no-tolerant`, or `--started-for=LANGUAGE`. The
    last leaves start-up out of the time: the imports, the empty archive and that language's word
    tables.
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
    """Return the resident bytes of a process and of each descendant, without mapped files.

    Mapped files are left out because the kernel takes their pages back when it needs them.
    """
    sizes = [0]
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        for process in parent, *parent.children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                memory = process.memory_info()
                sizes.append(memory.rss - memory.shared)  # Linux's RssAnon
    return sizes


def _cpu_seconds() -> float:
    workers = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + workers.ru_utime + workers.ru_stime


def _start_up(archive: Path, languages: Sequence[str]) -> None:
    """Do an ingest's one-time work: import its code, make the archive and load the word tables."""
    with TemporaryDirectory() as scratch, Archive.create(scratch) as sample_archive:
        sample_archive.ingest([CHECKOUT / "sample_data"], allow_missing=True)
    Archive.create(archive).close()
    for language in languages:
        guess_issue([Passage(["word"], np.zeros(1, np.uint8), np.zeros(1, np.bool_), language)])


def _time_command(arguments: list[str]) -> dict[str, float]:
    """Run the ingest in this process, and return the fields of a `Load`, except its memory."""
    # The command has no option for tolerance, but passes any option on to Archive.ingest.
    ingest = main.get_command(click.Context(main), "ingest")
    assert ingest
    ingest.params.append(click.Option(["--tolerant/--no-tolerant"], default=True))
    if languages := [
        argument.partition("=")[2] for argument in arguments if argument.startswith(_STARTED_FOR)
    ]:
        arguments = [argument for argument in arguments if not argument.startswith(_STARTED_FOR)]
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
