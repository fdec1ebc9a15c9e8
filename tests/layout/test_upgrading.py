"""Turning the flags on and off in an archive, with redeliveries and withdrawals."""

import shutil
import textwrap
from collections import Counter

import pytest

from indexer.archive import Archive, NotFoundError, SearchRequest, WithdrawnError
from indexer.model import UNSEGMENTED
from tests.support.columns import LOOSE, front_page, prose
from tests.support.commands import found, id_of, run, run_json
from tests.support.deliveries import Story, write_issue
from webapp.app import create_app

ISSUE = "the-test-gazette_1901-03-02"
PAGE = f"{ISSUE}_p1"
TEXT = f"{PAGE}-text"
HEADINGS = ["A LIBEL", "FIRE AT SEA", "THE BUDGET", "THE SHOW"]


@pytest.fixture
def delivery(tmp_path):
    """With a scrap too short to be known by its words, and no scan to be known by."""
    return front_page().story("NOTE", "Unpunctuality notwithstanding.", 2).write(tmp_path / "in")


@pytest.fixture
def archive(make_archive, tmp_path):
    return make_archive(front_page().write(tmp_path / "in"), **LOOSE)


def again(archive, **options):
    report = archive.ingest([archive.directory.parent / "in"], **LOOSE, **options)
    assert (report.refused, [c for c in report.changes if c.action == "drop"]) == ([], [])
    return report


def words_at(archive, article_id):
    return Counter(archive.article(article_id).article.words.text)


def words_shown(archive):
    return {word for words in archive.page_words(PAGE) for word in words.text}


def test_the_flag_is_suggested_then_upgrades_what_is_held_and_is_remembered(tmp_path):
    ingest = ["ingest", front_page().write(tmp_path / "in"), "--archive", tmp_path / "archive"]
    ingest += ["--publication", LOOSE["publication"], "--date", LOOSE["date"], "--allow-missing"]
    assert "ingest again with --find-articles" in run(*ingest).stdout
    assert run_json(*ingest, "--find-articles", "--dry-run")["articles"] == 4
    assert run_json(*ingest)["issues"]["unchanged"] == 1

    report = run_json(*ingest, "--find-articles")
    assert (report["issues"]["replaced"], report["articles"], report["suggestions"]) == (1, 4, [])
    assert report["words"] == {"articles": 423, "furniture": 7, "unsegmented": 0}
    assert run_json(*ingest)["issues"]["unchanged"] == 1
    assert run_json(*ingest, "--no-find-articles")["categories"] == {UNSEGMENTED: 1}


def test_categories_are_suggested_where_the_producer_gave_none(make_archive, tmp_path):
    write_issue(tmp_path / "in", [Story("A fire broke out", "Fire")], profile="british-library")
    archive = make_archive()
    assert list(archive.ingest([tmp_path / "in"]).suggestions) == ["--find-categories"]
    report = archive.ingest([tmp_path / "in"], find_categories=True)
    assert (report.replaced, report.suggestions) == (1, {})


def test_the_pages_text_keeps_its_address_and_is_not_found_twice(archive):
    before = words_at(archive, TEXT)
    again(archive, find_articles=True)
    assert found(archive) == HEADINGS
    assert words_at(archive, TEXT) == before
    assert archive.article(TEXT, "alderman").matches.highlights[0].text == "alderman"
    with pytest.raises(NotFoundError):
        archive.article(f"{ISSUE}_p2-text")


@pytest.mark.parametrize("withdrawn_first", [True, False])
def test_a_withdrawn_pages_text_hides_all_that_is_found_in_it(
    make_archive, delivery, withdrawn_first
):
    archive = make_archive(delivery, **LOOSE, find_articles=not withdrawn_first)
    archive.withdraw(TEXT, "court order")
    for finding in (True, False, True):
        again(archive, find_articles=finding)
        assert (found(archive), archive.contents(ISSUE), words_shown(archive)) == ([], [], set())
        with pytest.raises(WithdrawnError):
            archive.article(TEXT)
    archive.restore(TEXT)
    assert set(found(archive)) >= set(HEADINGS)


