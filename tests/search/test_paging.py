from itertools import pairwise

import pytest

from indexer.errors import QueryError
from indexer.restrictions.visibility import Exclusion
from indexer.search.query import cursors
from indexer.search.query.cursors import Cursor, SortKey
from indexer.search.request import Sort
from tests.search.corpus import Corpus, article


def many(count, paper="gazette"):
    """Articles with only three scores and five dates between them."""
    return [
        article(f"{paper}{n}", "wool " * (1 + n % 3), date=f"190{n % 5}", paper=paper)
        for n in range(count)
    ]


def walk(corpus, query, cursor="", **options):
    pages = [corpus.search(query, cursor=cursor, facets=(), **options)]
    while pages[-1].next:
        pages.append(corpus.search(query, cursor=pages[-1].next, facets=(), **options))
    return pages


def ids(*pages):
    return [result.id for page in pages for result in page.results]


@pytest.mark.parametrize("sort", Sort)
@pytest.mark.parametrize("query", ["wool", "woo*", ""])
def test_a_cursor_walks_through_ties_both_ways(corpus, query, sort):
    if not corpus.issues:
        corpus.load(*many(45), *many(45, "star"))
    pages = walk(corpus, query, sort=sort, limit=15)
    assert ids(*pages) == corpus.ranked(query, sort=sort)
    assert [(page.start, page.total) for page in pages] == [(n, 90) for n in range(0, 90, 15)]
    assert [page.previous for page in pages[:2]] == [None, ""]
    for before, page in pairwise(pages[1:]):
        assert corpus.search(query, cursor=page.previous, sort=sort, limit=15, facets=()) == before


def test_a_cursor_goes_deep(empty_corpus):
    empty_corpus.load(*many(2_150), tolerant=False)
    found = ids(*walk(empty_corpus, "wool"))
    assert len(found) == len(set(found)) == 2_150


def test_the_order_of_ties_does_not_depend_on_the_order_of_loading(reopen):
    articles = many(60)
    first = Corpus(reopen()).load(*articles).ranked("woo*")
    with reopen().rebuild():
        pass
    assert Corpus(reopen()).load(*reversed(articles)).ranked("woo*") == first


@pytest.mark.parametrize("sort", Sort)
def test_a_withdrawal_between_pages_leaves_no_gap(empty_corpus, sort):
    whole = empty_corpus.load(*many(80)).ranked("wool", sort=sort)
    first = empty_corpus.search("wool", sort=sort, limit=30)
    hidden = [Exclusion("article", each) for each in ids(first)[5:]]
    rest = walk(empty_corpus, "wool", first.next, sort=sort, limit=30, hidden=hidden)
    assert ids(first, *rest) == whole


def test_a_load_between_pages_by_date_repeats_nothing(empty_corpus):
    whole = empty_corpus.load(*many(40)).ranked("wool", sort=Sort.OLDEST)
    first = empty_corpus.search("wool", sort=Sort.OLDEST, limit=10)
    empty_corpus.add(*(article(f"early{n}", "wool", date="1850") for n in range(100)))
    assert ids(first, *walk(empty_corpus, "wool", first.next, sort=Sort.OLDEST)) == whole


def test_a_cursor_beyond_the_end_gives_an_empty_page(empty_corpus):
    cursor = cursors.encode(Cursor(SortKey(0.0, 0), 2**31 - 1), Sort.RELEVANCE)
    page = empty_corpus.load(*many(30)).search("wool", cursor=cursor)
    assert (page.total, page.results, page.next) == (30, (), None)


@pytest.mark.parametrize(
    "cursor",
    [
        "nonsense",
        "é\ud800",
        cursors.encode(Cursor(SortKey(5, 1), 1), Sort.OLDEST),
        cursors.encode(Cursor(SortKey(float("nan"), 1), 1), Sort.RELEVANCE),
    ],
)
def test_a_cursor_that_was_never_given_is_refused(cursor):
    with pytest.raises(QueryError, match="cursor"):
        cursors.decode(cursor, Sort.RELEVANCE)
