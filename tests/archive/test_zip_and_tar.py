"""Deliveries that come as zip and tar files."""

import io
import shutil
import tarfile
import zipfile

import pytest

from indexer.formats import limits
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
