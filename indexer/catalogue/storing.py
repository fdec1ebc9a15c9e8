"""Putting issues in and taking them out, each with a note that it is still to be indexed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Final

from sqlalchemy import Connection, bindparam, exists, func, insert, select, update

from indexer.catalogue import holdings, withdrawals
from indexer.catalogue.file_roots import place_files
from indexer.catalogue.records import IssueRecord, publication_json
from indexer.catalogue.tables import articles, deliveries, issues, pages, pending, records
from indexer.errors import ArchiveError
from indexer.model import PageStatus, day_span

_VERSION: Final = select(issues.c.version).where(issues.c.id == bindparam("issue"))
_IS_PENDING: Final = select(pending).where(pending.c.issue_id == bindparam("issue"))
_HELD_UNDER: Final = (
    select(issues).where(issues.c.claimed_id == bindparam("claimed")).order_by("id")
)


@dataclass(frozen=True)
class Origin:
    """Where an issue came from, and the id that it claims."""

    claimed_id: str
    id_suffix: str
    source: Path
    delivery: Path


@dataclass(frozen=True)
class HeldIssue:
    """An issue that is held, and claims some id."""

    issue_id: str
    version: str
    origin: Origin


def held_under(db: Connection, claimed_id: str) -> list[HeldIssue]:
    return [
        HeldIssue(row.id, row.version, Origin(claimed_id, row.id_suffix, row.source, row.delivery))
        for row in db.execute(_HELD_UNDER, {"claimed": claimed_id})
    ]


def store(
    db: Connection, record: IssueRecord, origin: Origin, folders: Sequence[Path]
) -> str | None:
    """Store an issue whose files are under `folders`. Gives the version that was held before."""
    issue = record.issue
    before: str | None = db.scalar(_VERSION, {"issue": issue.id})
    row = _issue_row(record) | vars(origin)
    if before is None:
        db.execute(insert(issues), row)
    else:
        db.execute(update(issues).where(issues.c.id == issue.id), row)
        for table in (records, pages, articles):
            db.execute(table.delete().where(table.c.issue_id == issue.id))

    of_issue = {"issue_id": issue.id}
    packed = {"issue": record.packed_issue, "outlines": record.packed_outlines}
    db.execute(insert(records), of_issue | packed | {"files": place_files(db, issue, folders)})
    page_rows = [{"id": p.id, "furniture": record.furniture.get(p.id)} for p in issue.pages]
    article_rows = [{"id": key, "words": words} for key, words in record.words.items()]
    for table, rows in ((pages, page_rows), (articles, article_rows)):
        if rows:
            db.execute(insert(table), [of_issue | row for row in rows])

    if before != record.version:
        _mark_pending(db, issue.id)
        withdrawals.follow_articles(db, issue.id)
        holdings.recount(db, issue.publication.id, int(issue.date[:4]))
    return before


def issues_named(db: Connection, name: str) -> list[str]:
    """The issue with this id, or else those of the delivery with this path or folder name."""
    if db.scalar(_VERSION, {"issue": name}):
        return [name]
    known = db.scalars(select(deliveries.c.path)).all()
    named = [path for path in known if path == Path(name).resolve()] or [
        path for path in known if path.name == name
    ]
    if len(named) > 1:
        raise ArchiveError(f"{name} could be {' or '.join(map(str, named))}. Give the whole path.")
    return list(db.scalars(select(issues.c.id).where(issues.c.delivery.in_(named))))


def remove(db: Connection, issue_ids: Sequence[str]) -> None:
    years: set[Sequence[Any]] = set()
    for issue_id in issue_ids:
        gone = issues.delete().where(issues.c.id == issue_id)
        years.update(db.execute(gone.returning(issues.c.publication_id, issues.c.year)))
        _mark_pending(db, issue_id)
    for publication_id, year in years:
        holdings.recount(db, publication_id, year)


def count_issues(db: Connection) -> int:
    return db.scalar(select(func.count()).select_from(issues)) or 0


def count_articles(db: Connection) -> int:
    return db.scalar(select(func.sum(issues.c.article_count))) or 0


def count_pending(db: Connection) -> int:
    return db.scalar(select(func.count()).select_from(pending)) or 0


def mark_all_pending(db: Connection) -> None:
    others = select(issues.c.id).where(~exists().where(pending.c.issue_id == issues.c.id))
    db.execute(insert(pending).from_select(["issue_id"], others))


def mark_indexed(db: Connection, indexed: Mapping[str, str | None]) -> None:
    """Note that the index has these versions (None: nothing). Any since outdated stay pending."""
    held = select(issues.c.id, issues.c.version).where(issues.c.id.in_(indexed))
    versions = {row.id: row.version for row in db.execute(held)}
    db.execute(pending.delete().where(pending.c.issue_id.in_(indexed)))
    for issue_id, version in indexed.items():
        if versions.get(issue_id) != version:
            _mark_pending(db, issue_id)


def mark_all_indexed(db: Connection, indexed: Mapping[str, str | None]) -> None:
    """After a rebuild: only what was removed or changed while it ran is still pending."""
    for issue_id in db.scalars(select(pending.c.issue_id)).all():
        mark_indexed(db, {issue_id: indexed.get(issue_id)})


def _mark_pending(db: Connection, issue_id: str) -> None:
    if not db.scalar(_IS_PENDING, {"issue": issue_id}):
        db.execute(insert(pending), {"issue_id": issue_id})


def _issue_row(record: IssueRecord) -> dict[str, object]:
    issue = record.issue
    return {
        "id": issue.id,
        "version": record.version,
        "publication_id": issue.publication.id,
        "publication": publication_json(issue.publication),
        "date": issue.date,
        "last_day": day_span(issue.date)[1],
        "year": int(issue.date[:4]),
        "sequence": issue.sequence,
        "status": issue.status,
        "front_page": issue.pages[0].id if issue.pages else "",
        "front_is_scanned": bool(issue.pages and issue.pages[0].scan),
        "page_count": len(issue.pages),
        "missing_pages": sum(page.status is PageStatus.MISSING for page in issue.pages),
        "article_count": len(record.words),
        "logo": record.logo,
    }
