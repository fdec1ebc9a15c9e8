"""Deliveries that come as zip and tar files."""

import bz2
import gzip
import io
import json
import lzma
import os
import shutil
import subprocess
import tarfile
import zipfile

import pytest

from indexer.archive import Archive, Observer
from indexer.errors import DeliveryError
from indexer.formats import limits
from indexer.formats.discovery.extraction import extract
from indexer.formats.discovery.packed import Unpacker
from tests.support.commands import found, run_json
from tests.support.deliveries import Story, write_issue
from tests.support.paths import CHECKOUT


def pack(folder, kind="zip"):
    packed = shutil.make_archive(str(folder), kind, folder.parent, folder.name)
    shutil.rmtree(folder)
    return folder.with_name(packed.rpartition("/")[2])


def scans(archive):
    pages = (page for entry in archive.issues() for page in archive.issue(entry.id).pages)
    return [page.scan.path for page in pages if page.scan]


@pytest.mark.parametrize("kind", ["zip", "tar", "gztar"])
def test_a_packed_delivery_loads_once_and_keeps_its_targets_hidden(tmp_path, make_archive, kind):
    write_issue(tmp_path / "in/a", [Story("Wool", "Sales")], labels={2: "technical target"})
    packed, archive = pack(tmp_path / "in/a", kind), make_archive()
    assert archive.ingest([packed], dry_run=True).loaded == 1
    assert not (archive.directory / "unpacked").exists()
    (notice,) = archive.ingest([tmp_path / "in"]).notices
    (scan,) = scans(archive)
    assert (notice.path, found(archive, "wool"), scan.is_file()) == (packed, ["Sales"], True)
    assert str(archive.directory / "unpacked") in notice.message
    again = archive.ingest([packed])
    assert (again.unchanged, again.notices, again.skipped) == (1, [], [])


def test_a_new_version_replaces_what_it_has_and_loses_no_scan(tmp_path, make_archive):
    write_issue(tmp_path / "a/1", [Story("Wool", "Sales")], date="1901-03-02")
    write_issue(tmp_path / "a/2", [Story("Gold", "Rush")], date="1901-03-09")
    archive = make_archive(pack(tmp_path / "a"))
    write_issue(tmp_path / "a/1", [Story("Wool", "Prices")], date="1901-03-02")
    report = archive.ingest([pack(tmp_path / "a")])
    assert (report.replaced, report.unchanged, found(archive)) == (1, 0, ["Prices", "Rush"])
    assert [scan.is_file() for scan in scans(archive)] == [True, True]


@pytest.mark.parametrize("is_whole_path", [False, True])
def test_it_is_removed_by_its_own_name(tmp_path, make_archive, is_whole_path):
    write_issue(tmp_path / "a", [Story("Wool", "Sales")], date="1901-03-02")
    write_issue(tmp_path / "b", [Story("Gold", "Rush")], date="1901-03-09")
    packed, _ = pack(tmp_path / "a"), pack(tmp_path / "b")
    archive = make_archive()
    archive.ingest([packed, tmp_path / "b.zip"])
    archive.remove(str(packed) if is_whole_path else packed.name)
    assert found(archive) == ["Rush"]


def test_an_issues_own_folder_is_not_loaded_loose_from_a_zip(tmp_path, make_archive):
    labels = {2: "technical target"}
    written = write_issue(tmp_path / "Echo/1901-03-02", [Story("Wool")], labels=labels)
    packed, archive = pack(written.images[0].parent), make_archive()
    (error,) = archive.ingest([packed], publication="Echo").refused
    assert str(written.mets) in error.cause
    report = archive.ingest([tmp_path / "Echo"], allow_missing=True)
    assert (report.loaded, scans(archive)) == (1, [])
    assert ([each.path for each in report.skipped], report.refused) == ([packed], [])


