"""A PostgreSQL connection that gives up on a server that has gone silent.

Such a server may still acknowledge every packet, so no setting of TCP's or its own would notice.
"""

import time
from collections.abc import Callable, Generator
from typing import Any, Final

import psycopg

_SILENT_SECONDS: Final = 4


class ImpatientConnection(psycopg.Connection[Any]):
    is_patient: Callable[[], bool] = staticmethod(lambda: False)

    def wait(self, gen: Generator[Any, Any, Any], *args: Any, **kwargs: Any) -> Any:
        return super().wait(gen if self.is_patient() else self._limited(gen), *args, **kwargs)

    def _limited(self, steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        """psycopg resumes this ten times a second, with nothing ready if nothing has come."""
        deadline = time.monotonic() + _SILENT_SECONDS
        try:
            wanted = next(steps)
            while True:
                ready = yield wanted
                if not ready and time.monotonic() > deadline:
                    self.pgconn.finish()
                    raise psycopg.OperationalError(f"it has not answered for {_SILENT_SECONDS} s")
                wanted = steps.send(ready)
        except StopIteration as end:
            return end.value
