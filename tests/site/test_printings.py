from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import replace

import pytest

from indexer.archive import Archive, SearchRequest, Sort
from tests.support.browser import NARROWEST, accessibility_faults, watched_page
from tests.support.readers import opened, signed_in_client, submit, with_accounts
from tests.support.reprinted import (
    FIRST,
    INQUIRY,
    PILLS,
    THIRD,
    WRECK,
    filler,
    ids_by_week,
    misread,
    write_printings,
)
from tests.support.serving import served
from tests.support.town import Reader, link, texts
from webapp.app import create_app
from webapp.site import folding

WEEKS = 12


@pytest.fixture(scope="module")
def delivery(tmp_path_factory):
    """The pills are advertised weekly, among four other mentions of their maker."""
    issues = [
        [PILLS, *(f"{filler(4 * week + n, 9)} Hollyhock" for n in range(4))]
        for week in range(WEEKS)
    ]
    issues[0] += [WRECK, INQUIRY]
    issues[1] += [misread(f"{FIRST} <b>Extra</b> {THIRD}", 11)]
    issues[2] += [WRECK]
    return write_printings(tmp_path_factory.mktemp("printings"), *issues)


@pytest.fixture(scope="module")
def archive(delivery, tmp_path_factory):
    with Archive.create(tmp_path_factory.mktemp("archive")) as archive:
        archive.ingest([delivery], allow_missing=True, workers=1)
        yield archive


@pytest.fixture(scope="module")
def reader(archive):
    return Reader(create_app(archive).test_client())


def walk(reader, page, way):
    pages = [page]
    while pages[-1].cssselect(f"a[rel={way}]"):
        pages.append(reader.follow(pages[-1], f"a[rel={way}]"))
    return pages


def linked(pages, selector=".result h2 a, .printings a"):
    return sorted(a.get("href") for page in pages for a in page.cssselect(selector))


def test_a_passage_is_shown_once_with_its_other_dates(reader):
    page = reader.open("/", q="pills", sort="date")
    assert texts(page, "h1") == ["12 results for pills"]
    assert texts(page, ".result summary") == ["and 11 more printings (9 March 1901 to 18 May 1901)"]
    assert texts(reader.follow(page, ".printings a", "16 March"), ".transcript mark") == ["pills,"]
    assert len(reader.client.get("/api/v1/search?q=pills").json["results"]) == WEEKS


def test_results_can_be_unfolded_and_stay_so(reader):
    page = reader.follow(reader.open("/", q="pills", limit=5), "a", "Show every printing")
    pages = walk(reader, reader.follow(page, ".sorts a", "Oldest"), "next")
    assert [len(page.cssselect(".result")) for page in pages] == [5, 5, 2]
    assert len(reader.follow(pages[1], "a", "passage once").cssselect(".result")) == 1


def test_pages_are_full_and_do_not_repeat_a_passage(reader):
    pages = walk(reader, reader.open("/", q="hollyhock", sort="date"), "next")
    assert [len(page.cssselect(".result")) for page in pages] == [20, 20, 9]
    assert texts(pages[0], ".steps p") == ["31 of 60 on this page"]
    assert [linked([page]) for page in walk(reader, pages[-1], "prev")[::-1]] == [
        linked([page]) for page in pages
    ]


@pytest.mark.parametrize("part", [1, 2, 9, 10, 99])
def test_what_is_shown_has_its_boxes_and_mends_however_far_into_a_block(archive, part):
    search = SearchRequest(query="hollyhock", sort=Sort.OLDEST, limit=5, mended=True)
    search = replace(search, cursor=archive.search(search).next)
    with create_app(archive).test_request_context(f"/?part={part}"):
        shown = folding.results_page(archive, search, archive.search(search))
    assert shown.is_of_block
    in_full = {result.id: result for result in archive.search_all(search)}
    assert shown.results == [in_full[result.id] for result in shown.results] != []
    assert all(result.mended and result.highlights and result.passage for result in shown.results)


def test_only_a_page_with_repeats_waits_for_a_turn_to_read_its_block(archive, reader):
    other_reader = Reader(create_app(archive).test_client())
    with ThreadPoolExecutor(1) as threads, ExitStack() as turns:
        for _ in range(folding.MOST_BLOCKS_AT_ONCE):
            turns.enter_context(folding.block_turns)
        folded = threads.submit(other_reader.open, "/", q="pills")
        assert len(reader.open("/", q="pills", limit=1).cssselect(".result")) == 1
        assert not wait([folded], timeout=0.3).done
    assert len(folded.result().cssselect(".result")) == 1


