"""Articles found on invented pages, and what must hold on real ones."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer.formats import find_sources, read_issue
from indexer.formats.reading import ReadOptions
from indexer.layout import derive
from indexer.model import (
    BROKEN,
    LINE_END,
    UNSEGMENTED,
    Article,
    Box,
    Illustration,
    Issue,
    IssueText,
    Page,
    Publication,
    Role,
    Words,
    Zone,
    as_printed,
)
from tests.support.columns import LOOSE, ColumnPage, front_page, prose


def read(folder):
    (source,) = find_sources(folder, loose=True)
    return read_issue(source, ReadOptions(**LOOSE)).content


def found_in(content):
    return derive(content, articles=True, categories=True)


def texts(content):
    return [as_printed(article.words) for article in found_in(content).articles]


def every_word(content):
    parts = [*(article.words for article in content.articles), *content.furniture.values()]
    return Counter(
        (text.rstrip("-"), *box)
        for words in parts
        for text, box in zip(words.text, words.boxes.tolist(), strict=True)
    )


def assert_whole(before, after):
    assert every_word(after) == every_word(before)
    assert len({article.id for article in after.articles}) == len(after.articles)
    for article in (each for each in after.articles if each.is_found):
        stops = [0, *(zone.stop for zone in article.zones)]
        assert ([zone.start for zone in article.zones], stops[-1]) == (
            stops[:-1],
            len(article.words),
        )
        assert not article.words.flags[-1] & BROKEN
        for zone in article.zones:
            words = article.words.between(zone.start, zone.stop)
            assert (words.inside([zone.box]) | (words.boxes[:, 2:] == 0).any(axis=1)).all()


@pytest.mark.parametrize("skew", [0, 0.02])
@pytest.mark.parametrize("blocks", ["lines", "one"])
def test_stories_are_read_in_order_from_shuffled_lines(tmp_path, blocks, skew):
    found = found_in(read(front_page().write(tmp_path, blocks, skew)))
    assert [as_printed(article.words) for article in found.articles] == [
        f"FIRE AT SEA {prose('schooner')}",
        f"THE BUDGET {prose('excise', 120)}",
        f"A LIBEL {prose('alderman')}",
        f"THE SHOW {prose('merino', 150)}",
    ]
    budget = found.articles[1]
    assert (budget.heading, budget.derived) == ("THE BUDGET", ("article", "category"))
    assert [zone.role for zone in budget.zones] == [Role.HEADING, Role.BODY, Role.BODY]
    (masthead,) = found.furniture.values()
    assert as_printed(masthead) == "THE TEST GAZETTE Saturday, March 2, 1901"


def test_ids_come_from_the_place_alone(tmp_path):
    one, other = (read(front_page().write(tmp_path / way, way)) for way in ("lines", "one"))
    ids = [article.id for article in found_in(one).articles]
    assert ids == [article.id for article in found_in(other).articles]
    assert ids[0] == "the-test-gazette_1901-03-02_p1-x14y18"


def test_lines_that_the_ocr_ran_across_the_columns_are_parted(tmp_path):
    page = ColumnPage(2).story("FIRE", prose("schooner", 150), 0)
    page.story("SHOW", prose("merino", 150), 1)
    assert texts(read(page.write(tmp_path, "rows"))) == [
        f"FIRE {prose('schooner', 150)}",
        f"SHOW {prose('merino', 150)}",
    ]


def test_a_story_under_a_wide_heading_passes_over_the_one_below_it(tmp_path):
    page = ColumnPage(3).heading("GREAT FLOOD IN THE VALLEY", 0, span=2, size=2.5)
    page.text(prose("levee", 120), 0, 1).story("THE SHOW", prose("merino"), 0)
    page.story("A LIBEL", prose("alderman"), 1).story("FIRE", prose("schooner", 120), 2)
    assert texts(read(page.write(tmp_path))) == [
        f"GREAT FLOOD IN THE VALLEY {prose('levee', 120)}",
        f"THE SHOW {prose('merino')}",
        f"A LIBEL {prose('alderman')}",
        f"FIRE {prose('schooner', 120)}",
    ]


def test_a_serial_at_the_foot_is_read_after_the_columns_above_it(tmp_path):
    page = ColumnPage(3).story("THE BUDGET", prose("excise", 240), 0, 1, 2)
    page.feet = [page.feet[0] + 40] * 3
    page.story("THE LOST HEIR", prose("baronet", 200), 0, 1, 2)
    page.feet[1:] = [page.feet[0]] * 2
    assert texts(read(page.write(tmp_path))) == [
        f"THE BUDGET {prose('excise', 240)}",
        f"THE LOST HEIR {prose('baronet', 200)}",
    ]


def test_a_right_to_left_page_is_read_from_the_right(tmp_path):
    content = read(front_page().write(tmp_path))
    (page,), (text,) = content.issue.pages, content.articles
    hebrew = {letter: 0x5D0 + letter % 26 for letter in range(ord("A"), ord("z") + 1)}
    boxes = text.words.boxes.copy()
    boxes[:, 0] = page.width - boxes[:, 0] - boxes[:, 2]
    words = replace(text.words, text=[w.translate(hebrew) for w in text.words.text], boxes=boxes)
    found = texts(replace(content, articles=(replace(text, words=words),)))
    assert f"THE BUDGET {prose('excise', 120)}".translate(hebrew) in found


def test_a_picture_goes_with_the_article_beside_it(tmp_path):
    content = read(front_page().write(tmp_path))
    (text,) = content.articles
    picture = Illustration(text.pages[0], Box(900, 1150, 300, 100))
    found = found_in(replace(content, articles=(replace(text, illustrations=(picture,)),)))
    assert [each.heading for each in found.articles if each.illustrations] == ["THE SHOW"]


def test_text_with_no_boxes_stays_in_one_piece(tmp_path):
    content = read(front_page().write(tmp_path))
    (text,) = content.articles
    unplaced = replace(text, words=replace(text.words, boxes=text.words.boxes * 0))
    assert found_in(replace(content, articles=(unplaced,))).articles == (unplaced,)


@pytest.mark.parametrize("folder", ["ndnp-pages", "enmap-simple", "british-library"])
def test_real_pages_keep_every_word_and_every_delivered_article(shared, folder):
    source = next(find_sources(shared / "corpus" / folder))
    content = read_issue(source, ReadOptions(allow_missing=True)).content
    found = found_in(content)
    assert_whole(content, found)
    assert any(article.is_found for article in found.articles)
    assert [(a.id, a.zones, a.heading) for a in found.articles if a.is_delivered] == [
        (a.id, a.zones, a.heading) for a in content.articles if a.is_delivered
    ]


_WORD = st.tuples(
    st.sampled_from(["", "a", "FIRE", "1901", "correspondent", "שלום", "東京", "—"]),
    st.tuples(*[st.integers(-50, 900)] * 2, st.integers(0, 400), st.integers(0, 40)),
    st.sampled_from([0, 0, LINE_END, LINE_END | BROKEN]),
)


@settings(max_examples=200, deadline=None)
@given(st.lists(_WORD, min_size=1, max_size=60), st.integers(0, 60), st.sampled_from([0, 90]))
def test_any_words_in_any_places_are_each_kept_once(placed, cut, rotation):
    text, boxes, flags = zip(*placed, strict=True)
    size, cut = len(text), min(cut, len(text))
    words = Words(
        list(text), np.array(boxes, np.int32), np.zeros(size, np.uint8), np.array(flags, np.uint8)
    )
    box = Box(0, 0, 900, 900)
    zones = (Zone("p", box, 0, cut, rotation=rotation), Zone("p", box, cut, size))
    page_text = Article(
        id="p-text", issue="i", date="1901", category=UNSEGMENTED, pages=("p",), zones=zones
    )
    page = Page(id="p", number=1, width=900, height=900)
    issue = Issue(id="i", publication=Publication("fire", "Fire"), date="1901", pages=(page,))
    content = IssueText(issue, (replace(page_text, words=words),))
    assert_whole(content, found_in(content))
