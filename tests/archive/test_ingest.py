"""Loading, loading again, redelivery, and issues that claim one identity."""

import os
import shutil

import pytest

from indexer.archive import DeliveryError, Observer
from indexer.model import Crop
from tests.support.commands import everything, found, id_of
from tests.support.deliveries import Story, write_issue
from tests.support.paths import SAMPLE

FLOOD = Story("The river rose nine feet in the night and took the bridge with it", "Flood")
MENDED = Story("The river rose nine feet in the night and took the bridge with them", "Great Flood")
SHOW = Story("Prize rams filled every pen at the show ground on Friday last", "Show")


def outcomes(report):
    counts = vars(report) | {"refused": len(report.refused)}
    names = ("loaded", "replaced", "unchanged", "superseded", "refused")
    return {name: counts[name] for name in names if counts[name]}


def test_loading_again_reads_nothing_and_changes_nothing(make_archive, tmp_path):
    write_issue(tmp_path / "in", [FLOOD])
    archive = make_archive(tmp_path / "in")
    before = everything(archive, ["river"])
    stages, observer = [], Observer()
    observer.starting = lambda *stage: stages.append(stage)
    assert outcomes(archive.ingest([tmp_path / "in"], observer)) == {"unchanged": 1}
    assert ("Loading", 0) in stages
    assert everything(archive, ["river"]) == before


def test_a_touched_file_is_read_and_found_unchanged(make_archive, tmp_path):
    written = write_issue(tmp_path / "in", [FLOOD])
    archive = make_archive(tmp_path / "in")
    written.alto[0].touch()
    assert outcomes(archive.ingest([tmp_path / "in"])) == {"unchanged": 1}


def test_a_change_that_keeps_the_size_and_the_time_is_noticed(make_archive, tmp_path):
    (alto,) = write_issue(tmp_path / "in", [FLOOD]).alto
    archive = make_archive(tmp_path / "in")
    was = alto.stat()
    alto.write_text(alto.read_text().replace("river", "creek"))
    os.utime(alto, ns=(was.st_atime_ns, was.st_mtime_ns))
    assert outcomes(archive.ingest([tmp_path / "in"])) == {"replaced": 1}
    assert (found(archive, "creek"), found(archive, "river")) == (["Flood"], [])


def test_a_redelivery_replaces_its_issue_and_keeps_its_addresses(make_archive, database, tmp_path):
    write_issue(tmp_path / "3079-0001R1", [FLOOD, SHOW], number="7")
    write_issue(tmp_path / "3079-0001R2", [Story("Quite other words", "New")], number="8")
    archive = make_archive(tmp_path / "3079-0001R1", database=database, contributor="A Library")
    address = id_of(archive, "river")
    assert outcomes(archive.ingest([tmp_path / "3079-0001R2"])) == {"replaced": 1}
    assert found(archive) == ["New"]
    assert id_of(archive, "other") == address
    assert archive.article(address).issue.contributor == "A Library"


@pytest.mark.parametrize("loads", [["R1", "R2", "R1"], ["R2", "R1"], ["."], [".", "."]])
def test_the_later_round_stands_in_any_order(make_archive, tmp_path, loads):
    write_issue(tmp_path / "in/R1", [FLOOD, SHOW])
    write_issue(tmp_path / "in/R2", [MENDED])
    archive = make_archive()
    reports = [archive.ingest([tmp_path / "in" / folder]) for folder in loads]
    assert found(archive) == ["Great Flood"]
    assert reports[-1].superseded == 1


@pytest.mark.parametrize("profile", ["andp", "docworks"])
def test_a_corrected_copy_from_another_folder_replaces(make_archive, tmp_path, profile):
    write_issue(tmp_path / "first", [FLOOD, SHOW], profile=profile)
    write_issue(tmp_path / "fixed", [MENDED, SHOW], profile=profile)
    archive = make_archive(tmp_path / "first")
    assert outcomes(archive.ingest([tmp_path / "fixed"])) == {"replaced": 1}
    assert found(archive) == ["Great Flood", "Show"]


