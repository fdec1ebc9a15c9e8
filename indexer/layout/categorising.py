"""Gives a category to each article that has none from its producer.

Each category has a score, from the article's figures, type and words. The highest wins if it is
above 0; otherwise the article is News.
"""

from collections import Counter
from dataclasses import replace
from itertools import takewhile
from typing import Final, NamedTuple

import numpy as np

from indexer.layout.cue_words import Phrase, count_cues, heading_cues, plain_words
from indexer.layout.text_lines import DIGIT, LOWER, UPPER, character_kinds
from indexer.model import (
    ADVERTISING,
    BROKEN,
    FAMILY_NOTICES,
    LINE_END,
    LISTS,
    NEWS,
    Article,
    IssueText,
    Words,
    as_printed,
    joined,
)

_SAMPLE: Final = 240  # words: of a longer article, its start, middle and end
_HEADING_WORDS: Final = 6
_FEWEST_WORDS: Final = 4


class Evidence(NamedTuple):
    """Shares are of the article's words."""

    length: int
    figures: float
    capitals: float  # words wholly in capitals
    names: float  # words with a capital first
    large: float  # words in type much larger than the issue's usual
    ragged: float  # of its lines, those well short of the longest
    cues: dict[str, Counter[Phrase]]
    headings: dict[str, int]
    heading_length: int

    def total(self, name: str) -> float:
        """A cue that is repeated counts for less each time."""
        return float(sum(times**0.5 for times in self.cues[name].values()))

    def rate(self, name: str, beyond: float = 0) -> float:
        """In a hundred words. A short article's is drawn towards none."""
        return 100 * max(self.total(name) - beyond, 0) / (self.length + 25)


def find_categories(content: IssueText) -> IssueText:
    heights = joined([each.words for each in content.articles]).boxes[:, 3]
    body = float(np.median(heights[heights > 0])) if heights.any() else 1.0
    scores = {
        each.id: _scores(evidence(each, body))
        for each in content.articles
        if each.id in content.uncategorised
    }
    articles = list(content.articles)
    for at, article in enumerate(content.articles):
        if own := scores.get(article.id):
            around = content.articles[max(0, at - 2) : at] + content.articles[at + 1 : at + 3]
            neighbours = [each for each in around if each.pages[0] == article.pages[0]]
            # Advertisements are set together.
            company = [scores[each.id][ADVERTISING] for each in neighbours if each.id in scores]
            pull = sum(min(max(score + 0.5, -0.5), 1) for score in company)
            settled = own | {ADVERTISING: own[ADVERTISING] + 0.3 * pull}
            category = max(settled, key=settled.__getitem__)
            articles[at] = replace(
                article,
                category=category,
                main_class=article.main_class if category == article.category else "",
                derived=tuple(sorted({"category", *article.derived})),
            )
    return replace(content, articles=tuple(articles), uncategorised=frozenset())


def evidence(article: Article, body: float) -> Evidence:
    words = _sample(article.words)
    size = max(len(words), 1)
    kinds = character_kinds(" ".join(words.text) + " ")
    starts = np.cumsum([0, *(len(word) + 1 for word in words.text[:-1])])
    digits, lower, upper = (
        np.add.reduceat(kinds == kind, starts, dtype=int) for kind in (DIGIT, LOWER, UPPER)
    )
    plain = plain_words(as_printed(words))
    heading = plain_words(article.heading)
    return Evidence(
        length=len(words),
        figures=float(((digits > 0) & (digits >= lower + upper - 1)).sum() / size),
        capitals=float(((upper >= 3) & (upper > lower)).sum() / size),
        names=float(((kinds[starts] == UPPER) & (lower > 0)).sum() / size),
        large=float((words.boxes[:, 3] > 1.6 * body).sum() / size),
        ragged=_raggedness(words),
        cues=count_cues(plain),
        headings=heading_cues((_with_subheading(heading, words) or plain)[:_HEADING_WORDS]),
        heading_length=len(heading),
    )


def _scores(found: Evidence) -> dict[str, float]:
    if found.length < _FEWEST_WORDS:
        return {NEWS: 0, ADVERTISING: -1}
    narrative = min(found.rate("news") / 4, 1.5)
    # "DIED." heads notices, but "Died at His Post" heads a report.
    is_brief = found.heading_length <= 2
    family_heading = found.headings.get("family_headings", _HEADING_WORDS)
    family = (
        -3.4
        + (2.4 if is_brief else 1.2) * (family_heading == 0)
        + 1.5 * (0 < family_heading < 3)
        + min(found.rate("family_formulas"), 3)
        + min(found.rate("family") * 0.35, 2)
        + 0.3 * min(found.total("family_formulas"), 3)
        + min(found.names + found.capitals, 0.4) * 3
        + 0.6 * found.ragged
        - 1.2 * narrative
        - 0.5 * min(found.total("offers"), 3)
    )
    has_list_heading = found.headings.get("list_headings", _HEADING_WORDS) < 4
    lists = (
        -2.65
        + min(found.figures, 0.4) * 12
        + 0.9 * has_list_heading
        + min(found.rate("lists") * 0.4, 1)
        + min(found.rate("list_formulas", beyond=0.5) * 0.7, 2)
        + has_list_heading * min(max(found.names - 0.4, 0) * 10, 2)
        + 1.2 * found.ragged
        - 0.7 * narrative
        - 0.5 * min(found.total("offers"), 3)
        - min(found.rate("advertising") * 0.2, 1)
        - 3.0 * (found.length < 15)
    )
    advertising = (
        -1.5
        + min(found.rate("offers") * 1.2, 2.5)
        + 0.3 * min(found.total("offers"), 3)
        + min(found.rate("advertising", beyond=0.7) * 0.7, 2.4)
        + min(found.capitals * found.length / (found.length + 20), 0.25) * 4
        + min(found.large * found.length / (found.length + 20), 0.25) * 4
        + 1.0 * found.ragged
        - 1.5 * narrative
    )
    # A family notice is paid for, and is set like an advertisement.
    return {
        NEWS: 0,
        FAMILY_NOTICES: family,
        LISTS: lists,
        ADVERTISING: min(advertising, family / 2) if family > 0 else advertising,
    }


def _with_subheading(heading: list[bytes], words: Words) -> list[bytes]:
    """A heading may be misread, and the words in capitals under it not."""
    first = words.text[:_HEADING_WORDS]
    opening = plain_words(" ".join(takewhile(lambda word: not word[1:].islower(), first)))
    return heading and max(heading, opening, key=len)


def _sample(words: Words) -> Words:
    if len(words) <= _SAMPLE:
        return words
    part = _SAMPLE // 3
    starts = (0, (len(words) - part) // 2, len(words) - part)
    return joined([words.between(start, start + part) for start in starts])


def _raggedness(words: Words) -> float:
    ends = np.flatnonzero(words.flags & (LINE_END | BROKEN))
    if len(ends) < 4:
        return 0.0
    x, w = words.boxes[:, 0], words.boxes[:, 2]
    widths = np.abs(x[ends[1:]] + w[ends[1:]] - x[ends[:-1] + 1])
    return float((widths < 0.8 * np.sort(widths)[-1 - len(widths) // 8]).mean())
