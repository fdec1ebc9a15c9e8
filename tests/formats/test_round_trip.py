"""An issue written in any profile reads back as the same articles, order and boxes."""

import tempfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from indexer.model import ADVERTISING, BROKEN, CATEGORIES, NEWS, UNSEGMENTED, Box
from tests.support.deliveries import PROFILES, Story, write_issue
from tests.support.deliveries.reading import read

WORD = st.text("abcéßжΩ&<>\"'", min_size=1, max_size=7).map(lambda word: f"w{word}z")
PHRASE = st.lists(WORD, min_size=1, max_size=4).map(" ".join)


@st.composite
def stories(draw, categories):
    pages = draw(st.lists(st.integers(1, 4), min_size=1, max_size=3, unique=True))

    def part():
        breaks = st.sampled_from(["\n", "-\n", "\n\n", "\v", "-\v"])
        return "".join(draw(PHRASE) + draw(breaks) for _ in range(draw(st.integers(0, 3))))

    parts = [part() + draw(PHRASE) for _ in pages]
    illustration = draw(st.sampled_from(["", "", "photo", "map"]))
    return Story(
        draw(st.sampled_from(["\f", "-\f"])).join(parts),
        heading=draw(st.just("") | PHRASE),
        category=draw(st.sampled_from(categories)),
        pages=tuple(pages),
        subtitles=tuple(draw(st.lists(PHRASE, max_size=2))),
        authors=tuple(draw(st.lists(PHRASE, max_size=2, unique=True))),
        language=draw(st.sampled_from([None, "de"])),
        illustration=illustration,
        caption=draw(PHRASE) if illustration else "",
    )


@pytest.mark.parametrize("profile", PROFILES)
@settings(max_examples=20)
@given(data=st.data())
def test_an_issue_reads_back_as_it_was_written(profile, data):
    categories = [NEWS, ADVERTISING] if profile == "blue-mountain" else CATEGORIES[:4]
    written = data.draw(st.lists(stories(categories), min_size=1, max_size=4))
    hyphens = data.draw(st.sampled_from(["subs", "hyp", "trailing"]))
    with tempfile.TemporaryDirectory() as folder:
        files = write_issue(
            folder, written, profile=profile, hyphens=hyphens, images=False, unclaimed={2: "rest"}
        )
        reading = read(Path(folder), allow_missing=True)

    *articles, rest = reading.content.articles
    numbers = {page.id: page.number for page in reading.content.issue.pages}
    assert reading.profile == profile
    assert (rest.category, rest.words.text) == (UNSEGMENTED, ["rest"])
    assert reading.words == (sum(map(len, files.stories)), 0, 1)
    for article, story, placed in zip(articles, written, files.stories, strict=True):
        words = article.words
        pages = [numbers[zone.page] for zone in article.zones for _ in range(zone.start, zone.stop)]
        boxes = [Box(*box) for box in words.boxes.tolist()]
        assert list(zip(words.text, pages, boxes, words.flags & BROKEN > 0, strict=True)) == placed
        assert tuple(numbers[page] for page in article.pages) == story.pages
        assert (article.heading, article.category) == (story.heading, story.category)
        assert (article.subtitles, article.authors) == (story.subtitles, story.authors)
        if story.language:
            assert article.language == story.language
        pictures = [(picture.type, picture.caption) for picture in article.illustrations]
        assert pictures == [(story.illustration, story.caption)] * bool(story.illustration)


@pytest.mark.parametrize("profile", PROFILES)
@pytest.mark.parametrize("unit", ["pixel", "inch1200", "mm10"])
def test_boxes_are_in_the_scans_pixels_whatever_the_unit(tmp_path, profile, unit):
    written = write_issue(tmp_path, [Story("one two\vthree")], profile=profile, unit=unit)
    (article,) = read(tmp_path).content.articles
    assert [Box(*box) for box in article.words.boxes.tolist()] == [
        w.box for w in written.stories[0]
    ]
    assert [zone.box for zone in article.zones] == [Box(60, 60, 84, 20), Box(60, 110, 60, 20)]


@pytest.mark.parametrize("profile", ["blue-mountain", "docworks", "enmap"])
def test_a_marked_masthead_is_furniture(tmp_path, profile):
    write_issue(tmp_path, [Story("news")], profile=profile, masthead="THE GAZETTE")
    reading = read(tmp_path)
    assert [article.words.text for article in reading.content.articles] == [["news"]]
    assert [words.text for words in reading.content.furniture.values()] == [["THE", "GAZETTE"]]
    assert reading.words == (1, 2, 0)
