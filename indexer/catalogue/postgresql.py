"""A PostgreSQL connection that times out when the server stops answering.

A hung server may still acknowledge every packet, so no TCP or server setting would notice.
"""

import math
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any, Final

import psycopg

_CANCEL_SECONDS: Final = 0.5


class ImpatientConnection(psycopg.Connection[Any]):
    """A connection whose statements fail if they get no answer in `seconds_allowed()`."""

    seconds_allowed: Callable[[], float] = staticmethod(lambda: math.inf)

    def wait(self, gen: Generator[Any, Any, Any], *args: Any, **kwargs: Any) -> Any:
        return super().wait(self._with_deadline(gen), *args, **kwargs)

    def _with_deadline(self, steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        """Wrap a psycopg I/O generator, and close the connection if it passes the deadline.

        psycopg resumes the generator ten times a second, with `ready` empty if no data has come.
        """
        seconds = self.seconds_allowed()
        deadline = time.monotonic() + seconds
        try:
            awaited = next(steps)
            while True:
                ready = yield awaited
                if not ready and time.monotonic() > deadline:
                    self._abandon()
                    raise psycopg.OperationalError(f"the server has not answered for {seconds:g} s")
                awaited = steps.send(ready)
        except StopIteration as end:
            return end.value

    def _abandon(self) -> None:
        """Cancel the statement and close the connection.

        A server process that waits for a lock does not notice that its client has gone, and would
        go on counting against `max_connections`.
        """
        if psycopg.capabilities.has_cancel_safe():  # an older libpq cancels with no time limit
            with suppress(psycopg.Error):
                self.cancel_safe(timeout=_CANCEL_SECONDS)
        self.pgconn.finish()
