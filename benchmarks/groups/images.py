"""Time pictures of uncached pages, beside Pillow's full decode of the same file.

Both are measured in CPU time, in turn. Requests go through the whole application.
"""

import random
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Final, NamedTuple

from flask.testing import FlaskClient
from PIL import Image

from benchmarks.page_scans import load_pages, write_scans
from indexer.archive import Archive
from webapp.app import create_app
from webapp.imaging.geometry import Size, levels, tiles

FIRST_SCREEN_TARGET: Final = 1.5
CLIPPINGS_TARGET: Final = 0.25

_SCREEN_HEIGHT: Final = 1080
_SKEW: Final = 60  # hundredths of a degree


class Figures(NamedTuple):
    decode_ms: float
    first_screen: float  # in full decodes
    clippings: float  # the mean time of a clipping, in full decodes


def run(*, tiny: bool = False, seed: int = 1) -> dict[str, Figures]:
    """Return the figures for each kind of scan, straight and deskewed."""
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        scans = write_scans(folder, tiny=tiny)
        kinds = {name: (scan, 0) for name, scan in scans.items()}
        kinds |= {
            f"{name}, deskewed": (scans[name], _SKEW) for name in scans if name != "JPEG 2000"
        }
        return {
            name: _measure(folder / name, scan, skew, tiny, random.Random(seed))
            for name, (scan, skew) in kinds.items()
        }


def _measure(folder: Path, scan: Path, skew: int, tiny: bool, rng: random.Random) -> Figures:
    screens, clippings = (1, 2) if tiny else (7, 20)
    warm_up_page, *pages = load_pages(folder, scan, 1 + screens + clippings, skew=skew)
    with Archive.open(folder / "archive") as archive:
        client = create_app(archive).test_client()
        page = archive.page(warm_up_page).page
        size = Size(page.width, page.height)
        # So that no figure pays for the first use of a library.
        _first_screen(client, warm_up_page, size)
        decodes, screen_times = [], []
        for page_id in pages[:screens]:
            decodes.append(_cpu_seconds(partial(_decode, scan)))
            screen_times.append(_cpu_seconds(partial(_first_screen, client, page_id, size)))
        clipping_times = [
            _cpu_seconds(partial(_get, client, _clipping(page_id, size, rng)))
            for page_id in pages[screens:]
        ]
    decode = median(decodes)
    return Figures(
        decode * 1000, median(screen_times) / decode, sum(clipping_times) / (clippings * decode)
    )


def _first_screen(client: FlaskClient, page_id: str, size: Size) -> None:
    """Fetch what a viewer needs to show a whole page: each level, until one fills the screen."""
    _get(client, f"/iiif/3/{page_id}/info.json")
    for level in reversed(levels(size)):
        for (x, y, w, h), (width, height) in tiles(size, level):
            _get(client, f"/iiif/3/{page_id}/{x},{y},{w},{h}/{width},{height}/0/default.jpg")
        if size.at_level(level).height >= _SCREEN_HEIGHT:
            return


def _clipping(page_id: str, size: Size, rng: random.Random) -> str:
    """Return the URL of a random clipping of about seven lines, with a word highlighted."""
    w, h = size.width // 6, size.width // 20
    x, y = rng.randrange(size.width - w), rng.randrange(size.height - h)
    highlight = f"{x + w // 3},{y + h // 2},{w // 5},{h // 8}"
    return f"/pages/{page_id}/clipping.jpg?region={x},{y},{w},{h}&width=640&lit={highlight}"


def _get(client: FlaskClient, url: str) -> None:
    response = client.get(url)
    # A target in place of the scan is sent without an ETag.
    if response.status_code != 200 or "ETag" not in response.headers:
        raise RuntimeError(f"{url} gave {response.status}, or not the page")


def _decode(scan: Path) -> None:
    with Image.open(scan) as image:
        image.load()


def _cpu_seconds(work: Callable[[], None]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started
