"""Strings that are not one word each, and words and blocks that are not listed as they are read."""

import pytest

from indexer.errors import DeliveryError
from indexer.formats import limits
from indexer.search.analysis.hyphens import plain_text
from tests.support.deliveries.mets import area, div, tag
from tests.support.deliveries.reading import (
    alto,
    block,
    line,
    notices,
    read,
    string,
    texts,
    write_mets,
)


@pytest.fixture
def words(tmp_path):
    def words(*lines, **attributes):
        write_mets(tmp_path, alto(tag("TextBlock", *lines, **attributes)))
        return read(tmp_path).content.articles[0].words

    return words


def placed(text, y=10):
    """A line whose words are listed from the left."""
    return line("<SP/>".join(string(word, 60 * n, y) for n, word in enumerate(text.split())))


def test_a_line_is_shared_among_its_words_by_their_lengths(words):
    found = words(line(string("to the mill", 100, WIDTH=110)))
    assert found.text == ["to", "the", "mill"]
    assert found.boxes.tolist() == [[100, 10, 20, 20], [130, 10, 30, 20], [170, 10, 40, 20]]


def test_a_line_is_parted_at_ideographic_spaces(words):
    assert words(line(string("東京\u3000日日新聞", 100))).text == ["東京", "日日新聞"]


def test_words_with_only_their_lines_box_share_it(words):
    bare = [tag("String", CONTENT=word) for word in ("to", "the", "mill")]
    found = words(line(*bare, HPOS=100, VPOS=10, WIDTH=110, HEIGHT=20))
    assert found.boxes[:, 0].tolist() == [100, 130, 170]


@pytest.mark.parametrize(("rotation", "tops"), [(90, [190, 150, 100]), (270, [100, 130, 170])])
def test_a_turned_line_is_shared_along_its_height(words, rotation, tops):
    found = words(line(string("to the mill", 10, 100, WIDTH=20, HEIGHT=110)), ROTATION=rotation)
    assert found.boxes[:, 1].tolist() == tops


def test_a_right_to_left_line_is_shared_from_the_right(words):
    found = words(line(string("בעיר New York הגדולה", 0, WIDTH=200)))
    assert found.boxes[:, 0].tolist() == [160, 70, 110, 0]


def test_a_word_broken_between_lines_is_joined_and_counted_once(words):
    found = words(line(string("a load of tim-")), line(string("ber came", y=40)))
    assert (plain_text(found), found.word_count) == ("a load of timber came", 5)


def test_another_reading_of_a_line_goes_to_the_word_that_differs(words):
    other = tag("String", tag("ALTERNATIVE", "the old mill"), CONTENT="the old miil")
    assert words(line(other)).alternatives == {2: ("mill",)}


def test_ids_still_name_their_words_after_lines_are_parted(tmp_path):
    lines = [
        line(string(text, y=30 * n, ID=f"S{n}"), ID=f"L{n}")
        for n, text in enumerate(("one two", " ", "three four", "five six"))
    ]
    items = [div("article", area("A1", BEGIN=name), ID=name) for name in ("S2", "L3")]
    write_mets(tmp_path, alto(tag("TextBlock", *lines)), items=items)
    assert texts(read(tmp_path)) == ["three four", "five six", "one two"]


def test_the_limit_on_words_counts_those_within_strings(words, monkeypatch):
    monkeypatch.setattr(limits, "ISSUE_WORDS", 3)
    with pytest.raises(DeliveryError, match="limit of 3 words"):
        words(line(string("a b c d")))


def test_blank_lines_leave_no_trace(tmp_path):
    blank = line(string("  ", y=500))
    blocks = [(blank,), (placed("one rail-"), blank, placed("way", 40), blank), (blank,)]
    write_mets(tmp_path, alto(*(tag("TextBlock", *each) for each in blocks), block("B", "two", 90)))
    (article,) = read(tmp_path).content.articles
    assert (plain_text(article.words), len(article.zones)) == ("one railway\n\ntwo", 2)


@pytest.mark.parametrize(
    ("from_the_left", "as_read"),
    [
        ("היום חדשות עולם", "עולם חדשות היום"),
        ("القاهرة في 1901 سنة", "سنة 1901 في القاهرة"),
        ("הגדולה New York בעיר", "בעיר New York הגדולה"),
        ("the greeting עולם שלום was printed", "the greeting שלום עולם was printed"),
    ],
)
def test_a_right_to_left_line_listed_from_the_left_is_turned(tmp_path, from_the_left, as_read):
    write_mets(tmp_path, alto(tag("TextBlock", placed(from_the_left))))
    reading = read(tmp_path)
    found = reading.content.articles[0].words
    assert texts(reading) == [as_read]
    assert found.boxes[:, 0].tolist() == [60 * from_the_left.split().index(w) for w in found.text]
    assert "visual-order" in notices(reading)


def test_a_mark_that_lies_over_its_word_does_not_keep_a_line_from_being_turned(tmp_path):
    strings = [string("עולם", 10), string("-", 8), string("חדשות", 100), string("היום", 200)]
    write_mets(tmp_path, alto(tag("TextBlock", line("<SP/>".join(strings)))))
    assert texts(read(tmp_path)) == ["היום חדשות - עולם"]


def test_a_right_to_left_line_listed_as_it_is_read_is_left_alone(tmp_path):
    strings = [string(word, 300 - 60 * n) for n, word in enumerate(("שנת", "1901", "בעיר"))]
    write_mets(tmp_path, alto(tag("TextBlock", line(*strings))))
    reading = read(tmp_path)
    assert texts(reading) == ["שנת 1901 בעיר"]
    assert "visual-order" not in notices(reading)


def test_a_turned_line_ends_in_its_broken_word(words):
    assert words(placed("ירו- בעיר"), placed("היום שלים", 40)).text[1:3] == ["ירו", "שלים"]


@pytest.mark.parametrize(
    ("links", "expected"),
    [
        ({"A": "C", "C": "B"}, "a c b"),
        ({"C": "A", "A": "B"}, "c a b"),
        ({"A": "C", "C": "B", "B": "A"}, "a c b"),
        ({"A": "elsewhere", "B": "B"}, "a b c"),
    ],
)
@pytest.mark.parametrize("claimed", [False, True])
def test_blocks_are_read_as_idnext_chains_them(tmp_path, links, expected, claimed):
    blocks = [
        block(name, name.lower(), 40 * n, **({"IDNEXT": links[name]} if name in links else {}))
        for n, name in enumerate("ABC")
    ]
    items = [div("article", area("A1", BEGIN="G"), ID="story")] * claimed
    write_mets(tmp_path, alto(tag("ComposedBlock", *blocks, ID="G")), items=items)
    assert texts(read(tmp_path)) == [expected]


def test_idnext_on_a_composed_block_takes_all_that_is_in_it(tmp_path):
    group = tag("ComposedBlock", block("B", "b", 40), block("C", "c", 80), ID="G", IDNEXT="A")
    write_mets(tmp_path, alto(block("A", "a"), group))
    assert texts(read(tmp_path)) == ["b c a"]
