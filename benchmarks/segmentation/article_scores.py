"""Found articles against delivered ones: groups, headings and reading order. A word is known by
its box."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from indexer.model import LINE_END, UNSEGMENTED, Article, IssueText, Role

Place = tuple[int, ...]
_FEWEST_ARTICLES = 3


class PlacedWord(NamedTuple):
    article: str
    position: int
    is_heading: bool
    ends_line: bool


class PageScore(NamedTuple):
    precision: float
    recall: float
    f1: float
    headings: float | None  # F1 over the words of headings, where the delivery marks any
    order: float  # the share of an article's lines that the right line follows


def placed_words(articles: Iterable[Article]) -> dict[str, dict[Place, PlacedWord]]:
    pages: dict[str, dict[Place, PlacedWord]] = defaultdict(dict)
    for article in articles:
        boxes, flags = article.words.boxes.tolist(), article.words.flags.tolist()
        for zone in article.zones:
            for at in range(zone.start, zone.stop):
                if any(boxes[at]):
                    word = PlacedWord(
                        article.id, at, zone.role is Role.HEADING, bool(flags[at] & LINE_END)
                    )
                    pages[zone.page].setdefault(tuple(boxes[at]), word)
    return pages


def true_pages(delivered: IssueText) -> dict[str, dict[Place, PlacedWord]]:
    pages = placed_words(each for each in delivered.articles if each.category != UNSEGMENTED)
    return {
        page: words
        for page, words in pages.items()
        if len({word.article for word in words.values()}) >= _FEWEST_ARTICLES
    }


def score_pages(delivered: IssueText, found: IssueText) -> Iterator[PageScore]:
    ours = placed_words(found.articles)
    furniture = PlacedWord("", 0, is_heading=False, ends_line=False)
    for page, truth in true_pages(delivered).items():
        yield _score([(word, ours[page].get(place, furniture)) for place, word in truth.items()])


def f1(precision: float, recall: float) -> float:
    return 2 * precision * recall / (precision + recall) if precision + recall else 0.0


def _score(pairs: list[tuple[PlacedWord, PlacedWord]]) -> PageScore:
    """B-cubed: for each word, how much of its found article is its true one, and the reverse."""
    both = Counter((true.article, found.article) for true, found in pairs)
    true_sizes = Counter(true.article for true, _ in pairs)
    found_sizes = Counter(found.article for _, found in pairs)
    precision = sum(n * n / found_sizes[found] for (_, found), n in both.items()) / len(pairs)
    recall = sum(n * n / true_sizes[true] for (true, _), n in both.items()) / len(pairs)
    marked = sum(true.is_heading for true, _ in pairs)
    agreed = sum(true.is_heading and found.is_heading for true, found in pairs)
    headings = 2 * agreed / (marked + sum(f.is_heading for _, f in pairs)) if marked else None
    follows = [
        after.article == found.article and after.position == found.position + 1
        for (true, found), (following, after) in pairwise(pairs)
        if true.ends_line and true.article == following.article
    ]
    return PageScore(precision, recall, f1(precision, recall), headings, fmean(follows or [1]))
