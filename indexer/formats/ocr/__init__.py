"""The OCR formats. Each reads a file into OcrPages; docs/formats.md says how to add one."""

from collections.abc import Callable
from pathlib import Path
from typing import Final, NamedTuple

from indexer.formats import xml
from indexer.formats.ocr.alto.reader import is_alto, read_alto
from indexer.formats.ocr.page import OcrFile


class OcrFormat(NamedTuple):
    recognises: Callable[[Path], bool]
    read: Callable[[Path, bytes], OcrFile]  # from the file's path, and its bytes as stored
    suffixes: tuple[str, ...] = ()  # of its files, where they are not named as XML is


ALTO: Final = OcrFormat(is_alto, read_alto)
OCR_FORMATS: Final = [ALTO]


def ocr_format(path: Path) -> OcrFormat | None:
    return next((each for each in OCR_FORMATS if each.recognises(path)), None)


def may_be_ocr(path: Path) -> bool:
    """Also true of a file too broken to tell, so that it is refused and not passed over."""
    return bool(ocr_format(path)) or not xml.root_name(path)


def read_ocr(path: Path, stored: bytes) -> OcrFile:
    """A file of no known format goes to the ALTO reader, which says what is wrong with it."""
    return (ocr_format(path) or ALTO).read(path, stored)


def ocr_suffixes() -> tuple[str, ...]:
    return tuple(suffix for each in OCR_FORMATS for suffix in each.suffixes)
