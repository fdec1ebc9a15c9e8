"""The marks file that the HTML report saves, as a spreadsheet may have saved it again.

No cell in it looks like a number or a date, so that there is none for a spreadsheet to respell.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final

from indexer.acceptance.criteria import (
    ARTICLE_CRITERIA,
    CRITERIA,
    ISSUE_CRITERIA,
    Criterion,
    ItemMarks,
    Mark,
)
from indexer.errors import DeliveryError
from indexer.formats.batch.cells import read_text_cell
from indexer.formats.batch.plain_text import read_rows, read_text
from indexer.formats.values import key

_CRITERION_HEADINGS: Final = tuple(criterion.heading for criterion in CRITERIA)
HEADINGS: Final = ("Sample", "Item", "Description", *_CRITERION_HEADINGS, "Note", "Marked")

_MANDATORY: Final = ("Sample", "Item", *_CRITERION_HEADINGS)
_SEED: Final = re.compile(r"(?i)\s+\(seed\s+(-?\d+)\)")
_SPELLINGS: Final = {
    key(spelling): mark
    for mark, spellings in {
        Mark.PASS: ("pass", "passed", "p", "ok", "yes", "y", "true"),
        Mark.FAIL: ("fail", "failed", "f", "no", "n", "false"),
        Mark.NOT_APPLICABLE: ("n/a", "not applicable"),
    }.items()
    for spelling in spellings
}


def sample_name(delivery: str, seed: int) -> str:
    return f"{delivery} (seed {seed})"


@dataclass
class MarkedSample:
    """The marks for one delivery, from any number of files."""

    delivery: str
    seed: int
    items: dict[str, ItemMarks] = field(default_factory=dict)
    places: dict[str, tuple[Path, int]] = field(default_factory=dict)  # each item's file and line

    def add(self, item: str, given: ItemMarks, path: Path, line: int) -> None:
        """Checkers may share a sample, so long as they do not disagree."""
        held = self.items.get(item, given)
        other, other_line = self.places.setdefault(item, (path, line))
        for name, heading, *_ in CRITERIA:
            if len({marks[name] for marks in (held.marks, given.marks) if name in marks}) > 1:
                cause = f"{heading} of {item} is marked otherwise in {other}, line {other_line}"
                raise DeliveryError(path, cause, line)
        note = "; ".join(filter(None, dict.fromkeys((held.note, given.note))))
        self.items[item] = ItemMarks(
            {**held.marks, **given.marks}, note, max(held.date, given.date)
        )

    def check_drawn(self, issues: Iterable[str], articles: Iterable[str]) -> None:
        """Raises DeliveryError unless every mark is for this sample."""
        applying: dict[str, tuple[Criterion, ...]] = dict.fromkeys(issues, ISSUE_CRITERIA)
        applying |= dict.fromkeys(articles, ARTICLE_CRITERIA)
        for item, (path, line) in self.places.items():
            if item not in applying:
                cause = (
                    f"“{item}” is not in the sample of {sample_name(self.delivery, self.seed)}; "
                    "if the delivery has changed, write its report again and mark that"
                )
                raise DeliveryError(path, cause, line)
            for criterion in CRITERIA:
                failed = self.items[item].marks.get(criterion.name) is Mark.FAIL
                if failed and criterion not in applying[item]:
                    raise DeliveryError(path, f"{criterion.heading} does not apply to {item}", line)


def read_marks(paths: Iterable[Path]) -> dict[str, MarkedSample]:
    """By the `name_key` of each delivery. A folder stands for the CSV files in it."""
    samples: dict[str, MarkedSample] = {}
    for path in (file for given in paths for file in _files(given)):
        for line, record in _records(path):
            name = read_text_cell(record["Sample"])
            if not (seed := _SEED.search(name)):
                cause = f"the Sample “{name}” is not written like “3079-0001R1 (seed 0)”"
                raise DeliveryError(path, cause, line)
            new = MarkedSample(name[: seed.start()], int(seed[1]))
            sample = samples.setdefault(name_key(new.delivery), new)
            if sample.seed != new.seed:
                cause = f"other marks for {new.delivery} are of seed {sample.seed}; keep one sample"
                raise DeliveryError(path, cause, line)
            sample.add(read_text_cell(record["Item"]), _item_marks(path, line, record), path, line)
    return samples


def name_key(delivery: str) -> str:
    return " ".join(delivery.casefold().split())


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    # A spreadsheet keeps a lock file, named with "." or "~$", beside one that is open.
    if not (files := sorted(path.glob("[!.~]*.[cC][sS][vV]"))):
        raise DeliveryError(path, "it holds no marks file (*.csv)")
    return files


def _records(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    known = {key(heading): heading for heading in HEADINGS}
    columns: list[str] = []
    found = False
    for line, row in read_rows(path, read_text(path).lines, _SEED):
        named = [known.get(key(cell), "") for cell in row]
        if "Sample" in named and "Item" in named:
            if lacking := [heading for heading in _MANDATORY if heading not in named]:
                cause = f"the header row has no column for: {', '.join(lacking)}"
                raise DeliveryError(path, cause, line)
            if twice := [heading for heading in _MANDATORY if named.count(heading) > 1]:
                cause = f"the header row has two columns for: {', '.join(twice)}; rename one"
                raise DeliveryError(path, cause, line)
            columns = named
            continue
        record = dict.fromkeys(HEADINGS, "") | dict(zip(columns, row, strict=False))
        # Any other row is a title above the table, or a total below it.
        marked = any(key(record[heading]) in _SPELLINGS for heading in _CRITERION_HEADINGS)
        if marked or _SEED.search(record["Sample"]):
            found = True
            yield line, record
    if not found:
        lack = "it marks no item" if columns else "it has no header row with Sample and Item"
        raise DeliveryError(path, f"{lack}; save the marks from the report that --html writes")


def _item_marks(path: Path, line: int, record: Mapping[str, str]) -> ItemMarks:
    marks = {}
    for name, heading, *_ in CRITERIA:
        if key(cell := record[heading]) in _SPELLINGS:
            marks[name] = _SPELLINGS[key(cell)]
        elif cell:
            raise DeliveryError(path, f"{heading} is “{cell}”; write pass, fail or n/a", line)
    date = re.search(r"\d{4}-\d\d-\d\d", record["Marked"])
    return ItemMarks(marks, read_text_cell(record["Note"]), date[0] if date else "")
