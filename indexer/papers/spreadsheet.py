"""The papers' details as a CSV file, written for a spreadsheet and read as one saves it."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Final, NamedTuple

from sqlalchemy import Connection

from indexer.catalogue import holdings, log
from indexer.errors import DeliveryError
from indexer.formats.batch.cells import as_text, read_text_cell, tidy
from indexer.formats.batch.plain_text import read_rows, read_text
from indexer.formats.values import key
from indexer.model import Publication
from indexer.papers.details import PaperDetails, all_details, keep_details
from indexer.restrictions import withdrawals

_FOR_REFERENCE: Final = ("delivered_name", "issn")  # written, and not read
_COLUMNS: Final = {
    **{key(name): name for name in ("id", *PaperDetails._fields, *_FOR_REFERENCE)},
    "title": "name",
    "rightsstatement": "rights",
}
_LINKS: Final = ("continues", "same_as")
_LONGEST: Final = {"description": 10_000, "rights": 2_000}
_LONGEST_NAME: Final = 250
_HEADER = re.compile(r"""(?i)(^|[,;\t|])["'\s]*id["'\s]*([,;\t|]|$)""")
_CONTROL = re.compile("[\0-\x08\x0e-\x1f\x7f-\x9f\ufffe\uffff]")  # XML can hold few of them
_SPREADSHEET_ERROR = re.compile(r"#(NAME\?|REF!|VALUE!|N/A|DIV/0!|NUM!|NULL!)")


class PaperChange(NamedTuple):
    id: str
    column: str
    old: str
    new: str


@dataclass
class PapersReport:
    papers: int = 0  # rows that were read
    changes: list[PaperChange] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def export_papers(db: Connection) -> bytes:
    """Hidden papers too. The byte-order mark makes Excel read it as UTF-8."""
    details, text = all_details(db), io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["id", *PaperDetails._fields, *_FOR_REFERENCE])
    for paper in holdings.delivered_papers(db):
        own = _in_effect(details.get(paper.id, PaperDetails()), paper)
        writer.writerow(map(as_text, (paper.id, *own, paper.name, paper.issn)))
    return text.getvalue().encode("utf-8-sig", "replace")


def import_papers(db: Connection, path: Path, encoding: str) -> PapersReport:
    """All or nothing. A paper or a column that the file lacks stays as it is."""
    report, before = PapersReport(), all_details(db)
    papers = {paper.id: paper for paper in holdings.delivered_papers(db)}
    after, lines = dict(before), dict[str, int]()
    for line, cells in _records(path, encoding, report):
        written = cells.pop("id")
        if not (paper := papers.get(_paper_named(written, {each: each for each in papers}))):
            cause = f"no paper has the id {written!r}; `backnumber papers export` lists them"
            raise DeliveryError(path, cause, line)
        if (first := lines.setdefault(paper.id, line)) != line:
            raise DeliveryError(path, f"{paper.id} is on line {first} too", line)
        after[paper.id] = _edited(before.get(paper.id, PaperDetails()), paper, cells, report)
    names = {
        each: _in_effect(after.get(each, PaperDetails()), papers[each]).name for each in papers
    }
    for paper_id, line in lines.items():
        for column in _LINKS:
            written = getattr(after[paper_id], column)
            if written and written != getattr(before.get(paper_id), column, ""):
                if not (other := _paper_named(written, names, but=paper_id)):
                    cause = (
                        f"{column} is {written!r}, which is the id or name of no one other paper"
                    )
                    raise DeliveryError(path, cause, line)
                after[paper_id] = after[paper_id]._replace(**{column: other})
    _check_links(path, after, lines)

    report.papers = len(lines)
    for paper_id in lines:
        old, new = (
            _in_effect(d.get(paper_id, PaperDetails()), papers[paper_id]) for d in (before, after)
        )
        changes = zip(PaperDetails._fields, old, new, strict=True)
        report.changes += [PaperChange(paper_id, *each) for each in changes if each[1] != each[2]]
    keep_details(db, {paper_id: after[paper_id] for paper_id in lines})
    _log(db, report)
    return report


def _log(db: Connection, report: PapersReport) -> None:
    hidden = {each.id for each in withdrawals.in_force(db)}
    for paper_id, column, old, new in report.changes:
        log.add_entry(db, "describe", paper_id, f"{column} was {old!r}")
        if column == "same_as" and new in hidden and paper_id not in hidden:
            warning = f"{new} is withdrawn or under embargo, but {paper_id} is not"
            report.warnings.append(f"{warning}, and stays on show. Hide it too if that is wrong")


