"""Counts, times and logs requests."""

import logging
import os
from collections.abc import Iterable
from functools import cache
from time import perf_counter
from typing import Any, Final
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import request
from prometheus_client import CollectorRegistry, Histogram
from prometheus_client.multiprocess import MultiProcessCollector

ROUTE: Final = "backnumber.route"
PREPARED_TILE: Final = "image.prepared_tile"

_THIS_PROCESS: Final = CollectorRegistry()
_DURATIONS: Final = Histogram(
    "backnumber_request_duration_seconds",
    "Time until a response begins.",
    ("route", "status"),
    buckets=(0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10),
    registry=_THIS_PROCESS,
)

access_log = logging.getLogger("webapp.access")


class Monitor:
    """WSGI middleware. It is on the path of every tile, so it does very little."""

    def __init__(self, app: WSGIApplication) -> None:
        self._app = app

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        started = perf_counter()

        def record(status: str, *rest: Any) -> Any:
            seconds = perf_counter() - started
            route = environ.get(ROUTE, "unknown")
            _series(route, status).observe(seconds)
            if route != PREPARED_TILE and access_log.isEnabledFor(logging.INFO):
                _log_request(environ, route, status, seconds)
            return start_response(status, *rest)

        return self._app(environ, record)


def note_route() -> None:
    """Label the request by its view, never by its path, so that labels stay few."""
    request.environ[ROUTE] = request.endpoint or "unknown"


def request_metrics() -> CollectorRegistry:
    """Those of all the server's processes, which each keep a file in one shared folder."""
    if "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
        return _THIS_PROCESS
    registry = CollectorRegistry()
    MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return registry


@cache
def _series(route: str, status: str) -> Histogram:
    return _DURATIONS.labels(route, status[:3])


def _log_request(environ: WSGIEnvironment, route: str, status: str, seconds: float) -> None:
    # The query string is left out: what a reader looks for is their own affair.
    fields = {
        "method": environ["REQUEST_METHOD"],
        "path": environ["PATH_INFO"],
        "route": route,
        "status": int(status[:3]),
        "milliseconds": round(seconds * 1000, 1),
        "client": environ.get("REMOTE_ADDR", ""),
    }
    access_log.info("request", extra=fields)
