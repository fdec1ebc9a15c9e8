"""The one service that every picture goes through, and the making of tiles ahead of readers."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass, field
from functools import partial
from hashlib import blake2b
from typing import Final, NamedTuple, TypeVar

from PIL import Image

from indexer.archive import Archive, DeliveryError, PageView, UnavailableError
from indexer.model import Scan
from webapp.imaging.cache import DiskCache, LruCache
from webapp.imaging.geometry import Rect, levels, page_size, tiles
from webapp.imaging.rendering import Rendering, encoded, finished, mask, resampled
from webapp.imaging.scans import ScanReader
from webapp.imaging.targets import Target, lay_out_target, notice, target_message
from webapp.translations import current_language, in_language, offered

T = TypeVar("T")

# However many readers there are, this many threads draw tiles and other small pictures, and one
# more draws large ones. So a tile never waits behind those, and the rest are free to search.
# Fixed threads, not a semaphore, because the allocator keeps memory for each one that has drawn.
DRAWING_THREADS: Final = 2
MOST_WAITING: Final = 1000
MOST_LARGE_WAITING: Final = 8

_DRAWING_VERSION: Final = 2  # raise it when pictures are drawn differently, so that old ones lapse
_KEPT_TARGETS: Final = 8

log = logging.getLogger(__name__)


class EncodedPicture(NamedTuple):
    data: bytes
    # Set when a target stands in for a scan that should be there. Nobody may keep such a picture.
    fault: DeliveryError | None = None


class _DrawingQueue:
    def __init__(self, name: str, threads: int, most: int) -> None:
        self.name, self.length, self._most = name, 0, most
        self._threads = ThreadPoolExecutor(threads, f"drawing {name}")
        self._lock = threading.Lock()

    def check_room(self) -> None:
        if self.length >= self._most:
            raise UnavailableError(f"{self.length} {self.name} pictures are waiting to be drawn.")

    def run(self, work: Callable[[], T], *, admitted: bool = False) -> T:
        with self._lock:
            if not admitted:
                self.check_room()
            self.length += 1
        try:
            return self._threads.submit(copy_context().run, work).result()  # in the same language
        finally:
            with self._lock:
                self.length -= 1


class PictureService:
    """Draws what the archive allows of a page, and nothing else.

    A page is known only by the view that `Archive.page` gives. Whatever is kept is kept under
    that view's version, so after a withdrawal or a redelivery the old pictures have no address.
    """

    def __init__(self, archive: Archive, threads: int = DRAWING_THREADS) -> None:
        self._archive = archive
        self._default_language = offered(archive)[0]
        self._cache = DiskCache(archive.settings.cache_dir / "tiles", archive.settings.cache_bytes)
        self._scans = ScanReader(self._cache)
        self._targets: LruCache[Target] = LruCache(_KEPT_TARGETS, lambda _: 1)
        self._small = _DrawingQueue("small", threads, MOST_WAITING)
        self._large = _DrawingQueue("large", 1, MOST_LARGE_WAITING)

    def view(self, page_id: str) -> PageView:
        return self._archive.page(page_id)

    def cache_key(self, view: PageView, rendering: Rendering) -> str:
        """A name for the picture, which differs whenever the picture would."""
        identity = repr((_DRAWING_VERSION, view.page.id, view.version, rendering))
        if view.page.scan is None:  # a target has words
            identity += current_language(self._default_language).version
        return blake2b(identity.encode(), digest_size=16).hexdigest()

    def prepared(self, view: PageView, rendering: Rendering) -> bytes | None:
        """The picture, if it has been made before."""
        return self._cache.get(self.cache_key(view, rendering))

    def picture(
        self, view: PageView, rendering: Rendering, *, admitted: bool = False
    ) -> EncodedPicture:
        """Raises UnavailableError if the queue is full, unless the request has passed `admit`."""
        if (data := self.prepared(view, rendering)) is not None:
            return EncodedPicture(data)
        queue = self._large if rendering.is_large else self._small
        return queue.run(partial(self._make, view, rendering, queue.name), admitted=admitted)

    def admit(self) -> None:
        """Refuse now, if ever, a download of many pictures: half way through is too late."""
        self._large.check_room()

    def is_bitonal(self, view: PageView) -> bool:
        scan = view.page.scan
        return scan is not None and self._scans.is_bitonal(scan, page_size(view.page))

    def run_queued(self, work: Callable[[], T]) -> T:
        """Do heavy work in turn with the large pictures. It must not itself queue more."""
        return self._large.run(work)

    def draw(
        self, view: PageView, rendering: Rendering
    ) -> tuple[Image.Image, DeliveryError | None]:
        """A picture's pixels, and its fault if it has one. This is heavy work: use `run_queued`."""
        if view.page.scan is None:
            return self._from_target(view, rendering), None
        try:
            return self._from_scan(view, view.page.scan, rendering), None
        except DeliveryError as fault:
            log.warning("%s is shown as unavailable: %s", view.page.id, fault)
            return self._from_target(view, rendering), fault

    def _make(self, view: PageView, rendering: Rendering, queue: str) -> EncodedPicture:
        key = self.cache_key(view, rendering)
        with self._cache.lock_entry(key, kind=queue) as data:
            if data is not None:
                return EncodedPicture(data)
            image, fault = self.draw(view, rendering)
            data = encoded(image, rendering.format, is_preview=rendering.is_preview)
            if fault is None:
                self._cache.put(key, data)
            return EncodedPicture(data, fault)

    def _from_scan(self, view: PageView, scan: Scan, rendering: Rendering) -> Image.Image:
        size = page_size(view.page)

        def read(area: Rect, level: int) -> Image.Image:
            image = self._scans.read(scan, size, area, level, excerpt=rendering.excerpt)
            mask(image, view.masks, area, level)
            return image

        return finished(resampled(read, size, rendering.region, rendering.size), rendering)

    def _from_target(self, view: PageView, rendering: Rendering) -> Image.Image:
        with in_language(language := current_language(self._default_language)):
            if rendering.excerpt:
                image = notice(target_message(view).headline, rendering.size)
            else:
                key = (view.page.id, view.version, language.tag)
                read = self._targets.get_or_make(key, partial(self._lay_out, view)).read
                image = resampled(read, page_size(view.page), rendering.region, rendering.size)
        return finished(image, rendering._replace(highlighted=(), outlined=()))

    def _lay_out(self, view: PageView) -> Target:
        return lay_out_target(view, self._archive.logo(view.logo) if view.logo else None)


@dataclass
class TileWarmer:
    pages: int = 0
    tiles: int = 0
    bytes: int = 0
    faults: dict[str, DeliveryError] = field(default_factory=dict)  # by page id

    def add_page(
        self, pictures: PictureService, page_id: str, *, finest: int, workers: int
    ) -> None:
        """Make a page's tiles from the smallest level down to `finest`, unless they are there."""
        view = pictures.view(page_id)
        size = page_size(view.page)
        wanted = levels(size)[finest:] or levels(size)[-1:]
        renderings = [Rendering(*tile) for level in reversed(wanted) for tile in tiles(size, level)]
        with ThreadPoolExecutor(workers) as threads:
            for picture in threads.map(partial(pictures.picture, view), renderings):
                if picture.fault:
                    self.faults[page_id] = picture.fault
                    threads.shutdown(cancel_futures=True)
                    return
                self.tiles += 1
                self.bytes += len(picture.data)
        self.pages += 1
