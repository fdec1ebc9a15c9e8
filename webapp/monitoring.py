"""Health checks, metrics and the access log."""

import logging
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from time import perf_counter
from typing import Any, Final
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Blueprint, Response, request
from prometheus_client import CollectorRegistry, Histogram, Metric, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.exposition import CONTENT_TYPE_PLAIN_0_0_4
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from indexer.archive import ArchiveError, UnavailableError
from webapp.context import current_archive
from webapp.responses import json_response

ROUTE: Final = "backnumber.route"
PREPARED_TILE: Final = "image.prepared_tile"

_PROCESS_REGISTRY: Final = CollectorRegistry()
_DURATIONS: Final = Histogram(
    "backnumber_request_duration_seconds",
    "Time until a response begins.",
    ("route", "status"),
    buckets=(0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10),
    registry=_PROCESS_REGISTRY,
)

access_log = logging.getLogger("webapp.access")


class Monitor:
    """WSGI middleware that times and logs each request. Every tile passes it, so it does little."""

    def __init__(self, app: WSGIApplication) -> None:
        self._app = app

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        started = perf_counter()

        def record(status: str, *rest: Any) -> Any:
            seconds = perf_counter() - started
            route = environ.get(ROUTE, "unknown")
            _durations_of(route, status).observe(seconds)
            if route != PREPARED_TILE and access_log.isEnabledFor(logging.INFO):
                _log_request(environ, route, status, seconds)
            return start_response(status, *rest)

        return self._app(environ, record)


def label_route() -> None:
    """Label the request by its view, never by its path, so that labels stay few."""
    request.environ[ROUTE] = request.endpoint or "unknown"


def request_metrics() -> CollectorRegistry:
    """Return the request metrics of all the server's processes, which share a folder of files."""
    if "PROMETHEUS_MULTIPROC_DIR" not in os.environ:
        return _PROCESS_REGISTRY
    registry = CollectorRegistry()
    MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    return registry


@cache
def _durations_of(route: str, status: str) -> Histogram:
    """Return the histogram for one route and status. It is cached, as `labels` is slow."""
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


blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
def alive() -> Response:
    """Answer that the process is alive.

    The database and the engine are not checked, since restarting the server would not mend them.
    """
    return json_response({"status": "ok"})


@blueprint.get("/readyz")
def ready() -> Response:
    """Answer 200 if both databases and the index can be read, and otherwise 503."""
    _check_ready()
    return json_response({"status": "ok"})


def _check_ready() -> None:
    """Raise an error if a reader's request would. Saves that wait do not stop anyone reading."""
    current_archive().check_ready()
    current_archive().accounts.check_ready()


@blueprint.get("/metrics")
def metrics() -> Response:
    """Return the metrics in Prometheus's text format."""
    body = generate_latest(request_metrics()) + generate_latest(_ArchiveState())
    return Response(body, content_type=CONTENT_TYPE_PLAIN_0_0_4)


class _ArchiveState(Collector):
    """Gauges of the archive, read afresh at each scrape so that every process agrees."""

    def collect(self) -> Iterator[Metric]:
        archive = current_archive()
        is_ready = False
        with suppress(UnavailableError, ArchiveError):
            yield GaugeMetricFamily(
                "backnumber_owed_issues", "Issues waiting to be indexed.", archive.pending()
            )
            _check_ready()
            is_ready = True
        yield GaugeMetricFamily(
            "backnumber_ready", "Whether the databases and the index can be read.", is_ready
        )
