"""What goes into reading an issue, and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from indexer.model import Crop, IssueText, SuppressedScan


@dataclass(frozen=True)
class Source:
    """One issue as found on disk. Its paths are absolute."""

    path: Path  # a METS file, or a folder of ALTO that has none
    delivery: Path  # the batch or bag that holds it, or else the folder that was searched
    root: Path  # no href or link is followed out of this folder and the image roots
    # OCR files among its own that no package lists, and their images.
    unlisted: tuple[Path, ...] = field(default=(), compare=False)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    image_roots: tuple[Path, ...] = ()
    crop: Crop | None = Crop.CENTRE  # None leaves scans as they are
    allow_missing: bool = False
    check_sums: bool = True  # warn of ALTO that does not match its METS checksum
    # For deliveries that do not say, or do not say clearly.
    publication: str = ""
    date: str = ""
    date_order: str = ""  # "dmy" or "mdy"
    language: str = ""
    categories: Mapping[str, str] = field(default_factory=dict)  # the library's own additions
    id_suffix: str = ""  # sets apart two different issues that claim one identity


class Notice(NamedTuple):
    """Something that the librarian should know of an issue that was loaded."""

    code: str
    path: Path
    message: str


class WordCounts(NamedTuple):
    """Where an issue's ALTO strings went. Each is counted once."""

    articles: int = 0
    furniture: int = 0
    unsegmented: int = 0


@dataclass(frozen=True, kw_only=True)
class Reading:
    content: IssueText
    profile: str
    # True where the profile promises that no other issue has this id: ANDP's ISSN and date,
    # NDNP's LCCN, date and edition, Blue Mountain's issuance string.
    identity_is_certain: bool
    words: WordCounts
    notices: tuple[Notice, ...]
    files: tuple[Path, ...]  # every file that the result depends on
    suppressed: tuple[SuppressedScan, ...] = ()
    complete: bool  # False if an absent or damaged file was let through
