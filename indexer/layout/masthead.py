"""The masthead or the running title at the head of a page.

It is left out of search, so a line that may be a headline or running text is not taken.
"""

import re
from difflib import SequenceMatcher
from typing import Final

import numpy as np

from indexer.layout.text_lines import LONG_LINE, Mask, TextLines
from indexer.model import Issue, Words

_DEEPEST: Final = 0.2  # of the front page
_MOST_WORDS: Final = 200
_RUNNING_TITLE_WORDS: Final = 20
_NOT_LETTERS: Final = re.compile(r"[\W\d]+")


def masthead_lines(lines: TextLines, words: Words, issue: Issue, *, is_front: bool) -> Mask:
    """All down to the first line over the columns that gives the date, or else the name."""
    head = lines.top[lines.letters >= 3].min(initial=lines.bottom.max())
    reach = max(_DEEPEST * (lines.bottom.max() - head), 8) if is_front else 2.5
    limit = min(head + reach, _top_of_columns(lines))
    above = np.flatnonzero(lines.middle < limit)
    printed = [
        (" ".join(words.text[lines.start[line] : lines.stop[line]]), lines.bottom[line])
        for line in above[np.argsort(lines.top[above])][:_MOST_WORDS]
    ]
    foot = next((foot for text, foot in printed if _is_date(text, issue.date)), None)
    if foot is None:
        name = issue.publication.name
        foot = next((foot for text, foot in printed if _is_name(text, name)), -np.inf)
    found: Mask = lines.middle < min(foot, limit)
    size = (lines.stop - lines.start)[found].sum()
    most = _MOST_WORDS if is_front else _RUNNING_TITLE_WORDS
    return found if size <= most else np.zeros(len(lines), np.bool_)


def _top_of_columns(lines: TextLines) -> float:
    """Where lines of running text first come half as thickly as they do on the rest of the page."""
    width = (lines.right - lines.left) / lines.column_width
    is_prose = (lines.letters >= LONG_LINE) & (lines.capitals < 0.3) & (np.abs(width - 1) < 0.15)
    tops = np.sort(lines.top[is_prose])
    if not len(tops):
        return np.inf
    near = np.searchsorted(tops, tops + 4) - np.arange(len(tops))
    return float(tops[np.argmax(near >= 0.5 * np.median(near))])


def _is_name(printed: str, name: str) -> bool:
    printed, name = (_NOT_LETTERS.sub("", text.casefold())[:100] for text in (printed, name))
    if len(name) >= 6 and name in printed:
        return len(printed) < len(name) + 30
    return SequenceMatcher(None, printed, name).ratio() > 0.7 if name else False


def _is_date(printed: str, date: str) -> bool:
    numbers = re.findall(r"\d+", printed)
    is_dated = date[:4] in numbers and date[8:].lstrip("0") in numbers
    return is_dated and len(printed) < 100
