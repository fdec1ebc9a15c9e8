"""The routes of the IIIF Image API 3, at level 2, and the parser of its requests."""

import math
import re
from typing import Any, Final

from flask import Blueprint, Response, redirect
from werkzeug.wrappers import Response as BaseResponse

from indexer.archive import QueryError
from indexer.model import Box, Page
from webapp.context import current_pictures
from webapp.iiif.presentation import absolute_url, iiif_response
from webapp.imaging import geometry
from webapp.imaging.geometry import MAX_AREA, MAX_SIDE, TILE, Size, levels
from webapp.imaging.rendering import FORMATS, Rendering
from webapp.responses import REVALIDATE, picture_response

_CONTEXT: Final = "http://iiif.io/api/image/3/context.json"
PROFILE_LINK: Final = '<http://iiif.io/api/image/3/level2.json>;rel="profile"'

blueprint = Blueprint("image", __name__, url_prefix="/iiif/3")


@blueprint.get("/<page_id>")
def base(page_id: str) -> BaseResponse:
    """Redirect a page's base URI to its info.json, if readers may see the page."""
    current_pictures().view(page_id)
    return redirect(absolute_url(".info", page_id=page_id), 303)


@blueprint.get("/<page_id>/info.json")
def info(page_id: str) -> BaseResponse:
    """Serve a page's info.json."""
    page = current_pictures().view(page_id).page
    response = iiif_response(_image_information(page), _CONTEXT)
    response.headers.update({"Cache-Control": REVALIDATE, "Link": PROFILE_LINK})
    return response


@blueprint.get("/<page_id>/<region>/<size>/<rotation>/<quality>.<format>")
def image(
    page_id: str, region: str, size: str, rotation: str, quality: str, format: str
) -> Response:
    """Serve a region of a page at the requested size, rotation, quality and format."""
    view = current_pictures().view(page_id)
    rendering = rendering_from(view.page, region, size, rotation, quality, format)
    response = picture_response(view, rendering)
    response.headers["Link"] = PROFILE_LINK
    return response


def _image_information(page: Page) -> dict[str, Any]:
    """Return the contents of a page's info.json: its sizes, its tiles and what is supported."""
    size = geometry.page_size(page)
    sizes = [size.at_level(level) for level in reversed(levels(size))]
    return {
        "id": absolute_url(".base", page_id=page.id),
        "type": "ImageService3",
        "protocol": "http://iiif.io/api/image",
        "profile": "level2",
        "width": size.width,
        "height": size.height,
        "maxWidth": MAX_SIDE,
        "maxHeight": MAX_SIDE,
        "maxArea": MAX_AREA,
        "sizes": [reduced._asdict() for reduced in sizes if reduced.is_allowed()],
        "tiles": [{"width": TILE, "height": TILE, "scaleFactors": [2**n for n in levels(size)]}],
        "extraFormats": ["webp"],
        "extraQualities": [quality for quality in QUALITIES if quality != "default"],
        # Enlarging and any angle work too, but are not claimed, since the validator would then
        # expect ^max not to enlarge, and a rotated picture to match its own to the pixel.
        "extraFeatures": ["mirroring", "profileLinkHeader"],
    }


QUALITIES: Final = ("default", "color", "gray", "bitonal")

_INTEGER: Final = r"([0-9]{1,9})"
_DECIMAL: Final = r"([0-9]{1,9}(?:\.[0-9]{1,20})?)"
_PIXEL_REGION: Final = re.compile(",".join([_INTEGER] * 4))
_PERCENT_REGION: Final = re.compile("pct:" + ",".join([_DECIMAL] * 4))
_SIDES: Final = re.compile(f"{_INTEGER}?,{_INTEGER}?")
_CONFINED: Final = re.compile(f"!{_INTEGER},{_INTEGER}")
_PERCENT: Final = re.compile(f"pct:{_DECIMAL}")
_ROTATION: Final = re.compile(f"(!?){_DECIMAL}")


