"""What an ingest says while it runs, and when it is done."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final, NamedTuple

from indexer.errors import DeliveryError
from indexer.formats.reading import Notice, Skipped

_WORTH_SORTING: Final = 0.05  # of the words


class Observer:
    """Told how a long job is going. This one does not mind."""

    def waiting(self) -> None:
        """Another command is changing the index, and this one will go on when it is done."""

    def starting(self, stage: str, issues: int | None) -> None:
        """A stage begins, with so many issues to get through if that is known."""

    def advanced(self, issues: int = 1) -> None:
        pass

    def estimated(self, pages: int, seconds: float) -> None:
        """How many pages Tesseract has left, and how long they are likely to take."""


class Change(NamedTuple):
    action: str  # "add", "replace", "retire", "drop" or "hide"
    id: str
    source: Path


@dataclass
class IngestReport:
    # Issues, by what became of them.
    loaded: int = 0
    replaced: int = 0
    unchanged: int = 0
    superseded: int = 0
    refused: list[DeliveryError] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)  # files
    # Of the issues that were loaded or replaced.
    pages: int = 0
    categories: Counter[str] = field(default_factory=Counter)
    words: Counter[str] = field(default_factory=Counter)
    textless: int = 0  # pages that have a picture, and that nothing has read
    recognised: int = 0  # pages that Tesseract read in this load
    unsorted_words: int = 0  # those among which articles could be looked for, and were not
    uncategorised: int = 0  # articles whose producer gave no category, nor was one looked for

    # The issues added and replaced are listed only by a dry run.
    changes: list[Change] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    # Why the index lacks what the catalogue has. The next run makes it good.
    index_fault: str = ""
    reindex_due: bool = False  # the index works, but is of an older format
    owed: int = 0  # the released name of `pending`

    @property
    def pending(self) -> int:
        """How many issues are waiting to be indexed."""
        return self.owed

    @property
    def suggestions(self) -> dict[str, str]:
        """The flags that would help, each with the reason."""
        flags = {}
        if (share := self.unsorted_words / max(self.words.total(), 1)) >= _WORTH_SORTING:
            flags["--find-articles"] = f"{share:.0%} of the words are in no article"
        if self.uncategorised:
            flags["--find-categories"] = (
                f"{self.uncategorised:,} of the articles came without categories"
            )
        return flags

    @property
    def succeeded(self) -> bool:
        return not self.refused and not self.index_fault