def test_a_packed_batch_validates_as_its_folder_does(tmp_path):
    batch = shutil.copytree(CHECKOUT / "sample_data/3079-0001R1", tmp_path / "3079-0001R1")
    (batch / "stray.txt").touch()
    plain = run_json("validate", batch, status=1)
    packed = run_json("validate", pack(batch), "--html", tmp_path / "report.html", status=1)
    assert packed["checks"] == plain["checks"]
    inside = [
        each["file"].replace(str(batch), f"{batch}.zip/{batch.name}") for each in plain["findings"]
    ]
    assert [each["file"] for each in packed["findings"]] == inside


def zipped(path, name, content=b"x", mode=0o100644):
    entry = zipfile.ZipInfo(name)
    entry.external_attr = mode << 16
    with zipfile.ZipFile(path.with_suffix(".zip"), "w") as file:
        file.writestr(entry, content, zipfile.ZIP_DEFLATED)


def tarred(path, name, kind=tarfile.REGTYPE):
    entry = tarfile.TarInfo(name)
    entry.type, entry.linkname = kind, "other"
    with tarfile.open(path.with_suffix(".tgz"), "w:gz") as file:
        file.addfile(entry, io.BytesIO())


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda path: zipped(path, "../out.xml"), "leads out"),
        (lambda path: zipped(path, "a\\..\\..\\out.xml"), "leads out"),
        (lambda path: tarred(path, f"{path}.xml"), "leads out"),
        (lambda path: zipped(path, "a", mode=0o120777), "a link"),
        (lambda path: tarred(path, "a", tarfile.SYMTYPE), "a link"),
        (lambda path: tarred(path, "a", tarfile.LNKTYPE), "a link"),
        (lambda path: zipped(path, "a", bytes(2**21)), "100 times"),
        (lambda path: zipped(path, "a/" * 1500 + "b"), "100 folders"),
        (lambda path: tarred(path, "a" * 2**21), "1,048,576 bytes"),
        (lambda path: tarred(path, "a" * 5000), "4,096 characters"),
        (lambda path: tarred(path, "1" * 5000), "extended header"),
        (lambda path: path.with_suffix(".zip").write_bytes(b"PK\3\4 cut"), "damaged"),
        (lambda path: path.with_suffix(".tar").write_bytes(b"no tar"), "damaged"),
    ],
)
def test_a_bad_one_is_refused_and_leaves_nothing(tmp_path, make_archive, monkeypatch, make, cause):
    monkeypatch.setattr(limits, "PACKED_ALLOWANCE", limits.MIB)
    write_issue(tmp_path / "in/good", [Story("Wool")])
    make(tmp_path / "in/bad")
    archive = make_archive()
    report = archive.ingest([tmp_path / "in"])
    (error,) = report.refused
    assert (report.loaded, error.path.stem, cause in error.cause) == (1, "bad", True)
    assert list((archive.directory / "unpacked").iterdir()) == []


def test_too_many_entries_are_refused(tmp_path, make_archive, monkeypatch):
    monkeypatch.setattr(limits, "PACKED_ENTRIES", 2)
    write_issue(tmp_path / "a", [Story("Wool")])
    (error,) = make_archive().ingest([pack(tmp_path / "a")]).refused
    assert "limit of 2 entries" in error.cause


def test_plain_folders_are_searched_only_so_deep(tmp_path, make_archive):
    write_issue(tmp_path / "in/good", [Story("Wool")])
    subprocess.run(["mkdir", "-p", "d/" * 1200], cwd=tmp_path / "in", check=True)
    try:
        report = make_archive().ingest([tmp_path / "in"], images=tmp_path / "in/d")
        findings = run_json("validate", tmp_path / "in", status=1)["findings"]
    finally:
        subprocess.run(["rm", "-r", tmp_path / "in/d"], check=True)  # too deep for shutil
    assert (report.loaded, "100 folders" in report.refused[0].cause) == (1, True)
    assert any("100 folders" in finding["message"] for finding in findings)


def send(tmp_path, **pages_by_year):
    """Write a.zip, with an issue of so many pages for each year."""
    for year, pages in pages_by_year.items():
        stories = [Story(f"wool {year} {page}", "Wool", page=page) for page in range(1, pages + 1)]
        write_issue(tmp_path / "a" / year, stories, date=f"{year[1:]}-03-02")
    return pack(tmp_path / "a")


