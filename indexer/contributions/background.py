"""A server's thread that indexes readers' changes, so that no save waits for the engine."""

import logging
import threading
from typing import Final

from indexer.contributions.indexing import ChangedArticles
from indexer.ingest.indexing import index_changes

# The longer is for what a crash, an outage or another process has left in the queue.
_SECONDS_TO_GATHER, _SECONDS_BETWEEN_LOOKS = 0.2, 2

log: Final = logging.getLogger(__name__)


class BackgroundIndexer:
    def __init__(self, changed: ChangedArticles) -> None:
        self._changed = changed
        self._thread: threading.Thread | None = None
        self._starting = threading.Lock()
        self._woken, self._stopped = threading.Event(), threading.Event()

    def wake(self) -> None:
        """Starts it if need be, also in a process that was forked after it started."""
        with self._starting:
            if not (self._thread and self._thread.is_alive()):
                self._stopped.clear()
                self._thread = threading.Thread(target=self._run, name="indexer", daemon=True)
                self._thread.start()
        self._woken.set()

    def stop(self) -> None:
        with self._starting:
            self._stopped.set()
            self._woken.set()
            if self._thread:
                self._thread.join()

    def _run(self) -> None:
        last_fault = ""
        while not self._stopped.wait(_SECONDS_TO_GATHER):
            self._woken.clear()
            try:
                index_changes(self._changed)
                last_fault = ""
            except Exception as fault:  # the queue keeps them, whatever went wrong
                if str(fault) != last_fault:
                    log.warning("changes wait to be indexed", extra={"cause": repr(fault)})
                last_fault = str(fault)
            if not self._stopped.is_set():
                self._woken.wait(_SECONDS_BETWEEN_LOOKS)