@pytest.mark.parametrize(
    ("profile", "numbers", "loads"),
    [
        ("andp", ("", ""), ["."]),
        ("andp", ("7", "8"), ["morning", "evening"]),
        ("docworks", ("", ""), ["morning", "evening"]),
    ],
)
def test_two_different_issues_never_overwrite_each_other(
    make_archive, tmp_path, profile, numbers, loads
):
    folder = tmp_path / "in"
    write_issue(folder / "morning", [FLOOD], profile=profile, number=numbers[0])
    write_issue(folder / "evening", [SHOW], profile=profile, number=numbers[1])
    archive = make_archive()
    reports = [archive.ingest([folder / name]) for name in loads]
    assert found(archive) == ["Flood", "Show"]
    assert "same-date" in [notice.code for notice in reports[-1].notices]

    addresses = id_of(archive, "river"), id_of(archive, "rams")
    write_issue(folder / "morning", [MENDED], profile=profile, number=numbers[0])
    write_issue(
        folder / "evening", [SHOW, Story("Late", "Late")], profile=profile, number=numbers[1]
    )
    assert outcomes(archive.ingest([folder])) == {"replaced": 2}
    assert (id_of(archive, "river"), id_of(archive, "rams")) == addresses


@pytest.mark.parametrize("rich", ["a", "z"])
def test_of_two_copies_in_one_load_the_richer_stays(make_archive, tmp_path, rich):
    write_issue(tmp_path / "in" / rich, [FLOOD])
    write_issue(tmp_path / "in/m", [FLOOD], images=False)
    archive = make_archive(tmp_path / "in", allow_missing=True)
    (entry,) = archive.issues()
    assert archive.page(entry.front_page).page.status == "present"


def test_a_found_issue_takes_the_place_of_its_target_for_good(make_archive, tmp_path):
    write_issue(tmp_path / "film", issue_label="missing issue target")
    write_issue(tmp_path / "found", [FLOOD])
    archive = make_archive(tmp_path / "film")
    assert outcomes(archive.ingest([tmp_path / "found"])) == {"replaced": 1}
    report = archive.ingest([tmp_path / "film"])
    assert outcomes(report) == {"superseded": 1}
    assert report.notices[-1].message.startswith("This batch marks 2 March 1901 as missing, but")
    assert [entry.status for entry in archive.issues()] == ["present"]


def test_a_folder_used_again_for_another_issue_loses_nothing(make_archive, tmp_path):
    (tmp_path / "in").mkdir()
    archive = make_archive()
    for story, date in ((FLOOD, "1901-03-02"), (SHOW, "1901-03-09")):
        write_issue(tmp_path / "in", [story], date=date).mets.replace(tmp_path / "in/mets.xml")
        report = archive.ingest([tmp_path / "in"])
    assert found(archive) == ["Flood", "Show"]
    assert "new-identity" in [notice.code for notice in report.notices]


@pytest.mark.parametrize("workers", [1, 2])
def test_a_bad_issue_is_refused_whole_and_the_others_load(make_archive, tmp_path, workers):
    written = [
        write_issue(tmp_path / f"in/{day}", [FLOOD, Story("x", page=2)], date=f"1901-03-0{day}")
        for day in range(1, 5)
    ]
    written[0].alto[1].unlink()
    written[1].images[1].unlink()
    written[2].alto[1].write_text("<alto><Layout>")
    archive = make_archive()
    report = archive.ingest([tmp_path / "in"], workers=workers)
    assert outcomes(report) == {"loaded": 1, "refused": 3}
    culprits = written[0].alto[1], written[1].images[1], written[2].alto[1]
    assert all(
        file.name in str(error) for file, error in zip(culprits, report.refused, strict=True)
    )
    assert [entry.date for entry in archive.issues()] == ["1901-03-04"]


def test_a_bad_redelivery_leaves_the_issue_as_it_was(make_archive, tmp_path):
    written = write_issue(tmp_path / "in", [FLOOD])
    archive = make_archive(tmp_path / "in")
    written.alto[0].write_text("<alto")
    assert outcomes(archive.ingest([tmp_path / "in"])) == {"refused": 1}
    assert found(archive, "river") == ["Flood"]


