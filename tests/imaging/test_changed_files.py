"""Scans and ALTO that are no longer the files that were loaded."""

import json
import os
import shutil
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
import zstandard
from click.testing import CliRunner
from PIL import Image
from sqlalchemy import select, update

from backnumber.cli import main
from indexer import fixity
from indexer.catalogue.tables import records
from indexer.errors import DeliveryError
from indexer.formats.discovery.image_headers import read_header, read_headers
from indexer.model import PageFixity, Scan
from tests.support.deliveries import Story, write_issue
from tests.support.deliveries.pdf import pdf_page, write_pdf
from tests.support.pictures import Viewer, difference, opened
from webapp.imaging.cache import DiskCache
from webapp.imaging.geometry import Rect, Size
from webapp.imaging.scans import ScanReader

STORIES = (Story("wool sold well"), Story("the mayor lied and ran to sea", page=2))


@pytest.fixture(params=["digests", "earlier release"])
def load(request, make_archive):
    """Load a folder, and give a Viewer on it as this release or an earlier one stored it."""

    def load(folder):
        archive = make_archive(folder)
        if request.param == "earlier release":
            with archive._database.writing() as db:
                stored = json.loads(zstandard.decompress(db.scalar(select(records.c.issue))))
                del stored["fixity"]
                db.execute(
                    update(records).values(issue=zstandard.compress(json.dumps(stored).encode()))
                )
        return Viewer(archive)

    return load


@pytest.fixture
def settled(monkeypatch):
    """Treat even new files as old enough for their state to be trusted."""
    monkeypatch.setattr(fixity, "_TICK_NANOSECONDS", 0)


def overwrite(path, data):
    """Change a file's bytes, and keep its inode and mtime."""
    before = path.stat()
    path.write_bytes(data)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def changed(viewer):
    return {file.path for file in fixity.changed_files(viewer.archive._database)}


def shows_scan(viewer, width):
    response = viewer.get(f"/pages/{viewer.pages[0]}/thumbnail.jpg?width={width}")
    assert response.status_code == 200
    return "ETag" in response.headers


def noise(seed, size=(700, 900)):
    return Image.fromarray(np.random.default_rng(seed).integers(0, 256, size[::-1], np.uint8))


def write_loose(path, seeds):
    """Write one image file or PDF, with a page for each seed."""
    path.parent.mkdir(exist_ok=True)
    if path.suffix == ".pdf":
        write_pdf(path, *(pdf_page(f"{seed} {seed} 300 300 re f") for seed in seeds))
    else:
        first, *others = map(noise, seeds)
        first.save(path, **({"save_all": True, "append_images": others} if others else {}))


@pytest.mark.parametrize("name", ["a.tif", "a.jp2", "a.jpg", "a.png", "many.tif", "many.pdf"])
def test_a_changed_scan_is_a_target_until_a_copy_of_the_right_one_is_back(
    load, settled, tmp_path, name
):
    scan = tmp_path / "in" / f"Advocate_1905-03-04{name[name.index('.') :]}"
    is_many = name.startswith("many")
    write_loose(scan, [10, 20] if is_many else [10])
    write_loose(tmp_path / name, [20, 10] if is_many else [20])
    right, viewer = scan.read_bytes(), load(scan.parent)
    before = viewer.iiif("full/100,/0/default.png")
    assert not changed(viewer)

    overwrite(scan, (tmp_path / name).read_bytes())
    assert not shows_scan(viewer, 100)
    assert changed(viewer) == {scan}

    scan.unlink()
    scan.write_bytes(right)
    assert shows_scan(viewer, 100)
    assert difference(viewer.iiif("full/100,/0/gray.png"), before) == 0
    assert not changed(viewer)


def test_no_route_shows_or_caches_a_withdrawn_page_that_is_copied_over_another(load, tmp_path):
    written = write_issue(tmp_path / "in", STORIES)
    viewer = load(tmp_path / "in")
    page, article = viewer.pages[0], viewer.articles[0]
    viewer.archive.withdraw(viewer.pages[1], "a test")
    urls = [
        f"/iiif/3/{page}/0,0,512,512/512,512/0/default.jpg",
        f"/pages/{page}/image.jpg",
        f"/pages/{page}/clipping.jpg?region=0,0,800,600",
        f"/pages/{page}/page.pdf",
        f"/articles/{article}/image.jpg",
        f"/articles/{article}/article.pdf",
    ]
    scan = written.images[0]
    right = scan.read_bytes()
    scan.unlink()
    with_no_scan = [viewer.get(url).data for url in urls]

    shutil.copy2(written.images[1], scan)
    assert [viewer.get(url).data for url in urls] == with_no_scan
    arguments = ["tiles", "--archive", str(viewer.archive.directory), page]
    result = CliRunner().invoke(main, arguments)
    assert result.exit_code == 1
    assert f"{scan}: it is not the file that was loaded" in result.stderr
    assert not list(viewer.archive.settings.cache_dir.glob("tiles/[0-9]*/*"))

    scan.write_bytes(right)
    assert not {viewer.get(url).data for url in urls} & set(with_no_scan)


