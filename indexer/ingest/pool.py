"""Run jobs in worker processes: in order, in bounded memory, and surviving a worker's crash."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Final, TypeVar

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")

CRASH: Final = "killed a worker twice; the machine may be short of memory"


def workers_for(issues: int, most: int) -> int:
    """Return how many workers to start, up to `most`. Starting one costs about two issues."""
    return max(1, min(most, issues // 2))


def outcomes(
    work: Callable[[Job], Outcome],
    jobs: Iterable[Job],
    workers: int,
    *,
    on_crash: Callable[[Job], Outcome],
) -> Generator[Outcome, None, None]:
    """Yield `work(job)` for each job, in order. With one worker, run it in this process.

    A job that kills its worker is retried alone. If it kills that one too, `on_crash(job)` is
    yielded.
    """
    if workers == 1:
        yield from map(work, jobs)
        return
    waiting = iter(jobs)
    while suspects := (yield from _until_a_crash(work, waiting, workers)):
        # Any job that was under way may have killed the worker, so each is tried alone.
        for suspect in suspects:
            if (yield from _until_a_crash(work, iter([suspect]), 1)):
                yield on_crash(suspect)


def _until_a_crash(
    work: Callable[[Job], Outcome], waiting: Iterator[Job], workers: int
) -> Generator[Outcome, None, list[Job]]:
    """Yield the outcomes of jobs from `waiting`, until they run out or a worker dies.

    Returns the jobs that were unfinished when the worker died, or an empty list.
    """
    unfinished: deque[Job] = deque()
    running: deque[Future[Outcome]] = deque()
    # Forking is unsafe once the embedded engine has started its threads.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    try:
        for job in waiting:
            unfinished.append(job)
            with _interrupts_deferred():
                running.append(pool.submit(work, job))
            if len(running) > 2 * workers:
                yield running.popleft().result()
                unfinished.popleft()
        while running:
            yield running.popleft().result()
            unfinished.popleft()
    except BrokenProcessPool:
        return list(unfinished)
    finally:
        pool.shutdown(cancel_futures=True)
    return []


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Block Ctrl-C. A worker started meanwhile inherits the block, so its imports are safe."""
    old_mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, old_mask)


def collect_garbage_seldom() -> None:
    """Make the cycle collector run rarely in this process.

    An issue is tens of thousands of objects with no cycles, so collecting only wastes time. Call
    this only in Backnumber's own processes: a program that uses the library keeps its settings.
    """
    gc.set_threshold(50_000)


def _start_worker() -> None:
    collect_garbage_seldom()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    threading.Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    """Wait for the parent process to end, and then exit, so that no worker is orphaned."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
