"""Newspapers as Backnumber knows them, whatever profile they came in. Frozen; no I/O.

Every box is in pixels of the page as it is shown, that is, after deskewing. Every date is
ISO 8601 at the precision known: `1915-07-03`, `1915-07` or `1915`.
"""

import calendar
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date as Day
from enum import StrEnum
from itertools import pairwise
from pathlib import Path
from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

NEWS: Final = "News"
FAMILY_NOTICES: Final = "Family Notices"
ADVERTISING: Final = "Advertising"
LISTS: Final = "Detailed Lists, Results, Guides"
UNSEGMENTED: Final = "Unsegmented"
CATEGORIES: Final = (NEWS, FAMILY_NOTICES, ADVERTISING, LISTS, UNSEGMENTED)

ILLUSTRATION_TYPES: Final = ("photo", "cartoon", "map", "graph", "illustration")

# Bits of Words.flags. Each says what follows its string.
LINE_END: Final = 1
PARAGRAPH_END: Final = 2  # always with LINE_END
BROKEN: Final = 4  # a line-end hyphen, taken off the text; the word goes on in the next string
NO_SPACE: Final = 8  # the next string follows closely, as punctuation set apart by the OCR does

UNKNOWN_CONFIDENCE: Final = 255

_DATE: Final = re.compile(r"([0-9]{4})(?:-([0-9]{2})(?:-([0-9]{2}))?)?")


class Box(NamedTuple):
    x: int
    y: int
    w: int
    h: int


NO_BOX: Final = Box(0, 0, 0, 0)


def enclosing(boxes: Iterable[Sequence[int]]) -> Box | None:
    """The least box that holds all those that have a size; None if none has."""
    left = top = 2**32
    right = bottom = -(2**32)
    # This runs for every word that is loaded, and min and max take three times as long.
    for x, y, w, h in boxes:
        if w > 0 and h > 0:
            if x < left:
                left = x
            if y < top:
                top = y
            if x + w > right:
                right = x + w
            if y + h > bottom:
                bottom = y + h
    return Box(left, top, right - left, bottom - top) if left < right else None


@dataclass(frozen=True, eq=False)
class Words:
    """A run of ALTO strings in reading order, as parallel arrays: a collection has billions."""

    text: list[str]  # never holds a line feed
    boxes: NDArray[np.int32]  # one x, y, w, h row each; all zero where the ALTO gave no place
    confidence: NDArray[np.uint8]  # 0 to 100, or UNKNOWN_CONFIDENCE
    flags: NDArray[np.uint8]
    # Further spellings of a string, by its index: ALTERNATIVE, and a SUBS_CONTENT that is not
    # simply the two halves joined.
    alternatives: Mapping[int, tuple[str, ...]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.text)

    def between(self, start: int, stop: int) -> "Words":
        return Words(
            self.text[start:stop],
            self.boxes[start:stop],
            self.confidence[start:stop],
            self.flags[start:stop],
            {at - start: others for at, others in self.alternatives.items() if start <= at < stop},
        )

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Words)
            and self.text == other.text
            and np.array_equal(self.boxes, other.boxes)
            and np.array_equal(self.confidence, other.confidence)
            and np.array_equal(self.flags, other.flags)
            and self.alternatives == other.alternatives
        )


NO_WORDS: Final = Words(
    [], np.zeros((0, 4), np.int32), np.zeros(0, np.uint8), np.zeros(0, np.uint8)
)


class Role(StrEnum):
    HEADING = "heading"
    SUBHEADING = "subheading"
    BYLINE = "byline"
    LEAD = "lead"
    BODY = "body"
    CAPTION = "caption"
    ILLUSTRATION = "illustration"


class Zone(NamedTuple):
    """A rectangle of one page, holding its article's words from `start` up to `stop`."""

    page: str
    box: Box
    start: int
    stop: int
    role: Role = Role.BODY
    rotation: int = 0  # of the text, in degrees anticlockwise


class Illustration(NamedTuple):
    page: str
    box: Box
    type: str = "illustration"
    caption: str = ""


