"""PDFium in processes of its own: it is not thread-safe, and a bad file can hang or crash it."""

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
_AT_ONCE: Final = 4


class Pdfium:
    """One process, for one thread at a time."""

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
        """Call a method of the worker, within so much CPU time. Raises DeliveryError."""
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
        except BaseException:  # its answer would be taken for that of the next request
            self.stop()
            raise
        if cause:
            raise DeliveryError(path, cause)
        return result

    def stop(self) -> None:
        self._process.kill()
        with suppress(OSError), self._process:
            pass


_idle: list[Pdfium] = []
_turns: Final = threading.BoundedSemaphore(_AT_ONCE)


@contextmanager
def pdfium() -> Iterator[Pdfium]:
    """The process that was last used, since it may have the page open; or else a new one."""
    with _turns:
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
    while _idle:
        _idle.pop().stop()


os.register_at_fork(after_in_child=_idle.clear)
