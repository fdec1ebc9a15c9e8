"""IIIF Image API 3, at level 2."""

from typing import Any, Final

import msgspec
from flask import Blueprint, Response, redirect, request, url_for
from werkzeug.wrappers import Response as BaseResponse

from indexer.model import Page
from webapp.context import current_pictures
from webapp.imaging.geometry import MAX_AREA, MAX_SIDE, TILE, levels, page_size
from webapp.imaging.iiif import QUALITIES, rendering_from
from webapp.pictures.responses import REVALIDATE, picture_response

_CONTEXT: Final = "http://iiif.io/api/image/3/context.json"
_JSON_LD: Final = "application/ld+json"
PROFILE_LINK: Final = '<http://iiif.io/api/image/3/level2.json>;rel="profile"'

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
        msgspec.json.encode(_information(page)),
        content_type=f'{_JSON_LD};profile="{_CONTEXT}"' if wants_json_ld else "application/json",
        headers={"Cache-Control": REVALIDATE, "Link": PROFILE_LINK, "Vary": "Accept"},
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
    response.headers["Link"] = PROFILE_LINK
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
