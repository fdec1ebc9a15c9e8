"""Plain text files, as any editor or spreadsheet may have saved them."""

import codecs
import csv
import re
from pathlib import Path
from typing import Final, NamedTuple

from indexer.errors import DeliveryError
from indexer.formats.batch.cells import tidy
from indexer.formats.encodings import legible

MAX_BYTES: Final = 256 * 2**20  # a bag manifest of a million files is about 100 MB

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS: Final = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DELIMITERS: Final = ",;\t|"
_WORKBOOKS: Final = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_END_OF_FILE: Final = "\x1a"  # DOS tools still append it


class TextFile(NamedTuple):
    lines: list[str]
    guessed: bool  # it is not Unicode and does not say what it is, so it was read as Windows-1252


def read_text(path: Path, declared: str = "utf-8") -> TextFile:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise DeliveryError(path, f"it is larger than the limit of {MAX_BYTES >> 20} MB")
        data = path.read_bytes()
    except OSError as error:
        raise DeliveryError(path, f"it cannot be read: {error.strerror}") from error
    if data.startswith(_WORKBOOKS):
        raise DeliveryError(path, "it is a workbook or a zip file, not text; save it as text")
    evident = _evident_encoding(data)
    try:
        return TextFile(_lines(data.decode(evident or declared)), guessed=False)
    except LookupError:
        cause = f"it is declared to be in {declared}, an unknown encoding"
        raise DeliveryError(path, cause) from None
    except UnicodeError as error:
        if evident:
            raise DeliveryError(path, f"it starts as {evident.upper()} but is damaged") from error
        # Whatever in it is UTF-8 stays so: a file may have been edited in two programs.
        return TextFile(_lines(legible(data.decode(errors="surrogateescape"))), guessed=True)


def read_rows(path: Path, lines: list[str], sign: re.Pattern[str]) -> list[tuple[int, list[str]]]:
    """The rows of a CSV file that are not blank, each with its line. Every record has `sign`."""
    listing = [line for line in lines if sign.search(line)][:100]
    # Every row has the true delimiter between all its columns, but a title has a comma or two.
    delimiter = max(_DELIMITERS, key=lambda mark: sum(line.count(mark) for line in listing))
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for row in reader:
            if (
                any(row[:1])
                and not any(row[1:])
                and (sign.search(row[0]) or row[0].count(delimiter) > 3)
            ):
                # A spreadsheet that expected another delimiter saves each row as one cell.
                row = next(csv.reader(row[:1], delimiter=delimiter))
            rows.append((reader.line_num, [tidy(cell) for cell in row]))
    except csv.Error as error:
        raise DeliveryError(path, f"it is not CSV: {error}", reader.line_num) from error
    return [(line, row) for line, row in rows if any(row)]


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:200]
    if start.count(0) > len(start) // 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _lines(text: str) -> list[str]:
    # Joining or re-saving files leaves byte-order marks anywhere.
    return re.split(r"\r*\n|\r", text.replace("\ufeff", "").rstrip(_END_OF_FILE))
