"""Styles, scripts and fonts, and the library's own logo and colours."""

import hashlib
from functools import cache
from pathlib import Path

from flask import Response, send_file, send_from_directory, url_for
from PIL import ImageColor

from indexer.archive import Message, NotFoundError
from webapp.context import current_archive
from webapp.responses import conditional
from webapp.site.urls import blueprint

Colour = tuple[int, int, int]

_STATIC = Path(__file__).resolve().parent.parent / "static"
_YEAR = 365 * 24 * 60 * 60
_FIVE_MINUTES = 5 * 60
# Systems differ in what they know of these.
_MEDIA_TYPES = {".js": "text/javascript", ".woff2": "font/woff2"}

_DARKEST_BACKGROUND = (0xEF, 0xEA, 0xDF)  # --shade in base.css
_TEXT_CONTRAST = 4.6  # WCAG's 4.5 and 3, with a margin for rounding
_GRAPHIC_CONTRAST = 3.1


def asset_url(filename: str) -> str:
    return url_for("site.asset", version=_version(), filename=filename)


@blueprint.get("/assets/<version>/<path:filename>")
def asset(version: str, filename: str) -> Response:
    """The version is in the path, so that what a file imports is of the same version."""
    return send_from_directory(
        _STATIC,
        filename,
        mimetype=_MEDIA_TYPES.get(Path(filename).suffix),
        max_age=_YEAR if version == _version() else 0,
    )


@blueprint.get("/theme.css")
def theme() -> Response:
    site = current_archive().settings.site
    chosen = (
        ("colour", site.colour, _TEXT_CONTRAST),
        ("accent", site.accent or site.colour, _GRAPHIC_CONTRAST),
    )
    rules = [f"--{name}: rgb{legible(value, least)};" for name, value, least in chosen if value]
    css = f":root {{ {' '.join(rules)} }}\n"
    response = Response(css, mimetype="text/css")
    response.cache_control.max_age = _FIVE_MINUTES
    return conditional(response)


@blueprint.get("/logo")
def logo() -> Response:
    path = current_archive().settings.site.logo
    if path is None or not path.is_file():
        raise NotFoundError(Message("This site has no logo."))
    return send_file(path.resolve(), max_age=_FIVE_MINUTES)


def legible(name: str, contrast: float) -> Colour:
    """The colour, darkened if it must be to stand out from the site's backgrounds."""
    red, green, blue = ImageColor.getrgb(name)[:3]
    brightest = (_luminance(_DARKEST_BACKGROUND) + 0.05) / contrast - 0.05
    while _luminance((red, green, blue)) > brightest:
        red, green, blue = (value * 49 // 50 for value in (red, green, blue))
    return red, green, blue


def _luminance(colour: Colour) -> float:
    """As WCAG 2 defines it."""
    red, green, blue = (
        value / 12.92 if value <= 0.04045 else float(((value + 0.055) / 1.055) ** 2.4)
        for value in (channel / 255 for channel in colour)
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@cache
def _version() -> str:
    digest = hashlib.sha256()
    for path in sorted(_STATIC.rglob("*")):
        if path.is_file():
            digest.update(path.read_bytes())
    return digest.hexdigest()[:10]
