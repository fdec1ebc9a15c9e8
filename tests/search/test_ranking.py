import pytest

from indexer.model import ADVERTISING, LISTS, NEWS
from indexer.search.request import Sort
from tests.search.corpus import article

FILLER = " ".join(f"w{n}" for n in range(40))
OTHERS = [article(f"other{n}", FILLER, heading="Other news") for n in range(5)]


def test_heading_then_subtitle_or_abstract_then_body(empty_corpus):
    empty_corpus.load(
        article("body", "wool wool wool wool prices"),
        article("subtitle", FILLER, heading="Markets", subtitles=("Wool is dear",)),
        article("heading", f"{FILLER} " * 20, heading="The price of wool in the colonies"),
        *OTHERS,
    )
    assert empty_corpus.ranked("wool") == ["heading", "subtitle", "body"]


def test_exact_then_stemmed_then_misread(empty_corpus):
    empty_corpus.load(
        article("misread", "the Treasnry and the Treasnry"),
        article("stemmed", f"the treasuries {FILLER}"),
        article("exact", f"the treasury {FILLER} {FILLER}"),
        *OTHERS,
    )
    assert empty_corpus.ranked("treasury") == ["exact", "stemmed", "misread"]
    assert empty_corpus.ranked("treasnry~")[0] == "misread"


def test_close_words_above_distant_ones(empty_corpus):
    def apart(gap):
        words = FILLER.split()
        return " ".join(["shearer", *words[:gap], "strikes", *words[gap:]])

    empty_corpus.load(*(article(f"gap{gap}", apart(gap)) for gap in (30, 0, 6)), *OTHERS)
    assert empty_corpus.ranked("shearers strike") == ["gap0", "gap6", "gap30"]


@pytest.mark.parametrize("query", ["wool", "woo*", '"wool sales"'])
def test_categories_weigh_as_the_library_says(empty_corpus, query):
    categories = [ADVERTISING, NEWS, LISTS]
    empty_corpus.load(*(article(each, "wool sales", category=each) for each in categories))
    assert empty_corpus.ranked(query) == [NEWS, LISTS, ADVERTISING]
    assert empty_corpus.ranked(query, weights={ADVERTISING: 0.5}) == [NEWS, ADVERTISING, LISTS]
    assert empty_corpus.ranked(query, weights={NEWS: 0}) == [LISTS, ADVERTISING, NEWS]


def test_by_date_an_issue_is_in_reading_order(corpus):
    dates = {"d": "1902-01-01", "c": "1901-03-02", "b": "1901-03-02", "a": "1901", "e": "1650-12"}
    corpus.load(*(article(name, "wool", date=date) for name, date in dates.items()))
    assert corpus.ranked("wool", sort=Sort.OLDEST) == corpus.ranked("") == list("eacbd")
    assert corpus.ranked("wool", sort=Sort.NEWEST) == list("dbcae")
