"""Orders hold through rounds with no text, merged papers and mended titles."""

import shutil

import pytest
from PIL import Image

from indexer.archive import NotFoundError
from tests.archive.test_redelivery import ISSUE, codes, statuses, story
from tests.support.commands import found, id_of
from tests.support.deliveries import write_issue
from webapp.app import create_app

A, B, MENDED = "issn12345679", "issn03178471", "issn20493630"


def bare_scans(folder, count):
    (folder / "1901-03-02").mkdir(parents=True)
    for number in range(1, count + 1):
        Image.new("L", (600, 800), 250 - number).save(folder / f"1901-03-02/{number:04}.png")
    return folder


@pytest.mark.parametrize(
    ("withdrawn", "scans", "hidden"),
    [
        ("Libel", 3, [2]),
        (f"{ISSUE}_p2", 3, [2]),
        (ISSUE, 3, [1, 2, 3]),
        ("Libel", 4, [1, 2, 3, 4]),  # a page has been added, and nothing says where
    ],
)
def test_new_scans_without_text_do_not_show_what_was_withdrawn(
    make_archive, tmp_path, withdrawn, scans, hidden
):
    write_issue(tmp_path / "batch-R1", [story("Wool"), story("Libel", 2), story("Races", 3)])
    archive = make_archive(tmp_path / "batch-R1")
    archive.withdraw(withdrawn if ISSUE in withdrawn else id_of(archive, withdrawn), "court order")
    report = archive.ingest([bare_scans(tmp_path / "batch-R2", scans)], publication="Gazette")
    assert "withdrawn" in codes(report)
    pages = archive.issue("gazette_1901-03-02").pages
    assert [page.number for page in pages if page.status == "withdrawn"] == hidden


def test_the_text_that_follows_such_scans_narrows_what_is_hidden(make_archive, tmp_path):
    stories = [story("Wool"), story("Libel"), story("Races", 2)]
    write_issue(tmp_path / "3079-0001R1", stories)
    archive = make_archive(tmp_path / "3079-0001R1")
    wool = id_of(archive, "Wool")
    archive.withdraw(id_of(archive, "Libel"), "court order")
    written = write_issue(tmp_path / "3079-0001R2", stories, image_format="png")
    for alto in written.alto:
        alto.unlink()
    archive.ingest([tmp_path / "3079-0001R2"], allow_missing=True)
    assert statuses(archive) == ["withdrawn", "present"]

    write_issue(tmp_path / "3079-0001R3", stories, image_format="png")
    archive.ingest([tmp_path / "3079-0001R3"])
    assert (statuses(archive), found(archive)) == (["present"] * 2, ["Races", "Wool"])
    assert id_of(archive, "Wool") == wool


def merge(archive, same_as=A):
    sheet = archive.directory.parent / "papers.csv"
    sheet.write_text(f"id,same_as\n{B},{same_as}\n")
    return archive.import_papers(sheet)


@pytest.fixture
def merged(make_archive, tmp_path, database):
    write_issue(tmp_path / "a", [story("Alpha")], date="1960-01-02")
    write_issue(tmp_path / "b", [story("Beta")], date="1960-01-09", issn=B[4:], name="The Echo")
    archive = make_archive(tmp_path / "a", tmp_path / "b", database=database)
    merge(archive)
    return archive


def test_a_merged_papers_own_order_outlasts_that_of_the_main_paper(merged):
    merged.withdraw(B, "copyright")
    merged.withdraw(A, "copyright")
    merged.restore(A)
    assert found(merged) == ["Alpha"]
    merged.restore(B)
    assert found(merged) == ["Alpha", "Beta"]


def test_the_stricter_order_holds_for_a_merged_paper(merged, tmp_path):
    merged.remove("b")
    merged.embargo(A, "1955", "copyright")
    merged.ingest([tmp_path / "b"])
    assert found(merged) == []
    with pytest.raises(NotFoundError, match=f"only as part of {A}"):
        merged.restore(B)
    merged.embargo(B, "1970", "its own")
    assert (found(merged), merged.issues()) == ([], [])
    merged.restore(A)
    assert found(merged) == ["Alpha", "Beta"]


def test_merging_and_parting_papers_reveal_nothing(merged):
    merge(merged, "")
    merged.embargo(A, "1955", "copyright")
    assert found(merged) == ["Beta"]
    assert "is too" in merge(merged).warnings[0]
    assert found(merged) == []
    assert f"backnumber restore {B}" in merge(merged, "").warnings[0]
    assert found(merged) == []


