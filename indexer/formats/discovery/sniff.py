"""What a quick look at a package shows: whether it is an issue, and which files it lists."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from indexer.formats.dates import dates_in_path, read_date
from indexer.formats.discovery.hrefs import XML_SUFFIXES, Steps, fold, href_steps
from indexer.formats.ocr import ocr_suffixes
from indexer.formats.reading import Source

_MOST_COMPARED = 8  # how many files with the same pages one is compared with


@dataclass(eq=False)
class Sniff:
    path: Path
    hrefs: list[str]
    is_issue: bool = True
    is_whole: bool = True  # not cut short
    date: str = ""  # as written
    detail: tuple[int, ...] = ()  # of two descriptions of one issue, the greater is read
    aliases: list[str] = field(default_factory=list)  # names of files that have no href
    has_pages: bool = True
    has_articles: bool = True  # or a place for them
    parts: list[str] = field(default_factory=list)  # a name for each issue, if it has several

    def sources(self, delivery: Path, root: Path, contents: Path | None) -> list[Source]:
        return [
            Source(self.path, delivery, root, part, contents, is_first_part=not place)
            for place, part in enumerate(self.parts or [""])
        ]

    @cached_property
    def file_names(self) -> set[str]:
        """Of every file that it lists."""
        listed = (*self.hrefs, *self.aliases)
        return {fold(href.strip().replace("\\", "/").rpartition("/")[2]) for href in listed}

    @cached_property
    def days(self) -> set[str]:
        """Those that it may be the issue of. Empty if that is not known."""
        return set() if self.parts else self._days or set(dates_in_path(self.path))

    @cached_property
    def texts(self) -> set[Steps]:
        """The XML and OCR files that it lists."""
        listed = (href for href in self.hrefs if has_text_suffix(href.rstrip()))
        return {steps for href in listed if (steps := href_steps(fold(href)))}

    @cached_property
    def names(self) -> set[str]:
        """Every name by which those may lie on disk."""
        names = {steps[-1].removesuffix(".gz").lstrip(".") for steps in self.texts}
        names |= {f"{name}.xml" for name in self.file_names if name and "." not in name}
        return names | {f"{name}.gz" for name in names}

    def is_contents_of(self, other: "Sniff") -> bool:
        """Whether it has only the articles, of the pages that the other has."""
        is_half = self.is_whole and self.has_articles and not self.has_pages and other.has_pages
        return is_half and bool(self.texts) and {steps[-1] for steps in self.texts} <= other.names

    def is_copy_of(self, other: "Sniff") -> bool:
        if not (self.is_whole and other.is_whole):
            return False
        if self.texts and other.texts:
            shared = self.texts <= other.texts or self.texts >= other.texts
        else:
            shared = self.base_name == other.base_name
        return shared and not (self._days and other._days and self._days.isdisjoint(other._days))

    @property
    def base_name(self) -> str:
        """NDNP's validator writes its copy of `NAME.xml` as `NAME_1.xml`."""
        return self.path.stem.removesuffix("_1")

    @cached_property
    def _days(self) -> set[str]:
        return {date for date in read_date(self.date) if len(date) == 10}


# Takes a package's file, and whether there are folders beside it.
Sniffer = Callable[[Path, bool], Sniff]


def has_text_suffix(name: str) -> bool:
    return name.lower().endswith((*XML_SUFFIXES, *ocr_suffixes()))


def without_copies(sniffs: list[Sniff]) -> list[Sniff]:
    """Of several descriptions of one issue, only the most detailed."""
    if len(sniffs) < 2:
        return sniffs
    kept = []
    by_name: dict[str, list[Sniff]] = defaultdict(list)
    for sniff in sorted(sniffs, key=lambda sniff: sniff.detail, reverse=True):
        names = (*sniff.names, sniff.base_name)
        others = {other for name in names for other in by_name[name][-_MOST_COMPARED:]}
        if not any(map(sniff.is_copy_of, others)):
            kept.append(sniff)
            for name in names:
                by_name[name].append(sniff)
    return sorted(kept, key=lambda sniff: sniff.path)
