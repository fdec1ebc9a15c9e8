"""Dates as producers write them, in metadata, labels and paths."""

import datetime
import re
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from indexer.formats.values import key
from indexer.resources import mappings_dir

_YEAR = r"(?<!\d)(?P<y>1[5-9]\d\d|20\d\d)"
_WORD = r"(?P<name>[^\W\d_]{3,}|[IVX]{1,4})"
_DAY = r"(?<!\d)(?P<d>\d\d?)(?:st|nd|rd|th|er|º|°|\.)?"
_YEAR_FIRST = re.compile(rf"{_YEAR}(?P<s>[-/._ ])(?P<m>\d\d?)(?P=s)(?P<d>\d\d?)(?!\d)")
# NDNP adds two digits for the edition.
_COMPACT = re.compile(rf"{_YEAR}(?P<m>\d\d)(?P<d>\d\d)(?:\d\d|\d{{6}})?(?!\d)")
_YEAR_LAST = re.compile(rf"(?<!\d)(?P<d>\d\d?)(?P<s>[-/._]) ?(?P<m>\d\d?)(?P=s) ?{_YEAR}(?!\d)")
_IN_FOLDERS = re.compile(rf"{_YEAR}/(?P<m>\d\d)(?P<d>\d\d)(?!\d)")
_SPELT = (
    re.compile(rf"{_DAY}[\s-]*(?:de |of )?{_WORD}[\s.,-]*(?:del? )?{_YEAR}(?!\d)"),
    re.compile(rf"{_WORD}[\s.]+(?:the )?{_DAY}[\s,]+{_YEAR}(?!\d)"),
    re.compile(rf"{_YEAR}[\s.,-]+{_WORD}[\s.-]+{_DAY}(?!\d)"),
)
_MONTH = (
    re.compile(rf"^\[?{_YEAR}[-/.]?(?P<m>\d\d)(?:-?(?:00|[xXu?]{{2}}))?\]?$"),
    re.compile(rf"(?<![\d./-])(?P<m>\d\d?)[./-]{_YEAR}(?!\d)"),
    re.compile(rf"{_WORD}(?:\s*[-–/]\s*[^\W\d_]+)?[\s.,]+(?:de )?{_YEAR}(?!\d)"),
)
_ONLY_YEAR = re.compile(rf"^\D*{_YEAR}(?:-?00-?00|-(?:1[5-9]|20)\d\d)?\D*$")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_PATH_DEPTH = 5
_LONGEST = 500  # characters of a label that are searched


def read_date(text: str, order: str = "") -> tuple[str, ...]:
    """The ISO dates that a text could mean: none, one, or two if day and month are in doubt."""
    text = text[:_LONGEST]
    for pattern in (_YEAR_FIRST, _COMPACT):
        if found := next(_days(pattern, text), None):
            return (found,)
    if match := _YEAR_LAST.search(text):
        year, first, second = match["y"], match["d"], match["m"]
        readings = {"dmy": _iso(year, second, first), "mdy": _iso(year, first, second)}
        # Nobody writes the month first with dots.
        if preferred := readings.get(order or ("dmy" if match["s"] == "." else "")):
            return (preferred,)
        return tuple(dict.fromkeys(filter(None, readings.values())))
    for pattern in _SPELT:
        if found := next(_days(pattern, text), None):
            return (found,)
    if any(_month(match) for pattern in _SPELT for match in pattern.finditer(text)):
        return ()  # it names a day, but one that does not exist
    for pattern in _MONTH:
        for match in pattern.finditer(text.strip()):
            if found := _iso(match["y"], _month(match), "1"):
                return (found[:7],)
    return (match["y"],) if (match := _ONLY_YEAR.match(text)) else ()


def dates_in_path(path: Path, order: str = "") -> tuple[str, ...]:
    """As `read_date`, for the day that a path names; the nearest to the file counts."""
    steps = path.parts[-_PATH_DEPTH:]
    for depth in range(1, len(steps) + 1):
        tail = "/".join(steps[-depth:])
        spread = (date for p in (_YEAR_FIRST, _IN_FOLDERS) for date in _days(p, tail))
        own = tuple(date for date in read_date(steps[-depth], order) if len(date) == 10)
        if found := own or tuple(spread)[-1:]:
            return found
    return ()


def before_date(text: str) -> str:
    """What precedes the date in a label or a file name; all of it, if it has none."""
    patterns = (_YEAR_FIRST, _COMPACT, _YEAR_LAST, *_SPELT)
    starts = [m.start() for p in patterns for m in p.finditer(text[:_LONGEST]) if _month(m)]
    return text[: min(starts, default=len(text))]


def _days(pattern: re.Pattern[str], text: str) -> Iterator[str]:
    for match in pattern.finditer(text):
        if date := _iso(match["y"], _month(match), match["d"]):
            yield date


def _month(match: re.Match[str]) -> str:
    groups = match.groupdict()
    return groups.get("m") or _months().get(key(groups["name"]), "")


def _iso(year: str, month: str, day: str) -> str:
    try:
        return datetime.date(int(year), int(month), int(day)).isoformat()
    except ValueError:
        return ""


@cache
def _months() -> dict[str, str]:
    """Each name, and each start of one that could be no other month, to its number."""
    table = tomllib.loads((mappings_dir() / "months.toml").read_text("utf-8"))
    names = {
        key(name): str(month)
        for listed in table.values()
        for month, spellings in enumerate(listed.split(), 1)
        for name in spellings.split("|")
    }
    starts: dict[str, set[str]] = {}
    for name, month in names.items():
        for length in (3, 4, 5):
            starts.setdefault(name[:length], set()).add(month)
    short = {start: months.pop() for start, months in starts.items() if len(months) == 1}
    return short | names | {numeral: str(month) for month, numeral in enumerate(_ROMAN, 1)}
