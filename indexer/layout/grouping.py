"""A page's lines, grouped into articles that run on from column to column."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Final

import numpy as np

from indexer.layout.article_starts import LineStyles, start_odds
from indexer.layout.text_lines import LOWER, STOP, Indexes, Mask

_LEAST_ODDS: Final = -1.1
_FEWEST_CHARACTERS: Final = 60  # less is a heading, or a scrap of an advertisement
_HEADING_LINES: Final = 8
_LOOK_BACK: Final = 12  # stretches


@dataclass(eq=False)
class _Stretch:
    """The lines of one leg from a heading, or the leg's top, to the next."""

    start: int
    stop: int
    article: list["_Stretch"]


def group_lines(styles: LineStyles, is_free: Mask) -> list[Indexes]:
    """Each article's lines, in reading order. Only lines that are free are given."""
    lines = styles.lines
    starts = start_odds(styles) > _LEAST_ODDS
    resumes = is_free & ~np.append(False, is_free[:-1])
    characters = np.append(0, np.cumsum(lines.characters))
    plain = np.append(0, np.cumsum(lines.characters * ~styles.is_display))
    changes = np.diff(is_free, prepend=False)
    cuts = np.flatnonzero(starts | styles.starts_leg | changes).tolist()
    articles: list[list[_Stretch]] = []
    stretches: list[_Stretch] = []
    for start, stop in pairwise([*cuts, len(lines)]):
        if not is_free[start]:
            continue
        article: list[_Stretch] = []
        if not resumes[start]:
            before = stretches[-1].article
            if not starts[start]:
                article = _continued(styles, stretches, start, stop) or before
            elif not styles.starts_column[start] and len(before) < _LOOK_BACK:
                size = sum(characters[each.stop] - characters[each.start] for each in before)
                text = sum(plain[each.stop] - plain[each.start] for each in before)
                is_heading = size < _FEWEST_CHARACTERS or text < _FEWEST_CHARACTERS / 3
                if is_heading or _is_under_heading(styles, before[0].start, start):
                    article = before
        if not article:
            articles.append(article)
        stretches.append(_Stretch(start, stop, article))
        article.append(stretches[-1])
    groups: list[Indexes] = []
    for each in articles:
        chosen = np.concatenate([np.arange(stretch.start, stretch.stop) for stretch in each])
        # Specks and stray marks are no article.
        if groups and lines.characters[chosen].sum() < _FEWEST_CHARACTERS / 4:
            chosen = np.append(groups.pop(), chosen)
        elif len(groups) == 1 and lines.characters[groups[0]].sum() < _FEWEST_CHARACTERS / 4:
            chosen = np.append(chosen, groups.pop())
        groups.append(chosen)
    return groups


def _is_under_heading(styles: LineStyles, first: int, line: int) -> bool:
    """Whether the line is plain text under a few lines of heading that span more columns."""
    return bool(
        line - first <= _HEADING_LINES
        and styles.is_display[first]
        and not styles.is_display[line]
        and styles.measure[first:line].min() > 1.5 * styles.measure[line]
    )


def _continued(
    styles: LineStyles, stretches: list[_Stretch], start: int, stop: int
) -> list[_Stretch] | None:
    """The article that goes on at the head of a column, where that may not be the last one."""
    if not styles.starts_column[start]:
        return None
    lines, columns = styles.lines, styles.columns
    beside = [
        each
        for each in stretches[: -_LOOK_BACK - 1 : -1]
        if abs(columns.right[each.stop - 1] - columns.left[start]) < 4
        and lines.bottom[each.stop - 1] > lines.top[start]
        and styles.is_prose[max(each.start, each.stop - 3) : each.stop].any()
    ]
    is_in_a_sentence = lines.first[start] == LOWER
    # Set as a block under one heading, a story's legs start level and end level.
    for each in beside:
        level = abs(lines.bottom[each.stop - 1] - lines.bottom[stop - 1]) < 2.5
        if level and abs(lines.top[each.start] - lines.top[start]) < 6:
            return each.article
    # Otherwise it passes over the advertisements at the foot of the column.
    for each in beside:
        last = each.stop - 1
        is_unfinished = styles.is_prose[last] and lines.last[last] != STOP
        if is_in_a_sentence and is_unfinished and styles.shortfall[last] < 1.5:
            return each.article
    return None
