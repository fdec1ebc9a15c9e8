"""The OCR formats. Each reads a file into OcrPages; docs/formats.md says how to add one."""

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
    recognises: Callable[[Path], bool]
    read: Callable[[Path, bytes], OcrFile]  # from the file's path, and its bytes as stored
    suffixes: tuple[str, ...] = ()  # of its files, where they are not named as XML is


ALTO: Final = OcrFormat(is_alto, read_alto)
PAGE_XML: Final = OcrFormat(is_page_xml, read_page_xml)
HOCR: Final = OcrFormat(is_hocr, read_hocr, HOCR_SUFFIXES)
PDF: Final = OcrFormat(is_pdf, read_pdf, (".pdf",))  # which opens the file itself
# A page that has several is read from the first.
OCR_FORMATS: Final = [ALTO, PAGE_XML, HOCR, PDF]


def ocr_format(path: Path) -> OcrFormat | None:
    if is_pdf(path):
        return PDF
    return next((each for each in OCR_FORMATS if each.recognises(path)), None)


def may_be_ocr(path: Path) -> bool:
    """Also true of a file too broken to tell, so that it is refused and not passed over."""
    return bool(ocr_format(path)) or not (_is_web_page(path) or xml.root_name(path))


def format_to_read(path: Path) -> OcrFormat:
    """A file of no known format goes to the likeliest reader, which says what is wrong with it."""
    return ocr_format(path) or (HOCR if path.name.lower().endswith(HOCR_SUFFIXES) else ALTO)


def ocr_suffixes() -> tuple[str, ...]:
    return tuple(suffix for each in OCR_FORMATS for suffix in each.suffixes)


def _is_web_page(path: Path) -> bool:
    return path.suffix.lower() in (".html", ".htm", ".xhtml")
