"""The table of OCR formats, and the choice of a format for a file.

Each format's reader returns OcrPages. docs/formats.md says how to add a format.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Final, NamedTuple

from indexer.formats import xml
from indexer.formats.ocr.alto.reader import is_alto, read_alto
from indexer.formats.ocr.hocr import HOCR_SUFFIXES, is_hocr, read_hocr
from indexer.formats.ocr.page import OcrFile
from indexer.formats.ocr.page_xml import is_page_xml, read_page_xml
from indexer.formats.ocr.pdf.reader import is_pdf, read_pdf


class OcrFormat(NamedTuple):
    """How to recognise the files of one OCR format, and how to read them."""

    recognises: Callable[[Path], bool]
    read: Callable[[Path, bytes], OcrFile]  # from the file's path, and its bytes as stored
    suffixes: tuple[str, ...] = ()  # of its files, where they are not named as XML is


ALTO: Final = OcrFormat(is_alto, read_alto)
PAGE_XML: Final = OcrFormat(is_page_xml, read_page_xml)
HOCR: Final = OcrFormat(is_hocr, read_hocr, HOCR_SUFFIXES)
PDF: Final = OcrFormat(is_pdf, read_pdf, (".pdf",))  # its reader opens the file itself
# In order of preference, for a page that has OCR in several formats.
OCR_FORMATS: Final = [ALTO, PAGE_XML, HOCR, PDF]


def ocr_format(path: Path) -> OcrFormat | None:
    """Return the OCR format that a file is in, or None if it is in none."""
    if is_pdf(path):
        return PDF
    return next((candidate for candidate in OCR_FORMATS if candidate.recognises(path)), None)


def may_be_ocr(path: Path) -> bool:
    """Return whether a file is OCR, or is too broken to tell.

    A broken file counts so that it is refused with a reason, and not silently passed over.
    """
    return bool(ocr_format(path)) or not (_is_web_page(path) or xml.root_name(path))


def format_to_read(path: Path) -> OcrFormat:
    """Return a file's OCR format, or else the likeliest, whose reader will say what is wrong."""
    return ocr_format(path) or (HOCR if path.name.lower().endswith(HOCR_SUFFIXES) else ALTO)


def ocr_suffixes() -> tuple[str, ...]:
    """Return the file suffixes of the OCR formats that are not named as XML is."""
    return tuple(suffix for file_format in OCR_FORMATS for suffix in file_format.suffixes)


def _is_web_page(path: Path) -> bool:
    return path.suffix.lower() in (".html", ".htm", ".xhtml")
