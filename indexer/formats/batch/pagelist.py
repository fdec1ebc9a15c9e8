"""Parses `pagelist.csv`, the library's record of each page image sent to the contractor."""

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

# Where the image's name stands in the specification's example, without and with a supplement date.
_EXAMPLE_IMAGE_INDEX: Final = 11
_DATED_EXAMPLE_IMAGE_INDEX: Final = 12
_LONGEST_SECTION_NUMBER: Final = 3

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
    """Parse a page list. Raises DeliveryError, with the line, for a row that cannot be read."""
    text = read_text(path)
    records = list(_records(path, _without_margin(read_rows(path, text.lines, IMAGE_NAME))))
    if not records:
        raise DeliveryError(path, "it lists no page: no row holds the file name of an image")
    day_first = cells.day_comes_first(
        record.get(column, "") for _, record in records for column in ("date", "supplement date")
    )
    pages = [_parse_page(path, line, record, day_first) for line, record in records]
    return PageList(path, pages, text.guessed)


def _without_margin(rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """Remove any empty columns to the left of the table."""
    filled_columns = (
        index for _, row in rows if _is_table_row(row) for index, cell in enumerate(row) if cell
    )
    margin = min(filled_columns, default=0)
    return [(line, row[margin:]) for line, row in rows]


def _is_table_row(row: list[str]) -> bool:
    """Return whether a row is too full to be a title above the table, or a total below it."""
    return sum(map(bool, row)) >= len(_MANDATORY) - 1


def _records(path: Path, rows: list[tuple[int, list[str]]]) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield each page's line number and its cells by column name, skipping titles and totals."""
    header: list[str] = []
    for line, row in rows:
        image_index = next((i for i, cell in enumerate(row) if IMAGE_NAME.search(cell)), None)
        if image_index is None and (not _is_table_row(row) or row[0].lower().startswith("total")):
            continue
        if image_index is None and not any(cell.isdecimal() for cell in row):
            header = _columns_from_header(path, line, row)
            continue
        if image_index is None:
            raise DeliveryError(path, "the row has no image file name, such as x.tif", line)
        columns = header or _columns_by_position(row, image_index)
        if not columns:
            cause = (
                f"the image's name is in column {image_index + 1}, where the specification has it "
                "in column 12 (or 5); restore the columns, or name them in a header row"
            )
            raise DeliveryError(path, cause, line)
        # Reversed, so that the first of two columns of one name is the one that is kept.
        yield line, dict(reversed(list(zip(columns, row, strict=False))))


def _columns_from_header(path: Path, line: int, row: list[str]) -> list[str]:
    """Return our name for each column of a header row, or "" for an unknown column."""
    columns = [
        next((name for name, pattern in _HEADINGS.items() if re.search(pattern, cell.lower())), "")
        for cell in row
    ]
    if missing := [name for name in _MANDATORY if name not in columns]:
        raise DeliveryError(path, f"the header row has no column for: {', '.join(missing)}", line)
    return columns


def _columns_by_position(row: list[str], image_index: int) -> list[str]:
    """Name the columns of a row that has no header, from where its image's name stands.

    The order is that of the specification's table or of its example; for any other, return [].
    The example has one column fewer than the table, and leaves the cells on both sides of the
    file name empty. So those two are recognised by their content: a flag, or a supplement's date.
    """
    if image_index == _TABLE_ORDER.index("image"):
        return list(_TABLE_ORDER)
    if image_index not in (_EXAMPLE_IMAGE_INDEX, _DATED_EXAMPLE_IMAGE_INDEX):
        return []
    columns = [*_MANDATORY[:4], *_EDITION, *_SUPPLEMENT]
    could_be_section_number = 0 < len(row[len(columns)]) <= _LONGEST_SECTION_NUMBER
    if image_index == _DATED_EXAMPLE_IMAGE_INDEX and not could_be_section_number:
        columns.append("supplement date")
    columns += _SECTION
    for index, cell in enumerate(row[len(columns) :], len(columns)):
        if index == image_index:
            columns.append("image")
        elif cell and cells.is_flag(cell) and index <= image_index + 1:
            columns.append("target flag")
        else:
            columns.append("supplement date" if cell and index < image_index else "")
    return columns


def _parse_page(
    path: Path, line: int, record: dict[str, str], day_first: bool | None
) -> ListedPage:
    """Parse one row's cells. An error names the line, the column and the value."""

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
    issue_date = value("date", read_date)
    supplement_date = (
        value("supplement date", read_date) if record.get("supplement date") else issue_date
    )
    return ListedPage(
        line=line,
        title=value("title", str),
        issn=value("ISSN", cells.read_issn),
        date=issue_date,
        number=value("page number", cells.read_number),
        image=re.split(r"[/\\]", value("image", str))[-1],
        edition=part("edition"),
        supplement=part("supplement", supplement_date),
        section=part("section"),
        target=value("target flag", cells.read_flag),
    )