@dataclass(frozen=True, kw_only=True)
class Outline:
    """An article without its words: enough for a table of contents or a map of the page."""

    id: str
    issue: str
    date: str  # the issue's, or that of the supplement in which it starts
    category: str
    heading: str = ""
    subtitles: tuple[str, ...] = ()
    authors: tuple[str, ...] = ()
    abstract: str = ""
    genre: str = ""
    section: str = ""
    language: str = ""  # BCP 47
    pages: tuple[str, ...]  # in reading order, each once; never empty
    zones: tuple[Zone, ...] = ()  # in reading order; together they hold every word once
    illustrations: tuple[Illustration, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Article(Outline):
    words: Words = field(default_factory=lambda: NO_WORDS)


class Crop(StrEnum):
    """How a scan was cut back to its own size after it was rotated."""

    CENTRE = "centre"
    TOP_LEFT = "top-left"


@dataclass(frozen=True)
class Scan:
    """A page's image file, and how to turn it into the picture that the boxes belong to."""

    path: Path
    angle: float = 0.0  # degrees anticlockwise, about the centre
    crop: Crop = Crop.CENTRE
    dpi: int | None = None
    stamp: str = ""  # differs when the file does, so that cached pictures of it lapse


class Part(NamedTuple):
    """An edition, a supplement or a section."""

    number: int
    name: str = ""
    date: str = ""


class PageStatus(StrEnum):
    PRESENT = "present"
    BLANK = "blank"
    MISSING = "missing"  # lost from the original
    UNAVAILABLE = "unavailable"  # no image was delivered, or it is damaged
    WITHDRAWN = "withdrawn"


@dataclass(frozen=True, kw_only=True)
class Page:
    id: str
    number: int  # unique only within its edition, supplement and section
    label: str = ""  # as printed, where that is not the number: "S1", "front cover"
    edition: Part | None = None
    supplement: Part | None = None
    section: Part | None = None
    width: int  # a page with no scan takes its ALTO's size, or else its neighbours'
    height: int
    status: PageStatus = PageStatus.PRESENT
    scan: Scan | None = None  # only when present or blank: a suppressed scan is never recorded
    alto: Path | None = None


@dataclass(frozen=True)
class Publication:
    id: str
    name: str
    issn: str = ""
    place: str = ""


class IssueStatus(StrEnum):
    PRESENT = "present"
    MISSING = "missing"
    WITHDRAWN = "withdrawn"


@dataclass(frozen=True, kw_only=True)
class Issue:
    id: str
    publication: Publication
    date: str
    sequence: int = 1  # among the publication's issues of one date
    volume: str = ""  # as printed
    number: str = ""  # as printed
    languages: tuple[str, ...] = ()  # BCP 47
    script: str = ""
    contributor: str = ""
    access_condition: str = ""
    status: IssueStatus = IssueStatus.PRESENT
    pages: tuple[Page, ...] = ()  # in reading order


@dataclass(frozen=True)
class IssueText:
    """A whole issue: what is read from a delivery, and stored in one transaction."""

    issue: Issue
    articles: tuple[Article, ...]
    # Mastheads, running titles and the like, by page id: kept, but left out of search.
    furniture: Mapping[str, Words] = field(default_factory=dict)


def paragraphs(words: Words) -> list[list[range]]:
    """Each paragraph's lines, and each line's word indexes."""
    if not len(words):
        return []
    stops = np.flatnonzero(words.flags[:-1] & (LINE_END | PARAGRAPH_END)) + 1
    found: list[list[range]] = [[]]
    for start, stop in pairwise([0, *stops.tolist(), len(words)]):
        found[-1].append(range(start, stop))
        if words.flags[stop - 1] & PARAGRAPH_END and stop < len(words):
            found.append([])
    return found


def day_span(date: str) -> tuple[str, str]:
    """The first and last days that a year, a month or a day covers. ValueError if it is none."""
    parts = _DATE.fullmatch(date)
    if not parts:
        raise ValueError(f"{date!r} is not a date")
    year, month, day = (int(part) if part else None for part in parts.groups())
    first = Day(year or 0, 1 if month is None else month, 1 if day is None else day)
    last_month = month or 12
    last = Day(first.year, last_month, day or calendar.monthrange(first.year, last_month)[1])
    return first.isoformat(), last.isoformat()
