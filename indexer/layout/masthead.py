"""The masthead or the running title at the head of a page.

It is left out of search, so a line that may be a headline or running text is not taken.
"""

import re
from difflib import SequenceMatcher
from itertools import chain, pairwise
from typing import Final

import numpy as np

from indexer.layout.text_lines import LONG_LINE, Mask, TextLines
from indexer.model import Issue, Words

_DEEPEST: Final = 0.2  # of the front page
_MOST_WORDS: Final = 200
_RUNNING_TITLE_WORDS: Final = 20
_WORD: Final = 5  # characters
_HEADLINE: Final = 1.7  # heights of the body type
_NOT_LETTERS: Final = re.compile(r"[\W\d]+")


def masthead_lines(lines: TextLines, words: Words, issue: Issue, number: int) -> Mask:
    """All down to the first line over the columns that gives the date, or else the name, or else
    the page's number."""
    is_front = number <= 1
    head = lines.top[lines.letters >= 5].min(initial=lines.bottom.max())
    reach = max(_DEEPEST * (lines.bottom.max() - head), 8) if is_front else 3.5
    limit = min(head + reach, _top_of_columns(lines))
    above = np.flatnonzero(lines.middle < limit)
    printed = {
        line: " ".join(words.text[lines.start[line] : lines.stop[line]])
        for line in above[np.argsort(lines.top[above])][:_MOST_WORDS].tolist()
    }
    signs = chain(
        (line for line, text in printed.items() if _is_date(text, issue.date)),
        (line for line, text in printed.items() if _is_name(text, issue.publication.name)),
        (
            line
            for line, text in printed.items()
            if not is_front
            and _is_page_number(text, number)
            and (lines.height[lines.middle < lines.bottom[line]] < _HEADLINE).all()
        ),
    )
    foot = next((lines.bottom[line] for line in signs), -np.inf)
    found: Mask = lines.middle < min(foot + 0.3, limit)
    most = _MOST_WORDS if is_front else _RUNNING_TITLE_WORDS
    size = lines.characters[found].sum() / _WORD
    return found if size <= most else np.zeros(len(lines), np.bool_)


def _top_of_columns(lines: TextLines) -> float:
    """Where lines of running text first come half as thickly as they do on the rest of the page."""
    width = (lines.right - lines.left) / lines.column_width
    is_prose = (lines.letters >= LONG_LINE) & (lines.capitals < 0.3) & (np.abs(width - 1) < 0.15)
    tops = np.sort(lines.top[is_prose])
    if not len(tops):
        return np.inf
    near = np.searchsorted(tops, tops + 2) - np.arange(len(tops))
    return float(tops[np.argmax(near >= 0.5 * np.median(near))])


def _is_name(printed: str, name: str) -> bool:
    """It may be misread, and have the town or the day beside it."""
    printed, name = (_NOT_LETTERS.sub("", text.casefold())[:100] for text in (printed, name))
    if not name or len(printed) >= len(name) + 30:
        return False
    if len(name) >= 6 and name in printed:
        return True
    parts = (
        (printed, printed[: len(name)], printed[-len(name) :]) if len(name) >= 12 else (printed,)
    )
    return any(SequenceMatcher(None, part, name).ratio() > 0.7 for part in parts)


def _is_date(printed: str, date: str) -> bool:
    """The day and the year, of which one figure may be misread if the day comes just before."""
    numbers = [each.lstrip("0") for each in re.findall(r"\d+", printed)]
    year, day = date[:4], date[8:].lstrip("0")
    is_dated = (year in numbers and day in numbers) or any(
        first == day and len(second) == len(year) and sum(map(str.__ne__, second, year)) == 1
        for first, second in pairwise(numbers)
    )
    return bool(day) and is_dated and len(printed) < 100


def _is_page_number(printed: str, number: int) -> bool:
    """Alone, or after one word such as "Page" or "Seite"."""
    return bool(re.fullmatch(rf"\W*([^\W\d]{{1,6}}\W+)?{number}\W*", printed))
