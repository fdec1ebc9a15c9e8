"""Scores found categories against true ones: the producer's, or else model-labelled ones."""

import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from indexer.layout import derive
from indexer.model import ADVERTISING, FAMILY_NOTICES, LISTS, NEWS, Article, IssueText

SCORED = {"news": NEWS, "advertising": ADVERTISING, "family": FAMILY_NOTICES, "lists": LISTS}


def categorise_blind(delivered: IssueText) -> Iterator[tuple[str, Article]]:
    """Yield each article's true category, and the article as categorised without the producer's."""
    labels = tomllib.loads(Path(__file__).with_name("labels.toml").read_text("utf-8"))
    labelled = {
        f"{delivered.issue.id}_{name}": SCORED.get(category)
        for category, names in labels.get(delivered.issue.id, {}).items()
        for name in names.split()
    }
    articles = [article for article in delivered.articles if article.is_delivered and article.words]
    bare = tuple(replace(article, category=NEWS, genre="") for article in articles)
    uncategorised = IssueText(delivered.issue, bare, {}, frozenset(article.id for article in bare))
    found = derive(uncategorised, articles=False, categories=True).articles
    for article, categorised in zip(articles, found, strict=True):
        if true := labelled.get(article.id, article.category):
            yield true, categorised


def score_categories(issues: Iterable[IssueText]) -> dict[str, dict[str, float]]:
    """Return, for each category, the counts of true, found and rightly found articles, and F1."""
    pairs = Counter(
        (true, article.category) for issue in issues for true, article in categorise_blind(issue)
    )
    scores = {}
    for category in SCORED.values():
        true = sum(count for (label, _), count in pairs.items() if label == category)
        found = sum(count for (_, label), count in pairs.items() if label == category)
        right = pairs[category, category]
        f1 = round(2 * right / max(true + found, 1), 3)
        scores[category] = {"true": true, "found": found, "right": right, "f1": f1}
    return scores
