"""Connect to an Elasticsearch cluster, and turn its client's errors into messages of ours."""

import os
import ssl
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

from elasticsearch import ApiError, Elasticsearch, SSLError, TransportError
from elasticsearch.serializer import JsonSerializer
from msgspec import json

from indexer.errors import ArchiveError, UnavailableError

SEARCH_SECONDS = 15
WRITE_SECONDS = 120
_PREFIX = "BACKNUMBER_ELASTICSEARCH_"
_CONNECTIONS = 32


class _Serializer(JsonSerializer):
    """The client's JSON serializer, made faster with msgspec."""

    def json_dumps(self, data: Any) -> bytes:
        return json.encode(data)

    def json_loads(self, data: bytes) -> Any:
        return json.decode(data)


def setting(name: str) -> str:
    """Return the environment variable BACKNUMBER_ELASTICSEARCH_<name>, or ""."""
    return os.environ.get(_PREFIX + name, "")


def number_setting(name: str, least: int) -> int | None:
    """Return a setting that must be a whole number of at least `least`, or None if it is unset."""
    value = setting(name)
    if value and not (value.isdecimal() and int(value) >= least):
        raise ArchiveError(f"{_PREFIX}{name} must be a whole number, {least} or more.")
    return int(value) if value else None


def connect(nodes: Sequence[str]) -> Elasticsearch:
    """Return a client for these nodes, with the credentials and certificate in the environment."""
    options: dict[str, Any] = {}
    if setting("API_KEY"):
        options["api_key"] = setting("API_KEY")
    elif setting("USERNAME") or setting("PASSWORD"):
        options["basic_auth"] = (setting("USERNAME") or "elastic", setting("PASSWORD"))
    if setting("CA_FILE") and nodes[0].startswith("https"):
        try:
            options["ssl_context"] = ssl.create_default_context(cafile=setting("CA_FILE"))
        except OSError as error:
            raise ArchiveError(f"{_PREFIX}CA_FILE, {setting('CA_FILE')}: {error}") from None
    try:
        return Elasticsearch(
            [_with_port(node) for node in nodes],
            serializer=_Serializer(),
            request_timeout=SEARCH_SECONDS,
            # One try at each node, and one for a connection that was stale.
            max_retries=len(nodes),
            retry_on_status=(502, 503, 504),
            retry_on_timeout=len(nodes) > 1,
            connections_per_node=_CONNECTIONS,
            **options,
        )
    except ValueError as error:
        raise ArchiveError(f"Elasticsearch's address cannot be used: {error}") from None


@contextmanager
def translated_errors() -> Iterator[None]:
    """Turn the client's errors into ours. Readers may see these, so they name no address."""
    try:
        yield
    except SSLError as error:
        raise UnavailableError(
            f"Elasticsearch's certificate is not trusted, or it does not speak TLS."
            f" Set {_PREFIX}CA_FILE to the certificate of its authority."
        ) from error
    except TransportError as error:
        raise UnavailableError(f"Elasticsearch does not answer ({error}).") from error
    except ApiError as error:
        if error.status_code == 403:
            raise UnavailableError(f"Elasticsearch refused (403): {error_reason(error)}") from error
        if error.status_code == 401:
            raise UnavailableError(
                f"Elasticsearch refused access ({error.status_code}). Check {_PREFIX}API_KEY,"
                f" or {_PREFIX}USERNAME and {_PREFIX}PASSWORD."
            ) from error
        kind = ArchiveError if error.status_code == 400 else UnavailableError
        raise kind(
            f"Elasticsearch answered with an error ({error.status_code}): {error_reason(error)}"
        ) from error


def error_reason(error: ApiError) -> str:
    """Return the server's own reason for an error, which the client's message may leave out."""
    details = error.body.get("error") if isinstance(error.body, dict) else None
    if isinstance(details, dict):
        return str((details.get("root_cause") or [details])[0].get("reason"))
    return str(error)


def _with_port(node: str) -> str:
    """Return a node's address with a port, which the client needs: by default, its scheme's."""
    parts = urlsplit(node)
    if parts.port is None:
        parts = parts._replace(netloc=f"{parts.netloc}:{443 if parts.scheme == 'https' else 80}")
    return parts.geturl()
