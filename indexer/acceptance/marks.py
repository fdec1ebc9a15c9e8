"""Reads the marks file that the HTML report saves, even after a spreadsheet has saved it again.

No cell in the file looks like a number or a date, so a spreadsheet has nothing to reformat.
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
from indexer.formats.batch.cells import unescape_formula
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
    """Return the text of the Sample column, which tells which sample the marks are for."""
    return f"{delivery} (seed {seed})"


@dataclass
class MarkedSample:
    """The marks for one delivery, from any number of files."""

    delivery: str
    seed: int
    items: dict[str, ItemMarks] = field(default_factory=dict)
    places: dict[str, tuple[Path, int]] = field(default_factory=dict)  # each item's file and line

    def add(self, item: str, new: ItemMarks, path: Path, line: int) -> None:
        """Merge one row's marks into the item's earlier ones.

        Several checkers may share a sample, but DeliveryError is raised if their marks disagree.
        """
        earlier = self.items.get(item, new)
        earlier_path, earlier_line = self.places.setdefault(item, (path, line))
        for criterion in CRITERIA:
            mark = new.marks.get(criterion.name)
            if mark and earlier.marks.get(criterion.name, mark) != mark:
                cause = (
                    f"{criterion.heading} of {item} is marked otherwise in {earlier_path}, "
                    f"line {earlier_line}; make the two marks agree"
                )
                raise DeliveryError(path, cause, line)
        note = "; ".join(filter(None, dict.fromkeys((earlier.note, new.note))))
        self.items[item] = ItemMarks(
            {**earlier.marks, **new.marks}, note, max(earlier.date, new.date)
        )

    def check_drawn(self, issues: Iterable[str], articles: Iterable[str]) -> None:
        """Raise DeliveryError unless the marks fit the sample of these issue and article ids.

        Every marked item must be in the sample, and may fail only on a criterion for its kind.
        """
        criteria_by_item: dict[str, tuple[Criterion, ...]] = dict.fromkeys(issues, ISSUE_CRITERIA)
        criteria_by_item |= dict.fromkeys(articles, ARTICLE_CRITERIA)
        for item, (path, line) in self.places.items():
            if item not in criteria_by_item:
                cause = (
                    f"“{item}” is not in the sample of {sample_name(self.delivery, self.seed)}; "
                    "if the delivery has changed, write its report again and mark that"
                )
                raise DeliveryError(path, cause, line)
            for criterion in CRITERIA:
                failed = self.items[item].marks.get(criterion.name) is Mark.FAIL
                if failed and criterion not in criteria_by_item[item]:
                    cause = f"{criterion.heading} does not apply to {item}; empty that cell"
                    raise DeliveryError(path, cause, line)


def read_marks(paths: Iterable[Path]) -> dict[str, MarkedSample]:
    """Read marks files, and return the samples keyed by the `name_key` of their delivery.

    A folder stands for the CSV files in it.
    """
    samples: dict[str, MarkedSample] = {}
    for path in (file for file_or_folder in paths for file in _files(file_or_folder)):
        for line, record in _records(path):
            name = unescape_formula(record["Sample"])
            if not (seed := _SEED.search(name)):
                cause = f"the Sample “{name}” is not written like “3079-0001R1 (seed 0)”"
                raise DeliveryError(path, cause, line)
            row_sample = MarkedSample(name[: seed.start()], int(seed[1]))
            sample = samples.setdefault(name_key(row_sample.delivery), row_sample)
            if sample.seed != row_sample.seed:
                cause = (
                    f"other marks for {row_sample.delivery} are for the sample of seed "
                    f"{sample.seed}; give the marks of only one sample"
                )
                raise DeliveryError(path, cause, line)
            sample.add(
                unescape_formula(record["Item"]), _item_marks(path, line, record), path, line
            )
    return samples


def name_key(delivery: str) -> str:
    """Return a delivery's name in a form that ignores case and spacing."""
    return " ".join(delivery.casefold().split())


def _files(path: Path) -> list[Path]:
    """Return the CSV files in a folder, or the path itself if it is a file."""
    if not path.is_dir():
        return [path]
    # A spreadsheet keeps a lock file, named with "." or "~$", beside one that is open.
    if not (files := sorted(path.glob("[!.~]*.[cC][sS][vV]"))):
        raise DeliveryError(path, "this folder holds no marks file (*.csv)")
    return files


def _records(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield the line number and the cells, by heading, of each item's row in a marks file."""
    headings_by_key = {key(heading): heading for heading in HEADINGS}
    columns: list[str] = []
    has_items = False
    for line, row in read_rows(path, read_text(path).lines, _SEED):
        headings = [headings_by_key.get(key(cell), "") for cell in row]
        if "Sample" in headings and "Item" in headings:
            _check_header_row(path, line, headings)
            columns = headings
            continue
        record = dict.fromkeys(HEADINGS, "") | dict(zip(columns, row, strict=False))
        has_mark = any(key(record[heading]) in _SPELLINGS for heading in _CRITERION_HEADINGS)
        # Any other row is a title above the table, or a total below it.
        if has_mark or _SEED.search(record["Sample"]):
            has_items = True
            yield line, record
    if not has_items:
        lack = "marks no item" if columns else "has no header row with Sample and Item"
        cause = f"the file {lack}; save the marks from the report that --html writes"
        raise DeliveryError(path, cause)


def _check_header_row(path: Path, line: int, headings: list[str]) -> None:
    """Raise DeliveryError unless each mandatory column is there exactly once."""
    if missing := [heading for heading in _MANDATORY if heading not in headings]:
        raise DeliveryError(path, f"the header row has no column for: {', '.join(missing)}", line)
    if repeated := [heading for heading in _MANDATORY if headings.count(heading) > 1]:
        cause = f"the header row has two columns for: {', '.join(repeated)}; rename one"
        raise DeliveryError(path, cause, line)


def _item_marks(path: Path, line: int, record: Mapping[str, str]) -> ItemMarks:
    """Parse one row's marks, note and date. Raise DeliveryError for a mark that is not known."""
    marks = {}
    for name, heading, *_ in CRITERIA:
        if key(cell := record[heading]) in _SPELLINGS:
            marks[name] = _SPELLINGS[key(cell)]
        elif cell:
            raise DeliveryError(path, f"{heading} is “{cell}”; write pass, fail or n/a", line)
    date = re.search(r"\d{4}-\d\d-\d\d", record["Marked"])
    return ItemMarks(marks, unescape_formula(record["Note"]), date[0] if date else "")
