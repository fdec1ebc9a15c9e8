"""An address leads to the print that it first showed, or says that it is gone."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from indexer.archive import Archive
from indexer.layout import found_articles
from tests.archive.test_redelivery import ISSUE, story
from tests.support.columns import LOOSE, front_page
from tests.support.commands import id_of
from tests.support.deliveries import write_issue
from webapp.app import create_app

A, B, C = story("Harbour"), story("Cricket", 2), story("Wool", 3)


def send(archive, name, *stories, replace=False, **options):
    folder = archive.directory.parent / name
    shutil.rmtree(folder, ignore_errors=True)
    write_issue(folder, stories, **options)
    report = archive.ingest([folder], replace=replace)
    assert report.succeeded, list(map(str, report.refused))
    return report


def on_page(story, page):
    return replace(story, page=page)


def heading_at(archive, article_id):
    client = create_app(archive).test_client()
    answer = client.get(f"/api/v1/articles/{article_id}", follow_redirects=True)
    return answer.json["heading"] if answer.status_code == 200 else answer.status_code


def pages(archive, issue_id=ISSUE):
    return [
        (page.id.removeprefix(f"{issue_id}_"), page.number, [a.heading for a in articles])
        for page in archive.issue(issue_id).pages
        for articles in [archive.page_articles(page.id)]
    ]


@pytest.fixture
def archive(make_archive, database):
    archive = make_archive(database=database)
    send(archive, "3079-0001R1", A, B, C)
    return archive


@pytest.mark.parametrize("is_removed_first", [False, True])
def test_an_inserted_page_takes_no_address_from_those_after_it(archive, is_removed_first):
    cricket = id_of(archive, "Cricket")
    if is_removed_first:
        archive.remove(ISSUE)
    for _ in range(2):  # written afresh, and so read again
        report = send(archive, "3079-0001R2", A, story("New", 2), on_page(B, 3), on_page(C, 4))
        assert pages(archive) == [
            ("p1", 1, ["Harbour"]),
            ("p2-2", 2, ["New"]),
            ("p2", 3, ["Cricket"]),
            ("p3", 4, ["Wool"]),
        ]
        assert id_of(archive, "Cricket") == cricket
    assert report.unchanged == 1


def test_a_dropped_page_is_gone_until_it_returns(archive):
    cricket, client = id_of(archive, "Cricket"), create_app(archive).test_client()
    report = send(archive, "3079-0001R2", A, on_page(C, 2))
    assert {c.id for c in report.changes if c.action == "drop"} == {f"{ISSUE}_p2", cricket}
    send(archive, "3079-0001R3", A, story("Other", 2), C)
    assert [page[0] for page in pages(archive)] == ["p1", "p2-2", "p3"]
    assert heading_at(archive, cricket) == 410
    answer = client.get(f"/pages/{ISSUE}_p2")
    assert (answer.status_code, "This is no longer here" in answer.text) == (410, True)

    send(archive, "3079-0001R4", A, B, C)
    assert [page[0] for page in pages(archive)] == ["p1", "p2", "p3"]
    assert heading_at(archive, cricket) == "Cricket"


def test_what_is_removed_says_so_and_what_never_was_is_not_found(archive):
    cricket, client = id_of(archive, "Cricket"), create_app(archive).test_client()
    archive.remove(ISSUE)
    gone = [
        "/papers/issn12345679",
        f"/issues/{ISSUE}",
        f"/pages/{ISSUE}_p3",
        f"/articles/{cricket}",
    ]
    assert [client.get(address).status_code for address in gone] == [410] * 4
    assert [client.get(f"{address}9").status_code for address in gone] == [404] * 4


def test_the_real_issue_of_a_date_takes_no_address_from_one_that_was_misdated(archive):
    cricket = id_of(archive, "Cricket")
    send(archive, "3079-0001R2", A, B, C, date="1901-03-09")
    send(archive, "3079-0002R1", story("Fire"), story("Flood", 2))
    assert heading_at(archive, cricket) == "Cricket"
    assert archive.moved_to(f"{ISSUE}_p1") == "issn12345679_1901-03-09_p1"
    assert [headings for _, _, headings in pages(archive)] == [["Fire"], ["Flood"]]


def test_wholly_new_ocr_of_new_scans_keeps_the_addresses(archive):
    before = [outline.id for outline in archive.contents(ISSUE)]
    reread = [story(each.heading, each.page, misread=28) for each in (A, B, C)]
    send(archive, "3079-0001R2", *reread, image_format="png")
    assert [page[0] for page in pages(archive)] == ["p1", "p2", "p3"]
    assert [outline.id for outline in archive.contents(ISSUE)] == before


def test_a_real_issue_has_the_same_ids_after_it_is_cut_joined_and_removed(make_archive, shared):
    delivery = shared / "corpus/british-library"
    archive = make_archive(delivery, allow_missing=True, find_articles=True)
    (issue,) = archive.issues()
    ids = [outline.id for outline in archive.contents(issue.id)]
    archive.ingest([delivery], allow_missing=True, find_articles=False)
    archive.remove(issue.id)
    archive.ingest([delivery], allow_missing=True, find_articles=True)
    assert [outline.id for outline in archive.contents(issue.id)] == ids


@pytest.mark.parametrize("cut", ["joined", "halved", "not at all"])
def test_an_old_found_id_leads_to_the_article_that_now_holds_its_place(
    make_archive, tmp_path, monkeypatch, cut
):
    delivery = front_page().write(tmp_path / "in")
    archive = make_archive(delivery, **LOOSE, find_articles=True)
    markers = {id_of(archive, marker): marker for marker in ("schooner", "excise", "alderman")}
    group_lines = found_articles.group_lines

    def cut_differently(*arguments):
        groups = list(group_lines(*arguments))
        if cut == "joined":
            return [np.concatenate(groups[:3]), *groups[3:]]
        return [part for lines in groups for part in (lines[:3], lines[3:])]

    for is_recut in (True, False):
        with monkeypatch.context() as patch, Archive.open(archive.directory) as loading:
            if is_recut:
                patch.setattr(found_articles, "group_lines", cut_differently)
            front_page().write(delivery)  # afresh, so that it is read again
            finding = not (is_recut and cut == "not at all")
            assert loading.ingest([delivery], **LOOSE, find_articles=finding).replaced == 1
        client = create_app(archive).test_client()
        for old_id, marker in markers.items():
            answer = client.get(f"/api/v1/articles/{old_id}", follow_redirects=True)
            assert f"{marker} was" in answer.json["text"]
    assert {id_of(archive, marker): marker for marker in markers.values()} == markers


def test_a_round_that_brings_another_issue_under_the_date_takes_none_of_its_ids(make_archive):
    archive = make_archive()
    send(archive, "3079-0001R1", *map(story, ("Harbour", "Cricket", "Wool")))
    cricket = id_of(archive, "Cricket")
    send(archive, "3079-0001R2", *map(story, ("Fire", "Flood", "Frost")))
    assert (heading_at(archive, cricket), archive.is_gone(f"{ISSUE}_p1")) == (410, True)


def test_bare_scans_pass_their_ids_on_only_where_position_is_safe(make_archive, tmp_path):
    def send_scans(**shades_by_date):
        shutil.rmtree(tmp_path / "Echo", ignore_errors=True)
        for day, shades in shades_by_date.items():
            (folder := tmp_path / f"Echo/1901-03-{day[1:]}").mkdir(parents=True)
            for number, shade in enumerate(shades, 1):
                Image.new("L", (60, 80), shade).save(folder / f"{number}.png")
        assert archive.ingest([tmp_path / "Echo"], replace=True).succeeded
        return [page[0] for page in pages(archive, "echo_1901-03-02")]

    archive = make_archive()
    assert send_scans(d02=[1, 2], d09=[3, 4]) == ["p1", "p2"]
    assert send_scans(d02=[5, 6], d09=[3, 4]) == ["p1", "p2"]  # scanned again
    assert send_scans(d02=[7, 8, 9], d09=[3, 4]) == ["p1-2", "p2-2", "p3"]
    assert send_scans(d02=[3, 4, 10], d09=[7, 8])[:2] == ["p1-3", "p2-3"]
