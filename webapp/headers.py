"""The headers that tell a browser what it may do with a response."""

from typing import Final

from flask import Response, request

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
    ("Access-Control-Allow-Methods", "GET, HEAD, OPTIONS"),
    ("Access-Control-Allow-Headers", "*"),
    ("Access-Control-Max-Age", "86400"),
)

# A manifest links to these, and a viewer on another site fetches them by script.
_LINKED_FROM_MANIFESTS: Final = frozenset({"site.alto", "site.article_text", "pictures.thumbnail"})


def is_for_programs(path: str) -> bool:
    return path.startswith(("/api/", "/iiif/", "/healthz", "/readyz"))


def add_headers(response: Response) -> Response:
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