def unpacked_files(archive):
    paths = (archive.directory / "unpacked").rglob("*")
    return {path: path.is_file() and path.read_bytes() for path in paths}


@pytest.mark.parametrize("dry_run", [False, True])
def test_one_that_is_sent_again_and_refused_changes_nothing(tmp_path, make_archive, dry_run):
    archive = make_archive(send(tmp_path, y1901=3))
    before = unpacked_files(archive), scans(archive)
    report = archive.ingest([send(tmp_path, y1901=2)], dry_run=dry_run)
    assert ("--replace" in report.refused[0].cause, report.notices) == (True, [])
    assert (unpacked_files(archive), scans(archive)) == before


def test_an_old_version_is_kept_until_no_issue_uses_it(tmp_path, make_archive, database):
    archive = make_archive(send(tmp_path, y1901=2, y1902=1), database=database)
    first = {scan: scan.read_bytes() for scan in scans(archive)}
    report = archive.ingest([send(tmp_path, y1901=1, y1902=2)])
    assert (len(report.refused), report.replaced) == (1, 1)
    assert [scan.read_bytes() == first[scan] for scan in scans(archive)[:2]] == [True, True]
    archive.ingest([tmp_path / "a.zip"], replace=True)
    assert not any(scan.exists() for scan in first)
    assert (archive.status().is_sound, len(archive.status().roots)) == (True, 1)


def test_a_superseded_one_is_not_unpacked_again(tmp_path, make_archive):
    for name in ("3079-0001R1", "3079-0001R2"):
        write_issue(tmp_path / "in" / name, [Story("Wool", name)])
        pack(tmp_path / "in" / name)
    archive = make_archive(tmp_path / "in")
    report = archive.ingest([tmp_path / "in"])
    assert (report.unchanged, report.superseded, report.notices) == (1, 1, [])


def test_an_archive_within_the_delivery_is_not_searched(tmp_path):
    send(tmp_path, y1901=1)
    with Archive.create(tmp_path / "archive") as archive:
        archive.ingest([tmp_path])
        report = archive.ingest([tmp_path])
    assert (report.unchanged, report.superseded, report.replaced, report.loaded) == (1, 0, 0, 0)


def as_the_last_release_kept_it(archive):
    store = archive.directory / "unpacked"
    (record,) = store.glob("*/*/unpacked.json")
    record.write_text(json.dumps(json.loads(record.read_text()) | {"left_over": []}))
    next(store.glob("*.accepted")).unlink()
    version = record.parent.rename(store / record.parent.name)
    archive.move_root(record.parent, version)
    record.parent.parent.rmdir()


@pytest.mark.parametrize("is_older", [False, True])
def test_scans_go_with_a_renamed_archive(tmp_path, database, is_older):
    packed = send(tmp_path, y1901=2)
    with Archive.create(tmp_path / "old", database=database) as archive:
        archive.ingest([packed])
        if is_older:
            as_the_last_release_kept_it(archive)
    with Archive.open((tmp_path / "old").rename(tmp_path / "new")) as archive:
        assert [scan.is_file() for scan in scans(archive)] == [True, True]
        report = archive.ingest([packed])
        assert (report.unchanged, report.notices) == (1, [])
        assert archive.ingest([send(tmp_path, y1901=3)]).replaced == 1
        assert (len(list(archive.issues())), archive.status().is_sound) == (1, True)
        assert len(list(archive.directory.rglob("unpacked.json"))) == 1


