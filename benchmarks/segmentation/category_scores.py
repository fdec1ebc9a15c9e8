"""Found categories against true ones: the producer's where it gave one, or else model-labelled."""

import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from indexer.layout import derive
from indexer.model import ADVERTISING, FAMILY_NOTICES, LISTS, NEWS, Article, IssueText

SCORED = {"news": NEWS, "advertising": ADVERTISING, "family": FAMILY_NOTICES, "lists": LISTS}


def judged(delivered: IssueText) -> Iterator[tuple[str, Article]]:
    """Each article's true category, and the article as categorised with its producer's hidden."""
    labels = tomllib.loads(Path(__file__).with_name("labels.toml").read_text("utf-8"))
    labelled = {
        f"{delivered.issue.id}_{name}": SCORED.get(category)
        for category, names in labels.get(delivered.issue.id, {}).items()
        for name in names.split()
    }
    articles = [each for each in delivered.articles if each.is_delivered and each.words]
    bare = tuple(replace(each, category=NEWS, genre="") for each in articles)
    hidden = IssueText(delivered.issue, bare, {}, frozenset(each.id for each in bare))
    found = derive(hidden, articles=False, categories=True).articles
    for article, ours in zip(articles, found, strict=True):
        if true := labelled.get(article.id, article.category):
            yield true, ours


def score_categories(issues: Iterable[IssueText]) -> dict[str, dict[str, float]]:
    pairs = Counter((true, ours.category) for issue in issues for true, ours in judged(issue))
    scores = {}
    for category in SCORED.values():
        true = sum(n for (each, _), n in pairs.items() if each == category)
        found = sum(n for (_, each), n in pairs.items() if each == category)
        right = pairs[category, category]
        f1 = round(2 * right / max(true + found, 1), 3)
        scores[category] = {"true": true, "found": found, "right": right, "f1": f1}
    return scores
