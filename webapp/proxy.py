"""Makes the application use its public address, which behind a proxy is not where it listens."""

from collections.abc import Iterable
from urllib.parse import unquote, urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.routing import Map

from indexer.archive import Settings


def at_public_address(app: WSGIApplication, settings: Settings, routes: Map) -> WSGIApplication:
    """Wrap `app` so that `url_for` gives addresses that work from outside."""
    if settings.public_url:
        app = _FixedAddress(app, settings.public_url, routes)
    if settings.trusted_proxies:
        # Each proxy adds to X-Forwarded-For, but replaces the others.
        app = ProxyFix(
            app, x_for=settings.trusted_proxies, x_proto=1, x_host=1, x_port=1, x_prefix=1
        )
    return app


class _FixedAddress:
    """Treats every request as made to the configured address, whatever its headers say."""

    def __init__(self, app: WSGIApplication, public_url: str, routes: Map) -> None:
        address = urlsplit(public_url)
        self._app = app
        # WSGI carries a path as its UTF-8 bytes, read as Latin-1.
        self._prefix = unquote(address.path, "latin-1")
        self._overrides = {
            "wsgi.url_scheme": address.scheme,
            "HTTP_HOST": address.netloc,
            "SCRIPT_NAME": address.path,  # still quoted, since `url_for` does not quote it
        }
        # Some proxies pass the prefix on and some take it off. Both work, unless the prefix could
        # be the start of a route of ours, as /papers could: then the proxy must take it off.
        route_segments = {_first_segment(rule.rule) for rule in routes.iter_rules()}
        self._may_strip = bool(self._prefix) and _first_segment(self._prefix) not in route_segments

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ.update(self._overrides)
        path = environ["PATH_INFO"]
        if self._may_strip and f"{path}/".startswith(f"{self._prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(self._prefix) or "/"
        return self._app(environ, start_response)


def _first_segment(path: str) -> str:
    return path.split("/")[1]
