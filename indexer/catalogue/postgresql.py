"""A PostgreSQL connection that times out when the server stops answering.

A hung server may still acknowledge every packet, so no TCP or server setting would notice.
"""

import time
from collections.abc import Callable, Generator
from typing import Any, Final

import psycopg

_SILENT_SECONDS: Final = 4


class ImpatientConnection(psycopg.Connection[Any]):
    """A connection whose statements fail after a few seconds, unless `is_patient()` is true."""

    is_patient: Callable[[], bool] = staticmethod(lambda: False)

    def wait(self, gen: Generator[Any, Any, Any], *args: Any, **kwargs: Any) -> Any:
        return super().wait(gen if self.is_patient() else self._with_deadline(gen), *args, **kwargs)

    def _with_deadline(self, steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        """Wrap a psycopg I/O generator, and close the connection if it passes the deadline.

        psycopg resumes the generator ten times a second, with `ready` empty if no data has come.
        """
        deadline = time.monotonic() + _SILENT_SECONDS
        try:
            awaited = next(steps)
            while True:
                ready = yield awaited
                if not ready and time.monotonic() > deadline:
                    self.pgconn.finish()
                    raise psycopg.OperationalError(f"it has not answered for {_SILENT_SECONDS} s")
                awaited = steps.send(ready)
        except StopIteration as end:
            return end.value
