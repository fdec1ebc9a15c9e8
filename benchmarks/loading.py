"""One ingest, timed in a process of its own, so that it starts cold and its memory is its own."""

import json
import resource
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Final

from indexer.archive import Archive

CHECKOUT: Final = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Load:
    """From opening the archive to closing it, which waits for the index's merges."""

    seconds: float
    cpu_seconds: float  # of every thread and every worker
    peak_bytes: int  # resident, in the largest process
    peak_heap_bytes: int  # of the main process, less the files that it has mapped
    pages: int
    articles: int
    words: int
    unchanged: int  # issues


def load(archive: Path, deliveries: Sequence[Path], **options: Any) -> Load:
    job = json.dumps([str(archive), list(map(str, deliveries)), options])
    command = [sys.executable, "-m", "benchmarks.loading", job]
    done = subprocess.run(command, cwd=CHECKOUT, check=True, stdout=subprocess.PIPE)
    return Load(**json.loads(done.stdout))


def _children_cpu_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def _load_here(directory: str, deliveries: list[str], options: dict[str, Any]) -> Load:
    heap = [_memory("RssAnon")]
    threading.Thread(target=_watch_heap, args=(heap,), daemon=True).start()
    began, cpu_before = time.perf_counter(), time.process_time() + _children_cpu_seconds()
    with Archive.create(directory) as archive:
        report = archive.ingest(deliveries, **options)
    if not report.succeeded:
        raise RuntimeError(f"The ingest failed: {report.index_fault or report.refused[0]}")
    largest_worker = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024
    return Load(
        seconds=time.perf_counter() - began,
        cpu_seconds=time.process_time() + _children_cpu_seconds() - cpu_before,
        # This process's own ru_maxrss would start from its parent's.
        peak_bytes=max(_memory("VmHWM"), largest_worker),
        peak_heap_bytes=max(heap),
        pages=report.pages,
        articles=report.categories.total(),
        words=report.words.total(),
        unchanged=report.unchanged,
    )


def _watch_heap(samples: list[int]) -> None:
    while True:
        time.sleep(0.25)
        samples.append(_memory("RssAnon"))


def _memory(name: str) -> int:
    status = Path("/proc/self/status").read_text()
    return int(status.partition(f"{name}:")[2].split()[0]) * 1024


if __name__ == "__main__":
    print(json.dumps(asdict(_load_here(*json.loads(sys.argv[1])))))