def rendering_from(
    page: Page, region: str, size: str, rotation: str, quality: str, format: str
) -> Rendering:
    """Parse the parts of an image request into a Rendering, or raise QueryError.

    Requests that spell one picture differently give equal renderings, so they share a cache entry.
    """
    box = _parse_region(region, page)
    scaled = _parse_size(size, Size(box.w, box.h))
    mirrored, degrees = _parse_rotation(rotation, scaled)
    if quality not in QUALITIES:
        raise QueryError(f"The quality must be one of: {', '.join(QUALITIES)}.")
    if format not in FORMATS:
        raise QueryError(f"The format must be one of: {', '.join(FORMATS)}.")
    quality = "default" if quality == "color" else quality
    return Rendering(box, scaled, mirrored, degrees, quality, format)


def _parse_region(text: str, page: Page) -> Box:
    """Parse a request's region, and return the part of it that lies on the page."""
    if match := _PIXEL_REGION.fullmatch(text):
        box = Box(*map(int, match.groups()))
    elif text == "full":
        box = geometry.whole(page)
    elif text == "square":
        side = min(page.width, page.height)
        box = Box((page.width - side) // 2, (page.height - side) // 2, side, side)
    elif match := _PERCENT_REGION.fullmatch(text):
        sides = (page.width, page.height, page.width, page.height)
        percentages = zip(map(float, match.groups()), sides, strict=True)
        box = Box(*(round(percentage * side / 100) for percentage, side in percentages))
    else:
        raise QueryError("The region must be full, square, x,y,w,h or pct:x,y,w,h.")
    region = geometry.on_page(box, page)
    if region is None:
        raise QueryError(
            f"The region holds none of the page's {page.width} × {page.height} pixels."
        )
    return region


def _parse_size(text: str, region: Size) -> Size:
    """Parse a request's size for a region, and check it against the limits."""
    may_enlarge = text.startswith("^")
    size = _requested_size(text.removeprefix("^"), region, may_enlarge)
    if min(size) < 1:
        raise QueryError("The size is less than one pixel.")
    if not may_enlarge and (size.width > region.width or size.height > region.height):
        raise QueryError("The size is larger than the region. Begin it with ^ to enlarge.")
    if not size.is_allowed():
        raise QueryError(f"The size is over the limit: {MAX_AREA} pixels, or {MAX_SIDE} a side.")
    return size


def _requested_size(text: str, region: Size, may_enlarge: bool) -> Size:
    """Return the size in pixels that `text`, without its leading ^, asks for."""
    if match := _SIDES.fullmatch(text):
        width, height = match.groups()
        if width and height:
            return Size(int(width), int(height))
        if width:
            return region.scaled(int(width) / region.width)._replace(width=int(width))
        if height:
            return region.scaled(int(height) / region.height)._replace(height=int(height))
    if text == "max":
        return (region.scaled(region.largest_scale()) if may_enlarge else region).bounded()
    if match := _CONFINED.fullmatch(text):
        scale = min(int(match[1]) / region.width, int(match[2]) / region.height)
        scale = scale if may_enlarge else min(scale, 1)
        return region.scaled(scale).bounded() if scale else Size(0, 0)
    if match := _PERCENT.fullmatch(text):
        scale = float(match[1]) / 100
        if scale > 1 and not may_enlarge:
            raise QueryError("The size is over 100%. Begin it with ^ to enlarge.")
        return Size(round(region.width * scale), round(region.height * scale))
    raise QueryError("The size must be one of these: max  w,  ,h  w,h  !w,h  pct:n")


def _parse_rotation(text: str, size: Size) -> tuple[bool, float]:
    """Parse a request's rotation into whether to mirror, and the degrees clockwise.

    Raises QueryError if a picture of `size` would be over the limits once rotated.
    """
    match = _ROTATION.fullmatch(text)
    if not match or float(match[2]) > 360:
        raise QueryError("The rotation must be from 0 to 360 degrees, after ! to mirror.")
    degrees = float(match[2]) % 360
    if degrees % 90:
        radians = math.radians(degrees)
        cos, sin = abs(math.cos(radians)), abs(math.sin(radians))
        turned = Size(
            math.ceil(size.width * cos + size.height * sin),
            math.ceil(size.width * sin + size.height * cos),
        )
        if not turned.is_allowed():
            raise QueryError(f"Once rotated, the picture is over the limit of {MAX_AREA} pixels.")
    return bool(match[1]), degrees