def _in_effect(own: PaperDetails, paper: Publication) -> PaperDetails:
    return own._replace(name=own.name or paper.name, place=own.place or paper.place)


def _records(
    path: Path, encoding: str, report: PapersReport
) -> Iterator[tuple[int, dict[str, str]]]:
    text = read_text(path, encoding)
    if text.guessed:
        report.warnings.append(
            f"{path} is not {encoding}, so it was read as Windows-1252. If letters came out wrong,"
            " save it as CSV UTF-8, or give --encoding"
        )
    rows = iter(read_rows(path, text.lines, _HEADER))
    line, header = next(((n, row) for n, row in rows if "id" in map(key, row)), (None, []))
    columns = [_COLUMNS.get(key(cell), "") for cell in header]
    if not set(columns) & set(PaperDetails._fields):
        cause = "it has no header with id and a detail; start from `backnumber papers export`"
        raise DeliveryError(path, cause, line)
    if twice := next((name for name in columns if name and columns.count(name) > 1), ""):
        raise DeliveryError(path, f"it has two columns for {twice}", line)
    if unknown := [cell for cell, name in zip(header, columns, strict=True) if cell and not name]:
        report.warnings.append(f"These columns are not known, and were left: {', '.join(unknown)}")
    for line, row in rows:
        if row == header:
            continue
        if any(row[len(header) :]):
            cause = "it has more cells than the header; put quotation marks around text with commas"
            raise DeliveryError(path, cause, line)
        texts = (unicodedata.normalize("NFC", read_text_cell(cell)) for cell in row)
        texts = (_CONTROL.sub("", text) for text in texts)
        cells = dict.fromkeys(columns, "") | dict(zip(columns, texts, strict=False))
        cells = {name: cells[name] for name in ("id", *PaperDetails._fields) if name in cells}
        for name, cell in cells.items():
            if len(cell) > (most := _LONGEST.get(name, _LONGEST_NAME)):
                raise DeliveryError(
                    path, f"its {name} is over the limit of {most:,} characters", line
                )
            if _SPREADSHEET_ERROR.fullmatch(cell):
                raise DeliveryError(path, f"its {name} is a spreadsheet's error, {cell}", line)
        yield line, cells


def _edited(
    own: PaperDetails, paper: Publication, cells: Mapping[str, str], report: PapersReport
) -> PaperDetails:
    """A name or place that is left as it was delivered goes on following the deliveries."""
    for column, cell in cells.items():
        old = unicodedata.normalize("NFC", tidy(getattr(_in_effect(own, paper), column)))
        if cell == old:
            continue
        if _lost_letters(old, cell):
            report.warnings.append(
                f"{paper.id} keeps its {column}, as the file has ? for some of its letters."
                " Save it as CSV UTF-8"
            )
            continue
        is_as_delivered = column in ("name", "place") and cell == getattr(paper, column)
        own = own._replace(**{column: "" if is_as_delivered else cell})
    return own


def _lost_letters(old: str, new: str) -> bool:
    """Excel's plain CSV has a question mark for each letter that its code page lacks."""
    pairs = zip(old, new, strict=False)
    return len(old) == len(new) and all(a == b or (b == "?" and not a.isascii()) for a, b in pairs)


def _paper_named(written: str, names: Mapping[str, str], but: str = "") -> str:
    """By its id, even without the zeros that a spreadsheet drops; or else by its name."""
    if written in names:
        return "" if written == but else written
    bare = written.casefold().lstrip("0")
    found = [each for each in names if each.casefold().lstrip("0") == bare]
    found = found or [each for each, name in names.items() if name.casefold() == written.casefold()]
    others = [each for each in found if each != but]
    return others[0] if len(others) == 1 else ""


def _check_links(path: Path, details: Mapping[str, PaperDetails], lines: Mapping[str, int]) -> None:
    for paper_id, own in details.items():
        line = lines.get(paper_id) or lines.get(own.same_as)
        if further := details.get(own.same_as, PaperDetails()).same_as:
            cause = f"{paper_id} is the same as {own.same_as}, which is the same as {further}"
            raise DeliveryError(path, f"{cause}; name one paper for them all", line)
        earlier, seen = own.continues, {paper_id}
        while earlier and earlier not in seen:
            seen.add(earlier)
            earlier = details.get(earlier, PaperDetails()).continues
        if earlier == paper_id:
            raise DeliveryError(path, f"{paper_id} continues a paper that continues it", line)