@pytest.mark.parametrize("is_removed", [False, True])
@pytest.mark.parametrize("folders", [("batch-R1", "batch-R2"), ("in", "in")])
def test_an_embargo_follows_a_paper_to_its_mended_title(
    make_archive, tmp_path, folders, is_removed
):
    def send(folder, paper, dates):
        for date in dates:
            written = write_issue(folder / date, [story(date)], date=date, issn=paper[4:])
            written.mets.rename(written.mets.with_name("mets.xml"))
        return archive.ingest([folder])

    archive = make_archive()
    send(tmp_path / folders[0], A, ["1950-01-07", "1960-01-02"])
    archive.embargo(A, "1955", "copyright")
    if is_removed:
        for entry in ("1950-01-07", "1960-01-02"):
            archive.remove(f"{A}_{entry}")
    shutil.rmtree(tmp_path / folders[0])
    report = send(tmp_path / folders[1], MENDED, ["1950-01-07", "1956-01-07", "1960-01-02"])
    assert "paper-renamed" in codes(report)
    assert found(archive) == ["1950-01-07"]
    assert archive.moved_to(A) == MENDED
    archive.restore(MENDED)
    assert (len(found(archive)), archive.status().withdrawals) == (3, [])


def test_one_misfiled_issue_does_not_put_another_paper_under_embargo(make_archive, tmp_path):
    write_issue(tmp_path / "echo", [story("Echo")], date="1961-01-07", issn=B[4:])
    for date in ("1960-01-02", "1960-01-09"):
        write_issue(tmp_path / "batch-R1" / date, [story(date)], date=date)
    archive = make_archive(tmp_path / "echo", tmp_path / "batch-R1")
    archive.embargo(A, "1955", "copyright")
    write_issue(tmp_path / "batch-R2", [story("1960-01-09")], date="1960-01-09", issn=B[4:])
    assert "retired" in codes(archive.ingest([tmp_path / "batch-R2"]))
    assert found(archive) == ["Echo"]


@pytest.mark.parametrize("is_removed", [False, True])
def test_a_rounds_new_issue_is_hidden_when_its_mended_title_is_an_open_paper(
    make_archive, tmp_path, is_removed
):
    write_issue(tmp_path / "echo", [story("Echo")], date="1961-01-07", issn=B[4:])
    write_issue(tmp_path / "batch-R1", [story("Old")], date="1960-01-02")
    archive = make_archive(tmp_path / "echo", tmp_path / "batch-R1")
    archive.embargo(A, "1955", "copyright")
    if is_removed:
        archive.remove("batch-R1")
    for heading, date in (("Early", "1950-01-07"), ("Old", "1960-01-02"), ("New", "1960-01-09")):
        write_issue(tmp_path / "batch-R2" / date, [story(heading)], date=date, issn=B[4:])
    assert "paper-renamed" in codes(archive.ingest([tmp_path / "batch-R2"]))
    assert found(archive) == ["Early", "Echo"]

    write_issue(tmp_path / "other-R1", [story("Later")], date="1962-01-06", issn=B[4:])
    archive.ingest([tmp_path / "other-R1"])
    assert found(archive) == ["Early", "Echo", "Later"]


def test_a_year_that_is_under_embargo_says_that_it_is_gone(merged):
    merged.embargo(B, "1955", "copyright")
    write_issue(merged.directory.parent / "c", [story("Gamma")], date="1950-01-07")
    merged.ingest([merged.directory.parent / "c"])
    merged.embargo(A, "1955", "copyright")
    client = create_app(merged).test_client()
    years = [client.get(f"/papers/{A}/{year}").status_code for year in (1950, 1960, 1970)]
    assert years == [200, 410, 404]


@pytest.mark.parametrize("withdrawn", ["Libel", f"{ISSUE}_p2"])
def test_a_second_copy_of_a_page_in_one_issue_is_hidden_too(make_archive, tmp_path, withdrawn):
    write_issue(tmp_path / "batch-R1", [story("Wool"), story("Libel", 2)])
    archive = make_archive(tmp_path / "batch-R1")
    archive.withdraw(withdrawn if ISSUE in withdrawn else id_of(archive, withdrawn), "court order")
    write_issue(tmp_path / "batch-R2", [story("Wool"), story("Libel", 2), story("Libel", 3, 2)])
    assert archive.ingest([tmp_path / "batch-R2"]).replaced == 1
    assert found(archive) == ["Wool"]


def test_another_edition_of_bare_scans_is_hidden_only_while_it_is_in_doubt(make_archive, tmp_path):
    def send_evening_edition(*, with_text):
        written = write_issue(tmp_path / "evening", [story("Other")], profile="enmap", number="2")
        for alto in [] if with_text else written.alto:
            alto.unlink()
        archive.ingest([tmp_path / "evening"], allow_missing=True, replace=True)
        (evening,) = [entry.id for entry in archive.issues() if entry.id != morning.id]
        return statuses(archive, evening)

    write_issue(tmp_path / "morning", [story("Libel"), story("Wool")], profile="enmap", number="1")
    archive = make_archive(tmp_path / "morning")
    (morning,) = archive.issues()
    archive.withdraw(morning.id, "court order")
    assert send_evening_edition(with_text=False) == ["withdrawn"]
    assert send_evening_edition(with_text=True) == ["present"]
    assert found(archive) == ["Other"]
