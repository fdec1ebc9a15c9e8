"""The result of a quick scan of a package, such as a METS file, made without parsing it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from indexer.formats.dates import dates_in_path, is_day, read_date
from indexer.formats.discovery.hrefs import XML_SUFFIXES, Steps, fold, href_steps
from indexer.formats.ocr import ocr_suffixes
from indexer.formats.reading import Source

_MOST_COMPARED = 8  # how many packages that list the same file a package is compared with


@dataclass(eq=False)
class Sniff:
    """Whether a package describes an issue, and which files it lists."""

    path: Path
    hrefs: list[str]
    is_issue: bool = True
    is_whole: bool = True  # not cut short
    date: str = ""  # as written
    detail: tuple[int, ...] = ()  # of two packages for one issue, the more detailed is read
    aliases: list[str] = field(default_factory=list)  # names of files that have no href
    has_pages: bool = True
    has_articles: bool = True  # or a place for them
    parts: list[str] = field(default_factory=list)  # a name for each issue, if it has several

    def sources(self, delivery: Path, root: Path, contents: Path | None) -> list[Source]:
        """Return a Source for each issue in the package."""
        return [
            Source(self.path, delivery, root, part, contents, is_first_part=index == 0)
            for index, part in enumerate(self.parts or [""])
        ]

    @cached_property
    def file_names(self) -> set[str]:
        """The folded name of every file that the package lists."""
        listed = (*self.hrefs, *self.aliases)
        return {fold(href.strip().replace("\\", "/").rpartition("/")[2]) for href in listed}

    @cached_property
    def days(self) -> set[str]:
        """The days that the issue could have, from the package or its path. Empty if unknown."""
        return set() if self.parts else self._stated_days or set(dates_in_path(self.path))

    @cached_property
    def texts(self) -> set[Steps]:
        """The paths of the XML and OCR files that the package lists."""
        listed = (href for href in self.hrefs if has_text_suffix(href.rstrip()))
        return {steps for href in listed if (steps := href_steps(fold(href)))}

    @cached_property
    def names(self) -> set[str]:
        """Every name that the listed XML and OCR files may have on disk."""
        names = {steps[-1].removesuffix(".gz").lstrip(".") for steps in self.texts}
        names |= {f"{name}.xml" for name in self.file_names if name and "." not in name}
        return names | {f"{name}.gz" for name in names}

    def is_contents_of(self, other: "Sniff") -> bool:
        """Return whether this package has only articles, and `other` has their pages."""
        has_only_articles = (
            self.is_whole and self.has_articles and not self.has_pages and other.has_pages
        )
        return (
            has_only_articles
            and bool(self.texts)
            and {steps[-1] for steps in self.texts} <= other.names
        )

    def is_copy_of(self, other: "Sniff") -> bool:
        """Return whether two packages describe the same issue."""
        if not (self.is_whole and other.is_whole):
            return False
        days, other_days = self._stated_days, other._stated_days
        if days and other_days and days.isdisjoint(other_days):
            return False
        if self.texts and other.texts:
            return self.texts <= other.texts or self.texts >= other.texts
        return self.base_name == other.base_name

    @property
    def base_name(self) -> str:
        """The file's stem, without the `_1` that NDNP's validator adds to its copy."""
        return self.path.stem.removesuffix("_1")

    @cached_property
    def _stated_days(self) -> set[str]:
        return set(filter(is_day, read_date(self.date)))


# Takes a package's file, and whether there are folders beside it.
Sniffer = Callable[[Path, bool], Sniff]


def has_text_suffix(name: str) -> bool:
    """Return whether a file is named as XML or as one of the OCR formats."""
    return name.lower().endswith((*XML_SUFFIXES, *ocr_suffixes()))


def without_copies(sniffs: list[Sniff]) -> list[Sniff]:
    """Keep only the most detailed of several packages that describe one issue."""
    if len(sniffs) < 2:
        return sniffs
    distinct = []
    by_name: dict[str, list[Sniff]] = defaultdict(list)
    for sniff in sorted(sniffs, key=lambda sniff: sniff.detail, reverse=True):
        names = (*sniff.names, sniff.base_name)
        others = {other for name in names for other in by_name[name][-_MOST_COMPARED:]}
        if not any(map(sniff.is_copy_of, others)):
            distinct.append(sniff)
            for name in names:
                by_name[name].append(sniff)
    return sorted(distinct, key=lambda sniff: sniff.path)