def test_a_passage_that_comes_once_a_page_is_noticed(reader):
    pages = walk(reader, reader.open("/", q="hollyhock", sort="date", limit=5), "next")
    assert sum("pills" in snippet for page in pages for snippet in texts(page, ".snippet")) == 2


@pytest.mark.parametrize(("sort", "limit", "block"), [("date", 4, 23), ("relevance", 7, 17)])
def test_every_result_is_met_once_across_blocks_both_ways(reader, monkeypatch, sort, limit, block):
    monkeypatch.setattr(folding, "MOST_FOLDED", block)
    everything = linked([reader.open("/", q="hollyhock", limit=100, fold="no")])
    pages = walk(reader, reader.open("/", q="hollyhock", sort=sort, limit=limit), "next")
    assert linked(pages) == everything
    assert set(linked(walk(reader, pages[-1], "prev"))) == set(everything)


@pytest.mark.parametrize("part", ["0", "-1", "99", "x", "²", "9" * 5000])
def test_any_part_gives_a_page(reader, part):
    assert reader.open("/", q="hollyhock", part=part).cssselect(".result")


def test_an_article_leads_to_its_printings_a_comparison_and_similar_articles(reader, archive):
    *_, wreck, inquiry = ids_by_week(archive)[0]
    article = reader.open(f"/articles/{wreck}")
    printings = reader.follow(article, "a", "Also printed in")
    assert texts(printings, ".result time") == ["9 March 1901", "16 March 1901"]
    assert texts(printings, ".share span")[1] == "Repeats 100% of the article"
    comparison = reader.follow(printings, "a", "Compare")
    assert "agricultural machinery" in " ".join(texts(comparison, "td del"))
    assert "<b>Extra</b>" in " ".join(texts(comparison, "td ins"))
    assert inquiry in link(reader.follow(article, "a", "More like this"), ".result a")
    assert "No other printing" in reader.open(f"/articles/{inquiry}/reprints").text_content()


def test_the_api_gives_what_python_does(reader, archive):
    weeks = ids_by_week(archive)
    pills, wreck, get = weeks[0][0], weeks[0][-2], reader.client.get
    listed = get(f"/api/v1/articles/{wreck}/reprints").json["results"]
    assert [(reprint["id"], reprint["share"]) for reprint in listed] == [
        (result.id, share) for result, share in archive.related.reprints(wreck)
    ]
    assert len(get(f"/api/v1/articles/{pills}/reprints?limit=3").json["results"]) == 3
    assert get(f"/api/v1/articles/{pills}/reprints?limit=1001").status_code == 400
    assert get(f"/api/v1/articles/{wreck}/similar").json["results"][0]["id"] == weeks[0][-1]
    (row,) = get(f"/api/v1/articles/{pills}/compare/{weeks[1][0]}").json["rows"]
    assert row["left"] == row["right"] == [{"text": " ".join(PILLS.split()), "difference": "same"}]


def test_staff_who_withdraw_an_article_are_shown_its_reprints(make_archive, tmp_path):
    write_printings(tmp_path / "in", [WRECK], [WRECK], [misread(WRECK)])
    archive = with_accounts(make_archive(tmp_path / "in", allow_missing=True))
    (wreck,), (second,), (third,) = ids_by_week(archive)
    app = create_app(archive)
    staff, typed = signed_in_client(app, staff=True), {"reason": "libel"}
    answer = submit(staff, opened(staff, f"/articles/{wreck}"), "Withdraw this article", typed)
    page = opened(staff, answer.location)
    assert "can still see 2 other printings" in page.text_content()
    assert submit(staff, page, "Withdraw this article", typed).location == answer.location
    assert linked([opened(staff, answer.location)]) == [f"/articles/{third}"]
    assert signed_in_client(app, "Bea").get(answer.location).status_code == 403

    reader = Reader(app.test_client())
    assert not reader.open(f"/articles/{third}/reprints").cssselect(".result")
    assert not reader.open("/", q="marigold").cssselect(".printings")
    reader.open(f"/articles/{third}/compare/{second}", status=410)


def test_the_pages_are_accessible_on_the_narrowest_screen(browser, archive):
    weeks = ids_by_week(archive)
    article = f"/articles/{weeks[0][-2]}"
    views = ("reprints", "similar", f"compare/{weeks[1][-1]}")
    paths = ["/?q=pills", *(f"{article}/{view}" for view in views)]
    with served(archive) as site, watched_page(browser, **NARROWEST) as page:
        assert not accessibility_faults(page, site, paths)
