"""`pagelist.csv`: the library's record of each page image that it sent to the contractor."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Final, NamedTuple, TypeVar

from indexer.errors import DeliveryError
from indexer.formats.batch import cells
from indexer.formats.batch.plain_text import read_rows, read_text
from indexer.model import Part

T = TypeVar("T")

IMAGE_NAME: Final = re.compile(r"[^\s/\\,;|\"']+\.(?:tiff?|jp2|jpe?g|png)\b", re.IGNORECASE)

_MANDATORY: Final = ("title", "ISSN", "date", "page number", "image")
_EDITION: Final = ("edition number", "edition name")
_SUPPLEMENT: Final = ("supplement number", "supplement name")
_SECTION: Final = ("section number", "section name")
_TABLE_ORDER: Final = (
    *_MANDATORY,
    *_EDITION,
    *_SUPPLEMENT,
    "supplement date",
    *_SECTION,
    "target flag",
)

# The first pattern that a column's heading matches says what the column is.
_HEADINGS: Final = {
    "supplement date": r"supp.*date",
    "supplement name": r"supp.*(name|title)",
    "supplement number": r"supp",
    "edition name": r"edition.*(name|title)",
    "edition number": r"edition",
    "section name": r"section.*(name|title)",
    "section number": r"section",
    "target flag": r"target|flag",
    "ISSN": r"issn",
    "image": r"file|image",
    "date": r"date",
    "page number": r"page|seq",
    "title": r"title|paper",
}


class ListedPage(NamedTuple):
    line: int
    title: str
    issn: str  # eight characters
    date: str  # yyyymmdd, as is a supplement's
    number: int
    image: str
    edition: Part | None
    supplement: Part | None
    section: Part | None
    target: bool  # a placeholder that is not to be processed


class PageList(NamedTuple):
    path: Path
    pages: list[ListedPage]
    encoding_guessed: bool


def read_pagelist(path: Path) -> PageList:
    text = read_text(path)
    records = list(_records(path, _without_margin(read_rows(path, text.lines, IMAGE_NAME))))
    if not records:
        raise DeliveryError(path, "it lists no page: no row holds the file name of an image")
    day_first = cells.day_comes_first(
        record.get(column, "") for _, record in records for column in ("date", "supplement date")
    )
    pages = [_page(path, line, record, day_first) for line, record in records]
    return PageList(path, pages, text.guessed)


def _without_margin(rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    filled = (at for _, row in rows if _is_wide(row) for at, cell in enumerate(row) if cell)
    margin = min(filled, default=0)
    return [(line, row[margin:]) for line, row in rows]


def _is_wide(row: list[str]) -> bool:
    """Too full to be a title above the table, or a total below it."""
    return sum(map(bool, row)) >= len(_MANDATORY) - 1


def _records(path: Path, rows: list[tuple[int, list[str]]]) -> Iterator[tuple[int, dict[str, str]]]:
    header: list[str] = []
    for line, row in rows:
        image = next((i for i, cell in enumerate(row) if IMAGE_NAME.search(cell)), None)
        if image is None and (not _is_wide(row) or row[0].lower().startswith("total")):
            continue
        if image is None and not any(cell.isdecimal() for cell in row):
            header = _columns_named(path, line, row)
            continue
        if image is None:
            raise DeliveryError(path, "the row has no image file name, such as x.tif", line)
        columns = header or _columns_by_position(row, image)
        if not columns:
            cause = (
                f"the image's name is in column {image + 1}, where the specification has it in "
                "column 12 (or 5); restore the columns, or name them in a header row"
            )
            raise DeliveryError(path, cause, line)
        # Reversed, so that the first of two columns of one name is the one that is kept.
        yield line, dict(reversed(list(zip(columns, row, strict=False))))


def _columns_named(path: Path, line: int, row: list[str]) -> list[str]:
    columns = [
        next((name for name, sign in _HEADINGS.items() if re.search(sign, cell.lower())), "")
        for cell in row
    ]
    if lacking := [name for name in _MANDATORY if name not in columns]:
        raise DeliveryError(path, f"the header row has no column for: {', '.join(lacking)}", line)
    return columns


def _columns_by_position(row: list[str], image: int) -> list[str]:
    """The order of the specification's example, or that of its table; empty if neither.

    The example has one column fewer than the table, and leaves the cells on both sides of the
    file name empty. So those are known by what they hold: a flag, or a supplement's date.
    """
    if image == _TABLE_ORDER.index("image"):
        return list(_TABLE_ORDER)
    if image not in (11, 12):
        return []
    columns = [*_MANDATORY[:4], *_EDITION, *_SUPPLEMENT]
    if image == 12 and not 0 < len(row[8]) < 4:  # a section's number would be that short
        columns.append("supplement date")
    columns += _SECTION
    for index, cell in enumerate(row[len(columns) :], len(columns)):
        if index == image:
            columns.append("image")
        elif cell and cells.is_flag(cell) and index <= image + 1:
            columns.append("target flag")
        else:
            columns.append("supplement date" if cell and index < image else "")
    return columns


def _page(path: Path, line: int, record: dict[str, str], day_first: bool | None) -> ListedPage:
    def value(column: str, read: Callable[[str], T]) -> T:
        cell = record.get(column, "")
        if not cell and column in _MANDATORY:
            raise DeliveryError(path, f"the {column} is empty", line)
        try:
            return read(cell)
        except ValueError as error:
            raise DeliveryError(path, f"the {column} “{cell}” {error}", line) from None

    def part(kind: str, date: str = "") -> Part | None:
        number = value(f"{kind} number", cells.read_number)
        return Part(number, value(f"{kind} name", str), date) if number else None

    read_date = partial(cells.read_date, day_first=day_first)
    issued = value("date", read_date)
    own_date = value("supplement date", read_date) if record.get("supplement date") else issued
    return ListedPage(
        line=line,
        title=value("title", str),
        issn=value("ISSN", cells.read_issn),
        date=issued,
        number=value("page number", cells.read_number),
        image=re.split(r"[/\\]", value("image", str))[-1],
        edition=part("edition"),
        supplement=part("supplement", own_date),
        section=part("section"),
        target=value("target flag", cells.read_flag),
    )
