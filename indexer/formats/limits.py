"""Bounds on what is read, each well above real use. docs/formats.md states them."""

from pathlib import Path
from typing import Final

from indexer.errors import DeliveryError

MIB: Final = 2**20

XML_BYTES: Final = 64 * MIB  # on disk, and again once unpacked
# A tree takes about 130 bytes for each element and text, and 250 for each attribute, however
# short they are, so size alone does not bound memory.
XML_ELEMENTS: Final = 600_000
XML_ATTRIBUTES: Final = 2_000_000
XML_DEPTH: Final = 256  # libxml2's own
ISSUE_PAGES: Final = 5_000
ISSUE_WORDS: Final = 2_000_000  # 400 dense pages
ISSUE_CHARACTERS: Final = 150_000_000  # of the ALTO text and markup that is kept while reading
ISSUE_PARTS: Final = 100_000  # METS divisions; and, counted apart, ALTO blocks
IMAGE_PIXELS: Final = 300_000_000  # 48 by 30 inches at 400 dpi has 230 million
PDF_SECONDS: Final = 30  # of CPU time, to read one page
OCR_SECONDS: Final = 1800  # for one page; a dense broadsheet takes a few minutes
# Many articles can point at one block, so a small METS could ask for endless copies of it.
AREAS_PER_WORD: Final = 20
FOLDER_DEPTH: Final = 100  # below the folder, zip or tar file that is named
# Of a zip or tar file. ALTO packs to a tenth or so, and a bitonal scan stored raw to a twentieth.
PACKED_ENTRIES: Final = 200_000
PACKED_RATIO: Final = 100
PACKED_ALLOWANCE: Final = 256 * MIB  # any file may unpack to this, however small it is
PACKED_NAME: Final = 4096  # characters of an entry's path; Linux allows no more
TAR_HEADER_BYTES: Final = MIB  # one entry's long name and extended attributes


class LimitError(DeliveryError):
    """A file is past a limit. No option lets it through."""


def check(path: Path, count: int, limit: int, unit: str) -> None:
    """Raise LimitError if a file's count of something, such as "words", is over the limit."""
    if count > limit:
        raise LimitError(path, f"it is over the limit of {limit:,} {unit}")
