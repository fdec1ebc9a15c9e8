"""Wide proximity phrases, and facets with more values than an engine reports."""

import random
from collections import Counter
from itertools import product

import pytest

from indexer.errors import QueryError
from indexer.search.documents import facet_columns
from indexer.search.engines.elasticsearch import query_dsl
from indexer.search.engines.embedded import collectors, compiler
from indexer.search.query import proximity
from tests.search.corpus import Corpus, article
from tests.support.deliveries import Story, write_issue
from webapp.app import create_app

NEAR = '"x y z"~20'


@pytest.mark.parametrize("seed", range(20))
def test_skipping_starts_loses_no_match(seed):
    chance = random.Random(seed)
    text, phrase, slop = chance.choices("abcx", k=25), chance.choices("abc", k=3), seed % 5
    positions = {word: [at for at, own in enumerate(text) if own == word] for word in phrase}
    matches = [
        match
        for match in product(*map(positions.get, phrase))
        if len(set(match)) == 3
        and max(moves := [at - offset for offset, at in enumerate(match)]) - min(moves) <= slop
    ]
    found = list(proximity.near_matches(phrase, positions, slop))
    assert set(found) <= set(matches)
    for start in range(-10, 25):

        def from_start(match, start=start):
            return all(0 <= at - offset - start <= slop for offset, at in enumerate(match))

        assert any(map(from_start, found)) == any(map(from_start, matches))


def test_filters_apply_before_articles_are_read(reopen_embedded, monkeypatch):
    monkeypatch.setattr(compiler, "MAX_PROXIMITY_CHECKS", 2)
    corpus = Corpus(reopen_embedded()).load(
        *(article(str(n), f"x y w z only{n}", date=f"190{n}") for n in range(4)),
        article("far", "x" + " w" * 15 + " y" + " w" * 15 + " z", date="1901"),
    )
    with pytest.raises(QueryError, match="limit of 2 articles"):
        corpus.search(NEAR)
    assert corpus.found(NEAR, filters={"issue": ("gazette_1901",)}) == {"1"}
    assert corpus.found(f"-{NEAR}", date_from="1901", date_to="1901") == {"far"}
    assert corpus.found(f"{NEAR} date:1903") == corpus.found(f"only3 ({NEAR} OR q)") == {"3"}
    by_year = corpus.search(NEAR, filters={"year": ("1901",)})
    assert (by_year.facets["year"], by_year.approximate_facets) == ((("1901", 1),), ("year",))


def test_a_phrase_that_takes_too_long_is_refused(empty_corpus, monkeypatch):
    chance, words = random.Random(1), [f"w{letter}" for letter in "abcdefghijklmnopqrst"]
    texts = (" ".join(chance.choices(words, k=1000)) for _ in range(400))
    empty_corpus.load(*(article(str(n), text) for n, text in enumerate(texts)), tolerant=False)
    monkeypatch.setattr(proximity, "BUDGET_SECONDS", 0.001)
    with pytest.raises(QueryError, match=r"limit of 0\.001 seconds"):
        empty_corpus.search(f'"{" ".join(chance.choices(words, k=64))}"~100', limit=0)
    assert empty_corpus.search("wa").total == 400


def test_sections_are_counted_exactly_or_marked(empty_corpus, monkeypatch):
    monkeypatch.setenv("BACKNUMBER_ELASTICSEARCH_SHARDS", "5")
    monkeypatch.setattr(facet_columns, "MOST_SECTIONS", 10)
    chance, sections = random.Random(1), Counter()
    for year in range(1900, 1903):  # each load makes a segment
        names = [f"s{chance.randrange(200)}" for _ in range(400)]
        sections.update(names)
        empty_corpus.add(
            *(article(f"{year}-{n}", "x", date=str(year), section=s) for n, s in enumerate(names))
        )
    found = empty_corpus.search()
    commonest = [count for _, count in sections.most_common(11)]
    assert [count for _, count in found.facets["section"]] == commonest
    assert all(sections[name] == count for name, count in found.facets["section"])
    assert found.approximate_facets == ()
    for module in (query_dsl, collectors):
        monkeypatch.setattr(module, "SHARD_ENTRIES", 11)
    assert empty_corpus.search().approximate_facets == ("section",)


def test_the_api_and_the_site_mark_approximate_counts(tmp_path, make_archive, monkeypatch):
    write_issue(tmp_path / "issue", [Story("wool"), Story("wool", category="Advertising")])
    client = create_app(make_archive(tmp_path / "issue")).test_client()
    assert client.get("/api/v1/search?q=wool").json["approximate_facets"] == []
    assert "approximate" not in client.get("/?q=wool").text
    monkeypatch.setitem(facet_columns.COLUMN_SIZES, "by_kind", 1)
    assert "category" in client.get("/api/v1/search?q=wool").json["approximate_facets"]
    assert "These counts are approximate" in client.get("/?q=wool").text