@pytest.mark.parametrize("change", ["another page", "one word", "emptied"])
def test_changed_alto_is_replaced_by_the_stored_words(load, settled, tmp_path, change):
    alto, other = write_issue(tmp_path / "in", STORIES).alto
    right, viewer = alto.read_bytes(), load(tmp_path / "in")
    wrong = {"another page": other.read_bytes(), "one word": right.replace(b"sold", b"wool")}
    overwrite(alto, wrong.get(change, b""))
    made = viewer.archive.page_alto(viewer.pages[0], as_delivered=False)
    assert viewer.archive.page_alto(viewer.pages[0]) == made
    assert changed(viewer) == {alto}

    overwrite(alto, right)
    assert viewer.archive.page_alto(viewer.pages[0]) == right
    assert not changed(viewer)


def test_a_change_that_keeps_the_stamp_is_noticed_and_can_be_loaded(
    make_archive, settled, tmp_path
):
    scan = tmp_path / "in" / "Advocate_1905-03-04.tif"
    write_loose(scan, [1])
    viewer, stamp = Viewer(make_archive(scan.parent)), read_header(scan).stamp
    url = f"/iiif/3/{viewer.pages[0]}/100,100,100,100/max/0/default.jpg"
    viewer.get(url)
    blacked_out = noise(1)
    blacked_out.paste(0, (100, 100, 200, 200))
    blacked_out.save(tmp_path / "new.tif")
    overwrite(scan, (tmp_path / "new.tif").read_bytes())
    assert read_header(scan).stamp == stamp
    assert not shows_scan(viewer, 100)

    viewer.archive.ingest([scan.parent])
    assert opened(viewer.get(url).data).getextrema() == (0, 0)
    assert not changed(viewer)


def test_a_stamp_of_the_earliest_releases_still_fits_a_page_with_a_blank_middle(view):
    viewer = view(STORIES[0])
    page = viewer.archive.page(viewer.pages[0]).page
    Image.new("L", (700, 900), "white").save(page.scan.path)
    (early,) = read_headers(page.scan.path, samples_only=True)
    assert early.stamp != read_header(page.scan.path).stamp
    assert fixity.check_scan(
        replace(page, scan=replace(page.scan, stamp=early.stamp), fixity=PageFixity())
    )


@pytest.mark.parametrize("level", [0, 1])  # the second makes an overview
def test_a_scan_that_is_swapped_during_a_read_leaves_nothing_in_a_cache(tmp_path, level):
    scan, size = Scan(tmp_path / "scan.png"), Size(2100, 2100)
    reader = ScanReader(DiskCache(tmp_path / "cache", 2**30))
    read = partial(reader.read, scan, size, Rect(0, 0, 9, 9), level, excerpt=False)
    Image.new("L", size, "black").save(scan.path)
    with pytest.raises(DeliveryError, match="changed while it was being read"):
        read(check=iter(["right", "wrong"]).__next__)
    Image.new("L", size, "white").save(scan.path)
    assert read(check=lambda: "right").getextrema() == (255, 255)


def test_real_files_that_have_not_changed_pass(load, shared):
    viewer = load(shared / "corpus/ndnp-articles")
    assert not changed(viewer)


def test_status_names_each_changed_file_and_says_what_to_do(view):
    viewer = view(*STORIES)
    written = viewer.written
    for first, second in (written.images, written.alto):
        shutil.copy2(second, first)
    paths = {str(written.images[0]), str(written.alto[0])}
    arguments = ["status", "--archive", str(viewer.archive.directory)]
    text = CliRunner().invoke(main, arguments).stdout
    assert all(f"{path}: it is not the file that was loaded" in text for path in paths)
    listed = json.loads(CliRunner().invoke(main, [*arguments, "--json"]).stdout)["changed_sources"]
    assert {file["path"] for file in listed} == paths
    assert "ingest its delivery again" in listed[0]["remedy"] in text
    assert not viewer.archive.status().is_sound
