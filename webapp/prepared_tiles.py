"""Sends tiles that are already made, without the cost of Flask's routing."""

import re
from collections.abc import Iterable
from typing import Final, NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from indexer.archive import BacknumberError, PageView
from webapp.iiif.image_api import PROFILE_LINK, rendering_from
from webapp.imaging import PictureService
from webapp.imaging.cache import LruCache
from webapp.monitoring import PREPARED_TILE, ROUTE
from webapp.responses import OPEN_HEADERS, REVALIDATE

_TILE_PATH: Final = re.compile(r"/iiif/3/([^/]+)/([^/]+)/([^/]+)/0/default\.jpg")

# About one page's tiles; the system keeps the rest in its file cache.
_IN_MEMORY_BYTES: Final = 16 * 2**20
_LARGEST_IN_MEMORY_BYTES: Final = 2**20
_HEADER_BYTES: Final = 1000  # roughly what an answer weighs in memory besides its picture


class _TileResponse(NamedTuple):
    etag: str
    headers: list[tuple[str, str]]
    data: bytes


class PreparedTiles:
    """WSGI middleware for `backnumber serve`. Flask's hooks do not see what it answers.

    It asks the archive on every request what readers may see. Whatever it cannot answer at once,
    a refusal included, it leaves to the application.
    """

    def __init__(self, app: WSGIApplication, pictures: PictureService) -> None:
        self._app = app
        self._pictures = pictures
        self._in_memory: LruCache[_TileResponse] = LruCache(
            _IN_MEMORY_BYTES, lambda tile: len(tile.data) + _HEADER_BYTES
        )

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        match = _TILE_PATH.fullmatch(environ["PATH_INFO"])
        answer = None
        if match and environ["REQUEST_METHOD"] == "GET":
            answer = self._answer(match, environ.get("QUERY_STRING", ""))
        if answer is None:
            return self._app(environ, start_response)
        environ[ROUTE] = PREPARED_TILE
        if answer.etag in environ.get("HTTP_IF_NONE_MATCH", ""):
            start_response("304 Not Modified", answer.headers[:])
            return []
        length = ("Content-Length", str(len(answer.data)))
        start_response("200 OK", [("Content-Type", "image/jpeg"), length, *answer.headers])
        return [answer.data]

    def _answer(self, match: re.Match[str], query: str) -> _TileResponse | None:
        try:
            view = self._pictures.view(match[1])
            if query and view.page.scan is None:
                return None  # a target, perhaps in another language
            key = (match[0], view.version)
            answer = self._in_memory.get(key)
            if answer is None:
                answer = self._from_disk(view, match[2], match[3])
                if answer and len(answer.data) <= _LARGEST_IN_MEMORY_BYTES:
                    self._in_memory.put(key, answer)
        except BacknumberError:
            return None
        return answer

    def _from_disk(self, view: PageView, region: str, size: str) -> _TileResponse | None:
        rendering = rendering_from(view.page, region, size, "0", "default", "jpg")
        data = self._pictures.prepared(view, rendering)
        if data is None:
            return None
        etag = f'"{self._pictures.cache_key(view, rendering)}"'
        headers = [("ETag", etag), ("Cache-Control", REVALIDATE), ("Link", PROFILE_LINK)]
        return _TileResponse(etag, [*headers, *OPEN_HEADERS], data)