def test_an_image_that_comes_later_is_picked_up(make_archive, tmp_path):
    (image,) = write_issue(tmp_path / "in", [FLOOD]).images
    (tmp_path / "scans").mkdir()
    image.rename(tmp_path / image.name)
    archive = make_archive(tmp_path / "in", allow_missing=True, images=tmp_path / "scans")
    page_id = archive.issues()[0].front_page
    assert archive.page(page_id).page.status == "unavailable"
    (tmp_path / image.name).rename(tmp_path / "scans" / image.name)
    assert outcomes(archive.ingest([tmp_path / "in"])) == {"replaced": 1}
    assert archive.page(page_id).page.scan.path == tmp_path / "scans" / image.name


def test_each_delivery_remembers_its_own_options(make_archive, tmp_path):
    write_issue(tmp_path / "in/a", [FLOOD], date="1901-03-01", skew={1: 50})
    write_issue(tmp_path / "in/b", [SHOW], date="1901-03-02", skew={1: 50})
    logo = shutil.copy(SAMPLE / "logo.png", tmp_path / "logo.png")
    archive = make_archive(tmp_path / "in/a", contributor="A", logo=logo, deskew="top-left")
    archive.ingest([tmp_path / "in/b"], contributor="B")
    logo.unlink()
    assert outcomes(archive.ingest([tmp_path / "in"])) == {"unchanged": 2}
    first, second = (archive.page(entry.front_page) for entry in archive.issues())
    assert (first.issue.contributor, first.page.scan.crop) == ("A", Crop.TOP_LEFT)
    assert (second.issue.contributor, second.page.scan.crop, second.logo) == ("B", Crop.CENTRE, "")
    assert archive.logo(first.logo) == (SAMPLE / "logo.png").read_bytes()

    assert outcomes(archive.ingest([tmp_path / "in/b"], contributor="C")) == {"replaced": 1}
    assert found(archive, contributor=("C",)) == ["Show"]


def test_a_logo_that_is_no_picture_is_named(make_archive, tmp_path):
    (tmp_path / "logo.png").write_text("<svg/>")
    with pytest.raises(DeliveryError, match=r"logo\.png: the logo cannot be read"):
        make_archive(SAMPLE, logo=tmp_path / "logo.png")


def test_a_folder_whose_name_is_not_unicode(make_archive, database, tmp_path):
    folder = tmp_path / "in" / os.fsdecode(b"Gaz\xe9tte 100%")
    write_issue(tmp_path / "in/plain", [FLOOD])
    (tmp_path / "in/plain").rename(folder)
    archive = make_archive(tmp_path / "in", database=database)
    scan = archive.page(archive.issues()[0].front_page).page.scan
    assert scan.path.is_relative_to(folder) and scan.path.is_file()
    assert outcomes(archive.ingest([tmp_path / "in"])) == {"unchanged": 1}


@pytest.mark.parametrize(("name", "cause"), [("absent", "no such file"), (".", "holds no issue")])
def test_a_path_with_nothing_to_load_is_an_error(make_archive, tmp_path, name, cause):
    (tmp_path / "empty").mkdir()
    (error,) = make_archive().ingest([tmp_path / "empty" / name]).refused
    assert cause in error.cause


def test_a_wrong_checksum_warns_and_strict_refuses(make_archive, tmp_path):
    batch = shutil.copytree(SAMPLE / "3079-0001R1", tmp_path / "3079-0001R1")
    issues = make_archive().ingest([batch], strict=True).loaded
    alto = sorted(batch.glob("*/*/pages/*.xml"))[0]
    alto.write_bytes(alto.read_bytes().replace(b'CONTENT="the"', b'CONTENT="tho"', 1))

    lenient = make_archive().ingest([batch])
    assert outcomes(lenient) == {"loaded": issues}
    assert [notice.path for notice in lenient.notices if notice.code == "checksum"] == [alto]
    strict = make_archive().ingest([batch], strict=True)
    assert outcomes(strict) == {"loaded": issues - 1, "refused": 1}
    assert alto.name in str(strict.refused[0])
