import shutil
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

from tests.support.deliveries import Story, write_issue
from tests.support.pictures import difference, ink, opened

KEPT = Story("wool sold well at the spring fair", "Markets")
LIBEL = Story("\n".join(["the mayor took the money and ran to sea"] * 4), "Scandal")
TILE = "0,0,512,512/512,512/0/default.jpg"


def tile_url(viewer, page=1):
    return f"/iiif/3/{viewer.pages[page - 1]}/{TILE}"


def test_withdrawal_and_restoration_reach_tiles_already_cached(view):
    viewer = view(KEPT)
    before = [viewer.get(tile_url(viewer)) for _ in range(3)][-1]
    word = viewer.written.stories[0][0]
    assert ink(opened(before.data), word.box).any()

    viewer.archive.withdraw(viewer.pages[0], "a test")
    after = viewer.get(tile_url(viewer), **{"If-None-Match": before.headers["ETag"]})
    assert after.status_code == 200
    assert not ink(opened(after.data), word.box).any()

    viewer.archive.restore(viewer.pages[0])
    assert viewer.get(tile_url(viewer)).data == before.data


def test_a_redelivered_scan_replaces_its_tiles(view, tmp_path):
    viewer = view(KEPT)
    before = [viewer.iiif(TILE) for _ in range(2)][-1]
    write_issue(tmp_path / "delivery", [LIBEL])
    viewer.archive.ingest([tmp_path / "delivery"])
    assert ink(viewer.iiif(TILE)).sum() > 2 * ink(before).sum()


@pytest.mark.parametrize("image_format", ["tif", "jp2"])
def test_a_withdrawn_article_is_masked_in_every_picture(view, image_format):
    viewer = view(KEPT, LIBEL, skew={1: 70}, image_format=image_format)
    page = viewer.pages[0]
    top = viewer.written.stories[1][0].box.y
    # By address, the scale of the picture. Each begins at the page's top left.
    pictures = {
        tile_url(viewer): 1,
        f"/iiif/3/{page}/full/max/0/default.png": 1,
        f"/iiif/3/{page}/full/pct:37/0/gray.webp": 0.37,
        f"/pages/{page}/thumbnail.jpg?width=300": 0.25,
        f"/pages/{page}/image.jpg?q=wool": 1,
        f"/pages/{page}/clipping.jpg?region=0,0,800,600&width=400": 0.5,
    }

    def inked(url):
        rows, edge = ink(viewer.picture(url)).any(axis=1), round((top - 3) * pictures[url])
        return rows[:edge].any(), rows[edge:].any()

    assert {inked(url) for url in pictures} == {(True, True)}
    viewer.archive.withdraw(viewer.articles[1], "a test")
    assert {inked(url) for url in pictures} == {(True, False)}


def test_a_suppressed_scan_is_never_shown(view):
    viewer = view(KEPT, labels={2: "missing page target"})
    assert ink(Image.open(viewer.written.suppressed[0]).convert("L")).all()
    assert ink(viewer.iiif("full/max/0/default.png", page=2)).mean() < 0.01


@pytest.mark.parametrize("image_format", ["tif", "jp2", "png", "jpg"])
@pytest.mark.parametrize("fault", ["gone", "emptied", "cut short", "another size"])
def test_a_scan_that_fails_is_a_target_that_nobody_keeps(view, caplog, image_format, fault):
    viewer = view(LIBEL, image_format=image_format, size=(700, 700))
    [scan] = viewer.written.images
    sound = scan.read_bytes()
    scan.write_bytes(sound[: len(sound) // 2] if fault == "cut short" else b"")
    if fault == "gone":
        scan.unlink()
    if fault == "another size":
        Image.new("L", (600, 600)).save(scan)

    response = viewer.get(tile_url(viewer))
    assert response.status_code == 200
    assert response.headers["Cache-Control"] == "no-store"
    assert "ETag" not in response.headers
    assert opened(response.data).mode == "RGB"
    assert str(scan) in caplog.text

    scan.write_bytes(sound)
    assert ink(viewer.iiif(TILE), viewer.written.stories[0][0].box).mean() > 0.9


def test_a_damaged_or_deleted_cache_mends_itself(view):
    viewer = view(KEPT)
    url, cache = f"/pages/{viewer.pages[0]}/thumbnail.jpg", viewer.archive.settings.cache_dir
    sound = viewer.get(url).data
    kept = [path for path in cache.rglob("*") if path.is_file()]
    assert any(sound in path.read_bytes() for path in kept)
    for path in kept:
        path.write_bytes(b"rubbish")
    assert viewer.get(url).data == sound
    assert any(sound in path.read_bytes() for path in kept)
    shutil.rmtree(cache)
    assert viewer.get(url).data == sound


READERS = """
import sys, time
from contextlib import contextmanager
from concurrent.futures import ThreadPoolExecutor
from indexer.archive import Archive
from webapp.imaging import PictureService, Rendering, geometry
from webapp.imaging.decoders.bitonal import _PackedBands

def decode(source, top, rows, real=_PackedBands._decode):
    if top == 0:
        print("decoding", flush=True)
        time.sleep(0.3)
    return real(source, top, rows)

_PackedBands._decode = decode
with Archive.open(sys.argv[1]) as archive, ThreadPoolExecutor(8) as readers:
    pictures, view = PictureService(archive), archive.page(sys.argv[2])
    size = geometry.page_size(view.page)
    screen = [Rendering(*tile) for level in (3, 2, 1) for tile in geometry.tiles(size, level)]
    print("ready", flush=True)
    asked = screen[:: int(input())] * 4
    assert not any(p.fault for p in readers.map(lambda r: pictures.picture(view, r), asked))
"""


def test_many_readers_in_several_processes_decode_a_cold_page_once(slow, view):
    viewer = view(KEPT, size=(2400, 3200))
    command = [sys.executable, "-c", READERS, viewer.archive.directory, viewer.pages[0]]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as one, subprocess.Popen(command, **pipes) as other:
        assert one.stdout.readline() == other.stdout.readline() == "ready\n"
        for process, order in ((one, 1), (other, -1)):
            print(order, file=process.stdin, flush=True)
        said = one.communicate()[0] + other.communicate()[0]
    assert (one.returncode, other.returncode) == (0, 0)
    assert said == "decoding\n"


def test_a_double_broadsheet_at_400_dpi(view, tmp_path):
    viewer = view(KEPT)
    spread = Image.new("1", (18900, 11800), 1)
    spread.paste(0, (18000, 11000, 18900, 11800))
    spread.save(viewer.written.images[0], compression="group4")
    del spread
    viewer.archive.ingest([tmp_path / "delivery"])

    corner = viewer.iiif("17920,10752,512,512/max/0/default.png")
    assert np.array_equal(ink(corner).nonzero()[0][[0, -1]], [248, 511])
    largest = viewer.iiif("full/max/0/default.jpg")
    assert largest.size == (5062, 3160)
    small = viewer.iiif("full/591,369/0/default.png")
    assert difference(largest.resize(small.size, Image.Resampling.BOX), small) < 0.5
