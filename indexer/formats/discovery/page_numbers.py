"""Reads page numbers from the names of an issue's loose files.

A number in a name may instead count a reel's frames or a volume's pages, or be an id or a time.
Taking those for page numbers would invent missing pages. docs/formats.md states the rules.
"""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Final, NamedTuple

from indexer.formats.dates import find_dates

_MOST_MISSING: Final = 32
_AFTER_FIRST_LEAF: Final = 3  # the page that an issue starts with if its first leaf is lost

_DATE: Final = "\0"  # stands for a date in a name, so that its digits are not taken for a page's
_DATE_BEFORE_NUMBER = re.compile(r"(?<!\d)(1[5-9]|20)\d\d[01]\d[0-3]\d(?=\d{2,5}(?!\d))")
_PAGE_WORD = r"(?<![a-z])(?:p|pg|page|seite|seq)[-_. ]*"
_BEFORE_PAGE_WORD = re.compile(rf".*(?={_PAGE_WORD}\d)")
# With no other name to compare, `02` may be a day, and `no_2` an issue.
_LONE_NUMBER = re.compile(rf"(?:{_PAGE_WORD}|{_DATE}[-_. ]+|^(?=00))(\d+)$")


class _Numbered(NamedTuple):
    name: str
    number: int
    later_numbers: tuple[str, ...] = ()  # the 300 of `01_300dpi`


class Numbering(NamedTuple):
    """What the numbers in an issue's file names say about its pages."""

    pages: dict[str, int]  # the page number of each name that gives one
    after_gaps: list[str]  # the names before which a number is left out

    @property
    def missing(self) -> list[int]:
        """The page numbers below the highest that no name has."""
        numbers = set(self.pages.values())
        return [number for number in range(1, max(numbers, default=0)) if number not in numbers]


def read_numbering(names: Sequence[str], targets: Sequence[str] = ()) -> Numbering:
    """Return the page numbers and gaps in `names`, which are page names in reading order.

    Only the series that opens the issue can give page numbers. Supplements and the like follow it.
    """
    all_series = list(_split_into_series(names))
    target_numbers = {
        int(numbers[-1]) for name in targets if (numbers := re.findall(r"\d+", _simplify(name)))
    }
    after_gaps = [
        after.name
        for series in all_series
        for before, after in pairwise(series)
        if _has_gap(before.number, after.number, target_numbers)
    ]
    if not all_series or all_series[0][0].name != names[0]:
        return Numbering({}, after_gaps)
    opening = all_series[0]
    numbers = [page.number for page in opening]
    if any(before >= after for before, after in pairwise(numbers)):
        return Numbering({}, after_gaps)  # 3 and 3a, or the two halves of a frame
    if numbers[0] <= _AFTER_FIRST_LEAF and _has_gap(0, numbers[0], target_numbers):
        after_gaps.insert(0, names[0])
    counts_targets = any(0 < number < numbers[-1] for number in target_numbers.difference(numbers))
    differ_elsewhere = len({page.later_numbers for page in opening}) > 1
    if counts_targets or differ_elsewhere or not _could_be_pages(numbers):
        return Numbering({}, after_gaps)
    return Numbering({page.name: page.number for page in opening}, after_gaps)


def _could_be_pages(numbers: Sequence[int]) -> bool:
    """Return whether rising numbers start and go on as an issue's pages do, if a few are lost."""
    # 3 and 4 alone may follow on from an issue of two pages.
    latest_start = _AFTER_FIRST_LEAF if len(numbers) > 2 else 2
    steps = {after - before for before, after in pairwise(numbers)}
    goes_in_steps = len(numbers) > 2 and len(steps) == 1 and steps != {1}
    return (
        1 <= numbers[0] <= latest_start
        and numbers[-1] - len(numbers) <= _MOST_MISSING
        and not goes_in_steps
    )


def _has_gap(before: int, after: int, target_numbers: set[int]) -> bool:
    """Return whether any number between two others is not a target's."""
    return after - before - 1 > sum(before < number < after for number in target_numbers)


def _split_into_series(names: Sequence[str]) -> Iterator[list[_Numbered]]:
    """Yield each run of names that are alike up to a number. Names with no number are left out."""
    texts = [_simplify(name) for name in names]
    start = 0
    while start < len(names):
        shared = os.path.commonprefix(texts[start : start + 2])  # noqa: RUF071
        prefix = re.sub(r"\d+$", "", shared)
        pattern = re.compile(rf"{re.escape(prefix)}(\d+)([^/]*)")
        series = []
        for index in range(start, len(names)):
            if not (match := pattern.fullmatch(texts[index])):
                break
            later_numbers = tuple(re.findall(r"\d+", match[2]))
            series.append(_Numbered(names[index], int(match[1]), later_numbers))
        if len(series) > 1:
            yield series
        elif lone := _LONE_NUMBER.search(texts[start]):
            yield [_Numbered(names[start], int(lone[1]))]
        start += len(series) or 1


def _simplify(name: str) -> str:
    """Return a name without its dates, and without any number before a word such as `page`."""
    name = _DATE_BEFORE_NUMBER.sub(_DATE, name)
    while dates := find_dates(name):
        name = name[: dates[0].start()] + _DATE + name[dates[0].end() :]
    return _BEFORE_PAGE_WORD.sub(lambda match: re.sub(r"\d+", "", match[0]), name, count=1)
