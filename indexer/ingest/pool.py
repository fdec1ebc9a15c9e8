"""Working through issues in worker processes: in order, in bounded memory, and despite a crash."""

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
    """A worker takes about as long to start as to read two issues."""
    return max(1, min(most, issues // 2))


def outcomes(
    work: Callable[[Job], Outcome],
    jobs: Iterable[Job],
    workers: int,
    *,
    on_crash: Callable[[Job], Outcome],
) -> Generator[Outcome, None, None]:
    """`on_crash` gives the outcome of a job that kills every worker that takes it."""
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
    """Take jobs from `waiting` and yield their outcomes. Gives back those that a crash cut off."""
    taken: deque[Job] = deque()
    running: deque[Future[Outcome]] = deque()
    # Forking is unsafe once the embedded engine has started its threads.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    try:
        for job in waiting:
            taken.append(job)
            with _interrupts_deferred():
                running.append(pool.submit(work, job))
            if len(running) > 2 * workers:
                yield running.popleft().result()
                taken.popleft()
        while running:
            yield running.popleft().result()
            taken.popleft()
    except BrokenProcessPool:
        return list(taken)
    finally:
        pool.shutdown(cancel_futures=True)
    return []


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """A worker that is started meanwhile inherits this, and so takes no Ctrl-C in its imports."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def collect_garbage_seldom() -> None:
    """An issue is tens of thousands of objects that are freed with it, and none is in a cycle.

    Only for Backnumber's own processes: a program that calls it keeps its own settings.
    """
    gc.set_threshold(50_000)


def _start_worker() -> None:
    collect_garbage_seldom()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    threading.Thread(target=_die_with_parent, daemon=True).start()


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
