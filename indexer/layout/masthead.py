"""Finds the masthead, or the running title, at the head of a page.

Those lines are left out of search, so a line that may be a headline or running text is not taken.
"""

import re
from difflib import SequenceMatcher
from itertools import chain, pairwise
from typing import Final

import numpy as np

from indexer.layout.text_lines import LONG_LINE, Mask, TextLines
from indexer.model import Issue, Words

_MASTHEAD_DEPTH: Final = 0.2  # the most of the front page's height that a masthead takes
_RUNNING_TITLE_DEPTH: Final = 3.5  # heights of the body type
# Lines with more words than these in all are not a masthead or a running title.
_MASTHEAD_WORDS: Final = 200
_RUNNING_TITLE_WORDS: Final = 20
_WORD_LENGTH: Final = 5  # characters
_HEADLINE_HEIGHT: Final = 1.7  # heights of the body type
_NOT_LETTERS: Final = re.compile(r"[\W\d]+")


def masthead_lines(lines: TextLines, words: Words, issue: Issue, page_number: int) -> Mask:
    """Mark the lines that are the page's masthead or running title.

    They reach down to the first line above the columns that gives the issue's date or, failing
    that, the paper's name or, failing that, the page's number. With no such line, none is marked.
    """
    is_front = page_number <= 1
    page_top = lines.top[lines.letters >= 5].min(initial=lines.bottom.max())
    if is_front:
        depth = max(_MASTHEAD_DEPTH * (lines.bottom.max() - page_top), 8)
    else:
        depth = _RUNNING_TITLE_DEPTH
    limit = min(page_top + depth, _top_of_columns(lines))
    candidates = np.flatnonzero(lines.middle < limit)
    texts = {
        line: " ".join(words.text[lines.start[line] : lines.stop[line]])
        for line in candidates[np.argsort(lines.top[candidates])][:_MASTHEAD_WORDS].tolist()
    }
    closing_lines = chain(
        (line for line, text in texts.items() if _is_date(text, issue.date)),
        (line for line, text in texts.items() if _is_name(text, issue.publication.name)),
        (
            line
            for line, text in texts.items()
            if not is_front
            and _is_page_number(text, page_number)
            and (lines.height[lines.middle < lines.bottom[line]] < _HEADLINE_HEIGHT).all()
        ),
    )
    bottom = next((lines.bottom[line] for line in closing_lines), -np.inf)
    in_masthead: Mask = lines.middle < min(bottom + 0.3, limit)
    word_count = lines.characters[in_masthead].sum() / _WORD_LENGTH
    max_words = _MASTHEAD_WORDS if is_front else _RUNNING_TITLE_WORDS
    return in_masthead if word_count <= max_words else np.zeros(len(lines), np.bool_)


def _top_of_columns(lines: TextLines) -> float:
    """Return the height on the page at which the columns of running text begin.

    That is where lines of running text are first half as dense as on the rest of the page.
    """
    width = (lines.right - lines.left) / lines.column_width
    is_prose = (lines.letters >= LONG_LINE) & (lines.capitals < 0.3) & (np.abs(width - 1) < 0.15)
    tops = np.sort(lines.top[is_prose])
    if not len(tops):
        return np.inf
    density = np.searchsorted(tops, tops + 2) - np.arange(len(tops))
    return float(tops[np.argmax(density >= 0.5 * np.median(density))])


def _is_name(printed: str, name: str) -> bool:
    """Return whether a printed line is the paper's name, perhaps misread or with a town or day."""
    printed, name = (_NOT_LETTERS.sub("", text.casefold())[:100] for text in (printed, name))
    if not name or len(printed) >= len(name) + 30:
        return False
    if len(name) >= 6 and name in printed:
        return True
    parts = [printed]
    if len(name) >= 12:  # a shorter name would resemble the start or end of too many lines
        parts += [printed[: len(name)], printed[-len(name) :]]
    return any(SequenceMatcher(None, part, name).ratio() > 0.7 for part in parts)


def _is_date(printed: str, date: str) -> bool:
    """Return whether a printed line gives the day and year of an ISO date.

    One figure of the year may be misread, if the day comes just before it.
    """
    numbers = [digits.lstrip("0") for digits in re.findall(r"\d+", printed)]
    year, day = date[:4], date[8:].lstrip("0")
    is_dated = (year in numbers and day in numbers) or any(
        first == day and len(second) == len(year) and sum(map(str.__ne__, second, year)) == 1
        for first, second in pairwise(numbers)
    )
    return bool(day) and is_dated and len(printed) < 100


def _is_page_number(printed: str, number: int) -> bool:
    """Return whether a line is the number, alone or after one word such as "Page" or "Seite"."""
    return bool(re.fullmatch(rf"\W*([^\W\d]{{1,6}}\W+)?{number}\W*", printed))
