"""IIIF Image API 3, at level 2."""

import re
from collections.abc import Iterable
from typing import Any, Final, NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import orjson
from flask import Blueprint, Response, redirect, request, url_for
from werkzeug.wrappers import Response as BaseResponse

from indexer.archive import BacknumberError, PageView
from indexer.model import Page
from webapp.context import current_pictures
from webapp.headers import OPEN_HEADERS
from webapp.imaging import Pictures
from webapp.imaging.geometry import MAX_AREA, MAX_SIDE, TILE, levels, page_size
from webapp.imaging.iiif import QUALITIES, rendering_from
from webapp.imaging.memory import Recent
from webapp.pictures.responses import REVALIDATE, picture_response

_CONTEXT: Final = "http://iiif.io/api/image/3/context.json"
_JSON_LD: Final = "application/ld+json"
_PROFILE_LINK: Final = '<http://iiif.io/api/image/3/level2.json>;rel="profile"'
_TILE_PATH: Final = re.compile(r"/iiif/3/([^/]+)/([^/]+)/([^/]+)/0/default\.jpg")
_HOT_BYTES: Final = 16 * 2**20  # about one page's tiles; the system keeps the rest at hand
_LARGEST_HOT_BYTES: Final = 2**20
_HEADER_BYTES: Final = 1000  # roughly what an answer weighs in memory besides its picture

blueprint = Blueprint("image", __name__, url_prefix="/iiif/3")


@blueprint.get("/<page_id>")
def base(page_id: str) -> BaseResponse:
    current_pictures().view(page_id)
    return redirect(url_for(".info", page_id=page_id, _external=True), 303)


@blueprint.get("/<page_id>/info.json")
def info(page_id: str) -> BaseResponse:
    page = current_pictures().view(page_id).page
    wants_json_ld = _JSON_LD in request.headers.get("Accept", "")
    response = Response(
        orjson.dumps(_information(page)),
        content_type=f'{_JSON_LD};profile="{_CONTEXT}"' if wants_json_ld else "application/json",
        headers={"Cache-Control": REVALIDATE, "Link": _PROFILE_LINK, "Vary": "Accept"},
    )
    response.add_etag()
    return response.make_conditional(request)


@blueprint.get("/<page_id>/<region>/<size>/<rotation>/<quality>.<format>")
def image(
    page_id: str, region: str, size: str, rotation: str, quality: str, format: str
) -> Response:
    view = current_pictures().view(page_id)
    rendering = rendering_from(view.page, region, size, rotation, quality, format)
    response = picture_response(view, rendering)
    response.headers["Link"] = _PROFILE_LINK
    return response


def _information(page: Page) -> dict[str, Any]:
    size = page_size(page)
    sizes = [size.at_level(level) for level in reversed(levels(size))]
    return {
        "@context": _CONTEXT,
        "id": url_for(".base", page_id=page.id, _external=True),
        "type": "ImageService3",
        "protocol": "http://iiif.io/api/image",
        "profile": "level2",
        "width": size.width,
        "height": size.height,
        "maxWidth": MAX_SIDE,
        "maxHeight": MAX_SIDE,
        "maxArea": MAX_AREA,
        "sizes": [size._asdict() for size in sizes if size.is_allowed()],
        "tiles": [{"width": TILE, "height": TILE, "scaleFactors": [2**n for n in levels(size)]}],
        "extraFormats": ["webp"],
        "extraQualities": [quality for quality in QUALITIES if quality != "default"],
        # Enlarging and any angle work too, but are not claimed, since the validator would then
        # expect ^max not to enlarge, and a rotated picture to match its own to the pixel.
        "extraFeatures": ["mirroring", "profileLinkHeader"],
    }


class _Answer(NamedTuple):
    etag: str
    headers: list[tuple[str, str]]
    data: bytes


class PreparedTiles:
    """WSGI middleware that sends a tile already made, without the cost of Flask's routing.

    It asks the gate about every request. Whatever it cannot answer at once, a refusal included,
    it leaves to the application.
    """

    def __init__(self, app: WSGIApplication, pictures: Pictures) -> None:
        self._app = app
        self._pictures = pictures
        self._hot: Recent[_Answer] = Recent(_HOT_BYTES, lambda hot: len(hot.data) + _HEADER_BYTES)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        match = _TILE_PATH.fullmatch(environ["PATH_INFO"])
        answer = self._answer(match) if match and environ["REQUEST_METHOD"] == "GET" else None
        if answer is None:
            return self._app(environ, start_response)
        if answer.etag in environ.get("HTTP_IF_NONE_MATCH", ""):
            start_response("304 Not Modified", answer.headers[:])
            return []
        length = ("Content-Length", str(len(answer.data)))
        start_response("200 OK", [("Content-Type", "image/jpeg"), length, *answer.headers])
        return [answer.data]

    def _answer(self, match: re.Match[str]) -> _Answer | None:
        try:
            view = self._pictures.view(match[1])
            key = (match[0], view.version)
            answer = self._hot.get(key)
            if answer is None:
                answer = self._from_disk(view, match[2], match[3])
                if answer and len(answer.data) <= _LARGEST_HOT_BYTES:
                    self._hot.put(key, answer)
        except BacknumberError:
            return None
        return answer

    def _from_disk(self, view: PageView, region: str, size: str) -> _Answer | None:
        rendering = rendering_from(view.page, region, size, "0", "default", "jpg")
        data = self._pictures.prepared(view, rendering)
        if data is None:
            return None
        etag = f'"{self._pictures.tag(view, rendering)}"'
        headers = [("ETag", etag), ("Cache-Control", REVALIDATE), ("Link", _PROFILE_LINK)]
        return _Answer(etag, [*headers, *OPEN_HEADERS], data)
