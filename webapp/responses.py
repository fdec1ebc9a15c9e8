"""Builds JSON, file and picture responses, and adds the headers that every response gets."""

from collections.abc import Iterator
from typing import Final

import msgspec
from flask import Response, request

from indexer.archive import PageView
from webapp.context import current_pictures
from webapp.imaging import Rendering

CONTENT_SECURITY_POLICY: Final = "; ".join(
    (
        "default-src 'self'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'self'",
        "object-src 'none'",
    )
)

SITE_HEADERS: Final = (
    # A reader's search is in the address, and is no other site's business.
    ("Referrer-Policy", "same-origin"),
    ("X-Content-Type-Options", "nosniff"),
)
OPEN_HEADERS: Final = (
    ("Access-Control-Allow-Origin", "*"),
    ("X-Content-Type-Options", "nosniff"),
)
_PREFLIGHT_HEADERS: Final = (
    ("Access-Control-Allow-Methods", "GET, HEAD, OPTIONS, POST"),
    ("Access-Control-Allow-Headers", "*, Authorization"),
    ("Access-Control-Max-Age", "86400"),
)

# A manifest links to these, and a viewer on another site fetches them by script.
_LINKED_FROM_MANIFESTS: Final = frozenset({"site.alto", "site.article_text", "pictures.thumbnail"})


def is_for_programs(path: str) -> bool:
    """Tell whether a path belongs to the API, IIIF or a health check, and not to the site."""
    return path.startswith(("/api/", "/iiif/", "/healthz", "/readyz"))


def add_headers(response: Response) -> Response:
    """Add the security, cross-origin and caching headers to a response."""
    response.headers.update(SITE_HEADERS)
    # A browser's PDF viewer is itself an embedded object, which the policy would forbid.
    if response.mimetype != "application/pdf":
        response.headers["Content-Security-Policy"] = CONTENT_SECURITY_POLICY
    if is_for_programs(request.path) or request.endpoint in _LINKED_FROM_MANIFESTS:
        response.headers.update(OPEN_HEADERS)
        if request.method == "OPTIONS":
            response.headers.update(_PREFLIGHT_HEADERS)
    # Anything may be withdrawn at any moment, so a cache must ask unless a view says otherwise.
    response.headers.setdefault("Cache-Control", "no-cache")
    return response


def json_response(document: object, content_type: str = "application/json") -> Response:
    return Response(msgspec.json.encode(document), content_type=content_type)


def attachment(body: str | bytes | Iterator[str], name: str, content_type: str) -> Response:
    """Return a response that a browser saves as a file of this name."""
    response = Response(body, content_type=content_type)
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


# Anyone may cache a picture, but must ask before showing it again: it may have been withdrawn.
REVALIDATE: Final = "public, no-cache"
NO_STORE: Final = "no-store"


def picture_response(view: PageView, rendering: Rendering) -> Response:
    """Return a picture of a page, or 304 if the client has the current one."""
    pictures = current_pictures()
    tag = pictures.cache_key(view, rendering)
    if request.if_none_match.contains_weak(tag):
        return with_etag(Response(status=304), tag)
    picture = pictures.picture(view, rendering)
    response = Response(picture.data, mimetype=rendering.media_type)
    return with_etag(response, None if picture.fault else tag)


def with_etag(response: Response, tag: str | None) -> Response:
    """Let caches store a response under an ETag. With no tag, forbid them to store it."""
    response.headers["Cache-Control"] = REVALIDATE if tag else NO_STORE
    if tag:
        response.set_etag(tag)
    return response


def conditional(response: Response) -> Response:
    """Give a response an ETag from its content, and make it a 304 if the client has that."""
    response.add_etag()
    response.make_conditional(request)
    return response