def test_what_a_dead_ingest_left_is_deleted_and_a_live_ones_is_not(tmp_path, make_archive):
    class Stop(Observer):
        def starting(self, stage, issues):
            if stage == "Loading":
                os._exit(0)

    packed, archive = send(tmp_path, y1901=1), make_archive()
    store = archive.directory / "unpacked"
    if not (child := os.fork()):
        try:
            Archive.open(archive.directory).ingest([packed], observer=Stop())
        finally:
            os._exit(1)
    assert (os.waitpid(child, 0)[1], len(list(store.iterdir()))) == (0, 2)
    write_issue(tmp_path / "other", [Story("Gold")])
    live = Unpacker(store)
    folder = live.unpack(packed).folder
    archive.ingest([tmp_path / "other"])
    assert folder.is_dir()
    live.close()
    archive.ingest([tmp_path / "other"])
    assert list(store.iterdir()) == []


def tar_bytes(format=tarfile.PAX_FORMAT):
    """Return a tar of two small files. The second has a long name, whose header is at 1,024."""
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w", format=format) as tar:
        for name in ("a", "b" * 120):
            entry = tarfile.TarInfo(name)
            entry.size = 4
            tar.addfile(entry, io.BytesIO(b"wool"))
    return buffer.getvalue()


def flipped(data, position):
    changed = bytearray(data)
    changed[position] ^= 1
    return bytes(changed)


TAR = tar_bytes()
DAMAGED_TARS = {
    "cut in a header": TAR[:1100],
    "cut between members": TAR[:1024],
    "cut, then compressed": gzip.compress(TAR[:1024]),
    "bit in a header": flipped(TAR, 1030),
    "bit in a pax length": flipped(TAR, 1537),
    "blank header": TAR[:1024] + bytes(512) + TAR[1536:],
    "two joined": TAR + TAR,
    "gzip's checksum": flipped(gzip.compress(TAR), -6),
    "gzip cut": gzip.compress(TAR)[:-4],
    "bz2's checksum": flipped(bz2.compress(TAR), -2),
    "bz2 cut": bz2.compress(TAR)[:-4],
    "xz's checksum": flipped(lzma.compress(TAR), -10),
    "xz cut": lzma.compress(TAR)[:-4],
}
SOUND_TARS = {
    "GNU": tar_bytes(tarfile.GNU_FORMAT),
    "no padding": TAR[:4096],
    "rubbish in the last record": TAR[:4096] + b"x" * 6144,
    "padded gzip": gzip.compress(TAR) + bytes(700),
    "gzip in parts": gzip.compress(TAR[:1100]) + gzip.compress(TAR[1100:]),
    "padded bz2 in parts": bz2.compress(TAR[:1100]) + bz2.compress(TAR[1100:]) + bytes(4),
    "xz with a little padding": lzma.compress(TAR) + bytes(4),
    "xz with much padding": lzma.compress(TAR) + bytes(9000),
}


@pytest.mark.parametrize("damage", DAMAGED_TARS)
def test_a_damaged_tar_is_refused(tmp_path, damage):
    (tmp_path / "a.tar").write_bytes(DAMAGED_TARS[damage])
    with pytest.raises(DeliveryError, match="it is damaged"):
        Unpacker().unpack(tmp_path / "a.tar")
    (finding,) = run_json("validate", tmp_path / "a.tar", status=1)["findings"]
    assert "damaged" in finding["message"]


@pytest.mark.parametrize("oddity", SOUND_TARS)
def test_a_sound_tar_is_read_whole(tmp_path, oddity):
    (tmp_path / "a.tar").write_bytes(SOUND_TARS[oddity])
    extract(tmp_path / "a.tar", tmp_path)
    assert (tmp_path / ("b" * 120)).read_bytes() == b"wool"


def test_a_zip_whose_table_of_contents_swallows_an_entry_is_refused(make_archive, tmp_path):
    with zipfile.ZipFile(packed := tmp_path / "issue.zip", "w") as zipped:
        for name in ("1.xml", "2.xml"):
            zipped.writestr(name, "<alto/>")
    data = bytearray(packed.read_bytes())
    data[data.index(b"PK\x01\x02") + 33] ^= 1  # the length of the first entry's comment
    packed.write_bytes(data)
    (refusal,) = make_archive().ingest([packed]).refused
    assert "table of contents is broken" in refusal.cause
