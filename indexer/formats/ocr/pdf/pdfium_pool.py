"""A pool of worker processes that run PDFium.

PDFium runs apart because it is not thread-safe, and because a bad file can hang or crash it.
"""

import atexit
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, Final

from indexer.errors import DeliveryError

_PROGRAM: Final = Path(__file__).with_name("pdfium_worker.py")
_MOST_WORKERS: Final = 4


class Pdfium:
    """One worker process. Only one thread may use it at a time."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", _PROGRAM],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def ask(self, method: str, path: Path, *arguments: object, seconds: float) -> Any:
        """Call a method of the worker's `_OpenFile`, and return its result.

        Raises DeliveryError if the call fails, or takes more than `seconds` of CPU time.
        """
        process = self._process
        assert process.stdin and process.stdout
        try:
            pickle.dump((seconds, method, os.fspath(path), arguments), process.stdin)
            process.stdin.flush()
            cause, result = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.stop()
            cause = "the PDF is damaged: it crashed the program that reads it"
            if -process.returncode in (signal.SIGPROF, signal.SIGALRM):
                cause = f"the PDF is over the limit of {seconds:g} seconds for one page"
        except BaseException:  # or the unread answer would be taken for the next request's
            self.stop()
            raise
        if cause:
            raise DeliveryError(path, cause)
        return result

    def stop(self) -> None:
        """Kill the process, close its pipes and wait for it to end."""
        self._process.kill()
        with suppress(OSError), self._process:
            pass


_idle: list[Pdfium] = []
_slots: Final = threading.BoundedSemaphore(_MOST_WORKERS)


@contextmanager
def pdfium() -> Iterator[Pdfium]:
    """Borrow a worker, waiting if all are busy and starting one if none is idle.

    The most recently used worker is preferred, since it may still have the page open.
    """
    with _slots:
        try:
            while not (process := _idle.pop()).is_running:
                process.stop()
        except IndexError:
            process = Pdfium()
        try:
            yield process
        finally:
            _idle.append(process)


@atexit.register
def stop_idle() -> None:
    """Stop every worker that is not in use."""
    while _idle:
        _idle.pop().stop()


os.register_at_fork(after_in_child=_idle.clear)
