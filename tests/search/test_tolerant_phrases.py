"""Phrases through OCR errors. The sentences here are invented."""

import pytest

from tests.search.corpus import article

# A phrase, the text that it finds, and the words highlighted.
CASES = [
    ('"John Smith"', "said Mr. Jobn Smitb, of Ryde", "Jobn Smitb,"),
    ('"of the Treasury"', "an officer of tbe Pieasury came", "of tbe Pieasury"),
    ('"bread and butter"', "some bread aud butter too", "bread aud butter"),
    ('"with his wife"', "he came with bis wife today", "with bis wife"),
    ('"the government has"', "and the Govern ment has fallen", "the Govern ment has"),
    ('"they remained at anchor"', "but theyremainedatanchor all day", "theyremainedatanchor"),
    ('"end of the voyage"', "at the end ofthe voyage home", "end ofthe voyage"),
    ('"wool was sold"', "the wool was j\nsold today", "wool was sold"),
    ('"prisoner at Newgate"', "the prisoncr at Newgate's door", "prisoncr at Newgate's"),
    ('"offered reward"~3', "they ofleied a large rcward today", "ofleied rcward"),
    ('"modern steam engine"~9', "an cngine of a rnodern kind, by steam", "cngine rnodern steam"),
    ('"Robert Quellwort"', "ask Robert Quollwort, agent", "Robert Quollwort,"),
    ('"Mary Boulware"', "ask Mary Boulwxre, agent", "Mary Boulwxre,"),
    ('"James Sudweeks"', "ask James Sud weks, agent", "James Sud weks,"),
    ('"George Brown"', "ask Gcorgo Brown, agent", "Gcorgo Brown,"),
    ('"Wm. Lane"', "ask Wrn. Lane, agent", "Wrn. Lane,"),
    ("police-court", "at the Police-conrt today", "Police-conrt"),
]
OTHERS = ["said John Smyth", "said Joan Smith", "of the Treasuries", "a black house", "Pieasury"]
OTHERS += ["ask Mary J. Boulwxre", "BOULWXRE, Mary", "ask Jane Boulwxre"]


@pytest.fixture(scope="module")
def held(corpus):
    texts = [text for _, text, _ in CASES] + OTHERS
    return corpus.load(*(article(t, t, date=f"{1900 + n}-01-01") for n, t in enumerate(texts)))


@pytest.mark.parametrize(("query", "text", "words"), CASES)
def test_a_phrase_is_found_through_errors(held, query, text, words):
    (result,) = held.search(query).results
    assert (result.id, " ".join(box.text for box in result.highlights)) == (text, words)
    assert held.highlight(text, query).highlights == result.highlights
    assert held.found(query, tolerant=False) == set()
    assert text not in held.found(f"-{query}")


@pytest.mark.parametrize(
    "query", ['"black horse"', '"Treasury"', '"Smith John"', '"the Treasury of"']
)
def test_a_phrase_is_no_looser_than_that(held, query):
    assert held.found(query) == set()


def test_the_results_say_what_was_misread(held):
    assert held.search('"of the Treasury"').spellings == {
        "the": ("tbe",),
        "Treasury": ("Pieasury",),
    }


def test_a_surname_found_by_its_likeness_is_reported_as_typed(held):
    assert held.search('"Robert Quellwort"').spellings == {"Quellwort": ("Quollwort",)}
    assert held.search('"James Sudweeks"').spellings == {"Sudweeks": ("Sud weks",)}


def test_a_rare_surname_that_is_rightly_read_is_no_misreading(held):
    found = held.search('"Mary Boulwxre"')
    assert (found.total, found.spellings) == (1, {})


def test_an_exact_phrase_ranks_first(empty_corpus):
    empty_corpus.load(
        article("misread", "Jobn Smith and Jobn Smith"),
        article("exact", "buy of John Smith " + "and so on " * 50, category="Advertising"),
    )
    assert empty_corpus.ranked('"John Smith"') == ["exact", "misread"]
