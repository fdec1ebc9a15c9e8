from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Final

DESKEW_CHOICES: Final = ("centre", "top-left", "none")


@dataclass(frozen=True, kw_only=True)
class IngestOptions:
    # A delivery remembers these four, so None means "as before".
    images: str | PathLike[str] | Sequence[str | PathLike[str]] | None = None
    contributor: str | None = None
    logo: str | PathLike[str] | None = None
    deskew: str | None = None

    # The archive remembers these two.
    find_articles: bool | None = None
    find_categories: bool | None = None

    allow_missing: bool = False
    replace: bool = False  # also where that drops pages or articles that are held
    dry_run: bool = False
    strict: bool = False
    schemas: str | PathLike[str] | None = None
    publication: str = ""
    date: str = ""
    date_order: str = ""
    language: str = ""
    ocr: bool = False  # read with Tesseract the pages that have no text
    tolerant: bool = True
    workers: int = 1