def test_a_withdrawn_found_article_stays_hidden_however_the_page_is_cut(archive):
    again(archive, find_articles=True)
    whole, libel = words_at(archive, TEXT), id_of(archive, "alderman")
    own = words_at(archive, libel)
    archive.withdraw(libel, "court order")
    assert words_at(archive, TEXT) == whole - own

    again(archive, find_articles=False)
    assert found(archive, "alderman") == []
    assert "alderman" not in words_shown(archive)
    again(archive, find_articles=True)
    assert found(archive) == HEADINGS[1:]
    assert words_at(archive, TEXT) == whole - own


def test_a_withdrawn_page_has_no_text(archive):
    again(archive, find_articles=True)
    archive.withdraw(PAGE, "court order")
    with pytest.raises(WithdrawnError):
        archive.article(TEXT)


STORIES = [
    Story(textwrap.fill(prose(marker, 40), 36), heading)
    for marker, heading in [("schooner", "FIRE"), ("alderman", "LIBEL"), ("merino", "SHOW")]
]


def write_both(tmp_path):
    """One issue, with the contractor's articles and without."""
    text = "\n\n".join(f"{story.heading}\n\n{story.text}" for story in STORIES)
    write_issue(tmp_path / "zoned", STORIES, profile="ndnp")
    write_issue(tmp_path / "pages", [], profile="ndnp", unclaimed={1: text})
    return tmp_path / "zoned", tmp_path / "pages"


@pytest.mark.parametrize("together", [True, False])
@pytest.mark.parametrize("step", [1, -1])
def test_a_deliverys_own_articles_win_in_any_order(make_archive, tmp_path, step, together):
    paths = write_both(tmp_path)[::step]
    archive = make_archive(*paths[: 1 + together], find_articles=True)
    assert archive.ingest(paths[1:]).succeeded
    (issue,) = archive.issues()
    assert [each.is_delivered for each in archive.contents(issue.id)] == [True] * 3


def test_found_articles_do_not_make_up_for_delivered_ones(make_archive, tmp_path):
    zoned, pages = write_both(tmp_path)
    archive = make_archive(zoned, find_articles=True)
    archive.withdraw(id_of(archive, "alderman"), "court order")
    shutil.copytree(pages, zoned, dirs_exist_ok=True)
    (refusal,) = archive.ingest([zoned]).refused
    assert "FIRE" in refusal.cause
    assert archive.ingest([zoned], replace=True).succeeded
    assert found(archive, "alderman OR aldermanend") == []


def test_real_twins_of_one_issue_are_still_one_issue(make_archive, shared):
    archive = make_archive(shared / "corpus/ndnp-pages", allow_missing=True)
    report = archive.ingest([shared / "corpus/ndnp-pages"], allow_missing=True, find_articles=True)
    assert (report.replaced, report.loaded, report.refused, report.changes) == (4, 0, [], [])
    assert UNSEGMENTED not in dict(archive.search(SearchRequest()).facets["category"])


def test_readers_are_told_and_are_one_click_from_the_page_and_the_neighbours(archive):
    again(archive, find_articles=True)
    fire, budget, libel, _ = (each.id for each in archive.contents(ISSUE))
    with Archive.open(archive.directory) as served:
        client = create_app(served).test_client()
        page = client.get(f"/articles/{budget}").text
        assert "A machine found this article" in page
        assert "News (found by machine)" in page
        for address in (f"pages/{PAGE}", *(f"articles/{each}" for each in (fire, libel, TEXT))):
            assert f'href="/{address}"' in page
        assert "Found by machine" in client.get("/?q=excise").text
        contents = client.get(f"/issues/{ISSUE}").text
        assert all(each in contents for each in (*HEADINGS, "were found by machine"))
        assert client.get(f"/api/v1/articles/{budget}").json["derived"] == ["article", "category"]
        assert "alderman" in client.get(f"/api/v1/articles/{TEXT}").json["text"]
        for ending in ("", "/text.txt", "/article.pdf", "/citation.ris"):
            assert client.get(f"/articles/{TEXT}{ending}").status_code == 200
