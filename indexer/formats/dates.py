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
_ORDINAL = r"(?:st|nd|rd|th|er|d\b|º|°|\.)?"
_DAY = rf"(?<!\d)(?P<d>\d\d?){_ORDINAL}"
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
_TO_IN_WORDS = "to|and|through|thru|bis|und|au|et|al?|à|e|y|en|tot|t/m|och|og|till?"
_TO = rf",?\s*(?:[-‐‑–—−/&+]|\b(?:{_TO_IN_WORDS})\b)\s*"
_MONTH = (
    re.compile(rf"^\[?{_YEAR}[-/.]?(?P<m>\d\d)(?:-?(?:00|[xXu?]{{2}}))?\]?$"),
    re.compile(rf"^\[?{_YEAR}-?(?P<m>\d\d)(?:/\d\d|{_TO}\d{{4}}-?\d\d)\]?$"),
    re.compile(rf"(?<![\d./-])(?P<m>\d\d?)[./-]{_YEAR}(?!\d)"),
    re.compile(rf"{_WORD}[\s.,]+(?:de )?{_YEAR}(?!\d)"),
    re.compile(rf"{_WORD}\s*[-–/]\s*[^\W\d_]+[\s.,]+{_YEAR}(?!\d)"),  # "Juli-Heft 1915"
)
_MONTH_BEFORE = re.compile(rf"\b{_WORD}\.?(?:(?P<to>{_TO})|,\s*)$")
# Ranges whose first day leaves its year, or its month too, to the last: "2-9 March 1901".
_FIRST_DAY = rf"(?<![\w.:/-])(?P<first>\d\d?){_ORDINAL}"
_FIRST_MONTH = r"(?P<month>[^\W\d_]{3,})\.?"
_WEEKDAY = r"(?:[^\W\d_]{3,},?\s+(?:the )?)?"
# A bare figure and a comma before a day are as likely to be the number.
_TO_A_DAY = rf"(?:{_TO}|(?<!\d),\s*)"
_SLASHED = re.compile(
    rf"{_FIRST_DAY}(?:/(?P<month>\d\d?))?\s*[-–]\s*(?P<d>\d\d?)/(?P<m>\d\d?)/{_YEAR}(?!\d)"
)
_RANGES = (
    re.compile(
        rf"{_FIRST_DAY}(?:\s*(?:de |of )?{_FIRST_MONTH})??(?:{_TO_A_DAY}\d\d?{_ORDINAL}){{0,4}}?"
        rf"{_TO_A_DAY}{_WEEKDAY}{_DAY}\s*(?:de |of )?{_WORD}[\s.,]*(?:del? )?{_YEAR}(?!\d)"
    ),
    re.compile(
        rf"\b{_FIRST_MONTH}\s+(?:the )?{_FIRST_DAY}(?:(?:{_TO}|,\s*)\d\d?{_ORDINAL}){{0,4}}?"
        rf"(?:{_TO}|,\s*)(?:{_WEEKDAY}{_WORD}[\s.]+)?(?:the )?{_DAY}[\s,]+{_YEAR}(?!\d)"
    ),
    re.compile(
        rf"{_FIRST_DAY}(?:(?<=\.) ?(?P<month>\d\d?)\.?)?(?:{_TO}\d\d?\.){{0,4}}?{_TO}"
        rf"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?{_YEAR}(?!\d)"
    ),
    _SLASHED,
    re.compile(
        rf"(?<![\w/])(?P<month>\d\d?)/(?P<first>\d\d?)\s*[-–]\s*"
        rf"(?P<m>\d\d?)/(?P<d>\d\d?)/{_YEAR}(?!\d)"
    ),
)
_BEFORE_A_NUMBER = re.compile(
    r"(?i)(\b(no|nr|n|num|number|nummer|issue|heft|vol|volume|jg|jahrgang|bd|band)|[#№°º])\W*$"
)
_LONGEST_RANGE = datetime.timedelta(days=190)
_ONLY_YEAR = re.compile(
    rf"^\D*{_YEAR}(?:-?00-?00|\s*[-–/]\s*(?:(?:1[5-9]|20)\d\d|(?P<next>\d\d)))?\D*$"
)
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_day = datetime.date.fromisoformat
_PATH_DEPTH = 5
_LONGEST = 500  # characters of a label that are searched


def read_date(text: str, order: str = "") -> tuple[str, ...]:
    """The ISO dates that a text could mean: none, one, or two if day and month are in doubt."""
    text = without_range(text[:_LONGEST])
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
            if (month := _month(match)) and _iso(match["y"], month, "1"):
                return (_first_month(match),)
    match = _ONLY_YEAR.match(text)
    is_year = match and (not match["next"] or int(match["next"]) == (int(match["y"]) + 1) % 100)
    return (match["y"],) if match and is_year else ()


def _first_month(match: re.Match[str]) -> str:
    """Only the last month of `Nov.-Dec.-Jan. 1915` has its year beside it."""
    year, month = int(match["y"]), int(_month(match))
    is_roman = match.groupdict().get("name", "").lower() in _ROMAN
    while (before := _MONTH_BEFORE.search(match.string, 0, match.start())) and _month(before):
        earlier = int(_month(before))
        # A volume's numeral, or a word like "List", may only look like a month.
        farthest = (11 if earlier < month else 5) if before["to"] else 1
        if (month - earlier) % 12 > farthest or (before["name"].lower() in _ROMAN) != is_roman:
            break
        year, month, match = year - (earlier > month), earlier, before
    return f"{year}-{month:02}"


def without_range(text: str) -> str:
    """The text with a range of days, such as `2-9 March 1901`, written as its first day."""
    for pattern in _RANGES:
        start = 0
        while match := pattern.search(text, start, _LONGEST):
            before, start = text[: match.start()], match.start() + 1
            if not _BEFORE_A_NUMBER.search(before) and (first := _first_day(match)):
                return before + first + text[match.end() :]
    return text


def _first_day(match: re.Match[str]) -> str:
    """Empty if it only looks like a range, as `5. Jahrgang - 9. März 1901` does."""
    written, year, day = match["month"] or "", match["y"], match["first"]
    month = written if written.isdigit() else _months().get(key(written), "")
    if written and not month:
        return ""
    last_month = _month(match) or month
    first, last = _iso(year, month or last_month, day), _iso(year, last_month, match["d"])
    if first > last and month:  # it runs over the new year
        first = _iso(str(int(year) - 1), month, day)
    if not (first and first < last and _day(last) - _day(first) < _LONGEST_RANGE):
        return ""
    # With slashes, day and month may still be the other way round.
    return f"{day}/{month or last_month}/{first[:4]}" if match.re is _SLASHED else first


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
    return text[: min((match.start() for match in find_dates(text)), default=len(text))]


def find_dates(text: str) -> list[re.Match[str]]:
    """Each full date in a text, from the left."""
    patterns = (_YEAR_FIRST, _COMPACT, _YEAR_LAST, *_SPELT)
    found = [match for p in patterns for match in p.finditer(text[:_LONGEST]) if _month(match)]
    return sorted(found, key=lambda match: match.start())


def _days(pattern: re.Pattern[str], text: str) -> Iterator[str]:
    for match in pattern.finditer(text):
        if date := _iso(match["y"], _month(match), match["d"]):
            yield date


def _month(match: re.Match[str]) -> str:
    groups = match.groupdict()
    return groups.get("m") or _months().get(key(groups.get("name") or ""), "")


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
