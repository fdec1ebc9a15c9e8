"""Parses the cells of a CSV file, as a spreadsheet may have reformatted them.

For a value that is invalid or ambiguous, a parser raises ValueError. Its message completes a
sentence that begins with the cell: "is not a date".
"""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from typing import Final

_RETYPE_ADVICE: Final = "format the column as text and enter it again"
_WHOLE_NUMBER: Final = re.compile(r"(\d+|\d{1,3}(?:[,.' ]\d{3})+)(?:[.,]0{1,2})?")
_EXPONENT: Final = re.compile(r"(\d)[.,]?(\d*)E\+(\d\d?)", re.IGNORECASE)
_TIME_OF_DAY: Final = re.compile(r"[ T]\d\d?:\d\d.*")
_ORDINAL: Final = re.compile(r"(?<=\d)(st|nd|rd|th)\b")
_DAY_AND_MONTH: Final = re.compile(r"(\d\d?)[-/. ]+(\d\d?)[-/. ]+\d{4}\b")
_UNAMBIGUOUS_DATES: Final = ("%Y %m %d", "%d %b %Y", "%d %B %Y", "%b %d %Y", "%B %d %Y")
_FORMULA: Final = re.compile(r"\s*[=+@-]")
_YES: Final = frozenset({"y", "yes", "true", "1"})
_NO: Final = frozenset({"n", "no", "false", "0", ""})


def tidy(cell: str) -> str:
    """Strip padding, and the wrappers that keep a spreadsheet from reformatting a number."""
    cell = " ".join(re.sub("[\0\u200b]", "", cell).split())
    if wrapped := re.fullmatch(r"""="(.*)"|'([\dXx-]+)""", cell):
        return wrapped[1] or wrapped[2] or ""
    return cell


def escape_formula(cell: str) -> str:
    """Escape a cell for writing: put an apostrophe before what would run as a formula."""
    return f"'{cell}" if _FORMULA.match(cell) else cell


def unescape_formula(cell: str) -> str:
    """Remove the apostrophe that `escape_formula` puts before a formula."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell


def is_flag(cell: str) -> bool:
    """Return whether a cell is some spelling of yes or no. An empty cell means no."""
    return cell.lower() in _YES | _NO


def read_flag(cell: str) -> bool:
    if not is_flag(cell):
        raise ValueError("is neither y nor n")
    return cell.lower() in _YES


def read_number(cell: str) -> int:
    """Parse a whole number. An empty cell is 0."""
    digits = _plain_number(cell or "0")
    if not digits.isdecimal():
        raise ValueError("is not a whole number")
    return int(digits)


def read_issn(cell: str) -> str:
    """Return an ISSN as eight characters, restoring the zeros that a spreadsheet drops."""
    issn = re.sub(r"^ISSN:?|[-‐–— ]", "", _plain_number(cell).upper())
    if not re.fullmatch(r"\d{1,7}[\dX]", issn):
        raise ValueError("is not an ISSN of eight characters")
    return issn.zfill(8)


def day_comes_first(cells: Iterable[str]) -> bool | None:
    """Return whether a file's dates put the day first, or None if they do not show or disagree."""
    pairs = [match for cell in cells if (match := _DAY_AND_MONTH.match(cell))]
    day_first = any(int(pair[1]) > 12 for pair in pairs)
    month_first = any(int(pair[2]) > 12 for pair in pairs)
    return day_first if day_first != month_first else None


def read_date(cell: str, day_first: bool | None) -> str:
    """Parse a date, and return it as yyyymmdd. `day_first` comes from `day_comes_first`."""
    text = _plain_number(_TIME_OF_DAY.sub("", cell))
    formats: tuple[str, ...] = _UNAMBIGUOUS_DATES
    if pair := _DAY_AND_MONTH.fullmatch(text):
        if day_first is None and int(pair[1]) != int(pair[2]):
            raise ValueError("could have the day or the month first; write it as yyyymmdd")
        formats = ("%d %m %Y",) if day_first else ("%m %d %Y",)
    elif re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]} {text[4:6]} {text[6:]}"
    elif re.fullmatch(r"-?\d{1,5}", text):
        raise ValueError(f"looks like a spreadsheet's count of days; {_RETYPE_ADVICE} as yyyymmdd")
    elif re.fullmatch(r"\d\d?\W\w+\W\d\d", text):
        raise ValueError("has lost its century; write it as yyyymmdd")
    words = " ".join(re.findall(r"[^\W_]+", _ORDINAL.sub("", text)))
    words = re.sub(r"(?i)^[a-z]+day ", "", words).replace("Sept ", "Sep ")
    for date_format in formats:
        with suppress(ValueError):
            return f"{datetime.strptime(words, date_format):%Y%m%d}"
    raise ValueError("is not a date; write it as yyyymmdd")


def _plain_number(cell: str) -> str:
    """Return a whole number as bare digits, or any other text as it is.

    Thousands separators, zero decimals and scientific notation are undone.
    """
    cell = unicodedata.normalize("NFKC", cell)
    if scientific := _EXPONENT.fullmatch(cell):
        first_digit, decimals, exponent = scientific.groups()
        if len(decimals) < int(exponent) or decimals[int(exponent) :].strip("0"):
            raise ValueError(f"was rounded by a spreadsheet; {_RETYPE_ADVICE}")
        return f"{first_digit}{decimals[: int(exponent)]}"
    whole = _WHOLE_NUMBER.fullmatch(cell)
    return re.sub(r"\D", "", whole[1]) if whole else cell
