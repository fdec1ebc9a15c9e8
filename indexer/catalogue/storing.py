"""Putting issues in and taking them out, each with a note that it is still to be indexed."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Final

from sqlalchemy import Connection, Row, bindparam, case, func, insert, select, update

from indexer.catalogue import holdings, index_queue, lookups, native_ids
from indexer.catalogue.file_roots import place_files
from indexer.catalogue.fingerprints import Shingled
from indexer.catalogue.lookups import StoredIssue
from indexer.catalogue.records import IssueRecord, publication_json, unpack_content
from indexer.catalogue.restrictions import hiding, placing, suppressions
from indexer.catalogue.rounds import Round, round_of
from indexer.catalogue.tables import (
    articles,
    deliveries,
    exclusions,
    found_pages,
    issues,
    pages,
    records,
    redirects,
    scans,
    unrecorded,
)
from indexer.errors import ArchiveError
from indexer.model import Issue, PageStatus, day_span, numbering_order
from indexer.visibility import Hidden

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
    held = list(map(_held, db.execute(_HELD_UNDER, {"claimed": claimed_id})))
    # An edition that was only named may have been given the id that a numbered one now claims.
    if any(each.issue_id == claimed_id for each in held):
        return held
    return held + [
        replace(each, origin=replace(each.origin, claimed_id=claimed_id, id_suffix=""))
        for each in held_as(db, claimed_id)
    ]


def held_as(db: Connection, issue_id: str) -> list[HeldIssue]:
    return list(map(_held, db.execute(select(issues).where(issues.c.id == issue_id))))


def held_from_other_rounds(db: Connection, own: Round) -> list[HeldIssue]:
    others = select(issues).where(issues.c.batch == own.batch, issues.c.round != own.number)
    return list(map(_held, db.execute(others.order_by("id"))))


def held_from_earlier_rounds(db: Connection, batch: Path) -> list[HeldIssue]:
    latest = select(func.max(issues.c.round)).where(issues.c.batch == batch).scalar_subquery()
    earlier = select(issues).where(issues.c.batch == batch, issues.c.round < latest)
    return list(map(_held, db.execute(earlier.order_by("id"))))


def record_older(db: Connection, stored: StoredIssue) -> None:
    """Record of an issue what the catalogue that it was loaded into did not."""
    issue_id = stored.issue.id
    db.execute(scans.delete().where(scans.c.issue_id == issue_id))
    suppressions.record_scans(db, stored.issue)
    placing.complete_anchors(db, issue_id)
    columns = _round_columns(stored.source) | _numbering_columns(stored.issue)
    db.execute(update(issues).where(issues.c.id == issue_id), columns)
    db.execute(unrecorded.delete().where(unrecorded.c.issue_id == issue_id))


def store(
    db: Connection,
    record: IssueRecord,
    origin: Origin,
    folders: Sequence[Path],
    predecessors: Collection[str] = (),
) -> StoredIssue:
    """Store an issue whose files are under `folders`, hiding in it whatever is to be hidden.

    `predecessors` are other issues whose place it takes.
    """
    issue = record.issue
    before = lookups.find_issue(db, issue.id)
    for issue_id in (*predecessors, *[issue.id] * bool(before)):
        placing.complete_anchors(db, issue_id)
    is_new_version = before is None or before.version != record.version
    revision = db.execute(index_queue.GENERATION).scalar_one()
    if before and not is_new_version:
        revision = before.revision
    _write(db, record, origin, folders, revision, before)
    hidden = before.hidden if before else Hidden()
    stored = StoredIssue(issue, record.version, record.logo, origin.source, hidden, revision)
    if not (is_new_version or predecessors):
        return stored

    index_queue.mark_pending(db, issue.id)
    holdings.recount(db, issue.publication.id, int(issue.date[:4]))
    if placing.has_anchors(db):
        placing.place_again(db, Shingled(unpack_content(record)), record.version, predecessors)
    return replace(stored, hidden=hiding.refresh_new_version(db, stored, is_in_index=bool(before)))


def _write(
    db: Connection,
    record: IssueRecord,
    origin: Origin,
    folders: Sequence[Path],
    revision: int,
    before: StoredIssue | None,
) -> None:
    issue = record.issue
    row = _issue_row(record) | vars(origin) | _round_columns(origin.source) | {"revision": revision}
    if before and before.version == record.version:
        del row["front_is_scanned"]  # which allows for what is hidden
    if before:
        db.execute(update(issues).where(issues.c.id == issue.id), row)
        for table in (records, pages, articles, scans, found_pages):
            db.execute(table.delete().where(table.c.issue_id == issue.id))
    else:
        db.execute(insert(issues), row)

    of_issue = {"issue_id": issue.id}
    packed = {"issue": record.packed_issue, "outlines": record.packed_outlines}
    db.execute(insert(records), of_issue | packed | {"files": place_files(db, issue, folders)})
    page_rows = [{"id": p.id, "furniture": record.furniture.get(p.id)} for p in issue.pages]
    article_rows = [{"id": key, "words": words} for key, words in record.words.items()]
    for table, rows in ((pages, page_rows), (articles, article_rows)):
        if rows:
            db.execute(insert(table), [of_issue | row for row in rows])
    suppressions.record_scans(db, issue)
    native_ids.record(db, issue)


def deliveries_named(db: Connection, name: str, unpacked: Mapping[Path, Path]) -> list[Path]:
    """The one with this path or folder name, if any; or all that such a zip or tar file held.

    `unpacked` has the folder of each of those files.
    """
    known = db.scalars(select(deliveries.c.path)).all()
    paths = [*known, *unpacked]
    named = [path for path in paths if path == Path(name).resolve()] or [
        path for path in paths if path.name == name
    ]
    if len(named) > 1:
        raise ArchiveError(f"{name} could be {' or '.join(map(str, named))}. Give the whole path.")
    if named and (folder := unpacked.get(named[0])):
        return [path for path in known if path.is_relative_to(folder)]
    return named


def issues_from(db: Connection, delivered: Sequence[Path]) -> list[str]:
    return list(db.scalars(select(issues.c.id).where(issues.c.delivery.in_(delivered))))


def remove(db: Connection, issue_ids: Sequence[str]) -> None:
    years: set[Sequence[Any]] = set()
    for issue_id in issue_ids:
        placing.complete_anchors(db, issue_id)
        gone = issues.delete().where(issues.c.id == issue_id)
        years.update(db.execute(gone.returning(issues.c.publication_id, issues.c.year)))
        db.execute(exclusions.delete().where(exclusions.c.issue_id == issue_id))
        index_queue.mark_pending(db, issue_id, is_excluded=True)
    for publication_id, year in years:
        holdings.recount(db, publication_id, year)


def redirect(db: Connection, moves: Mapping[str, str]) -> None:
    """Send each old id, and any that already led to it, to a new one."""
    for old_id, new_id in moves.items():
        circular = (redirects.c.old_id == new_id) & (redirects.c.new_id == old_id)
        db.execute(redirects.delete().where(circular | (redirects.c.old_id == old_id)))
        db.execute(update(redirects).where(redirects.c.new_id == old_id).values(new_id=new_id))
        db.execute(insert(redirects), {"old_id": old_id, "new_id": new_id})


def count_articles(db: Connection) -> tuple[int, int]:
    """How many are held, and how many of those readers may see."""
    shown = case((issues.c.is_unlisted, 0), else_=issues.c.article_count - issues.c.hidden_articles)
    held, visible = db.execute(select(func.sum(issues.c.article_count), func.sum(shown))).one()
    return held or 0, visible or 0


def _numbering_columns(issue: Issue) -> dict[str, object]:
    order = numbering_order(issue.volume, issue.number)
    return {"volume": issue.volume, "number": issue.number, "numbering_order": order}


def _round_columns(source: Path) -> dict[str, object]:
    named = round_of(source)
    return {"batch": named and named.batch, "round": named and named.number}


def _held(row: Row[*tuple[Any, ...]]) -> HeldIssue:
    origin = Origin(row.claimed_id, row.id_suffix, row.source, row.delivery)
    return HeldIssue(row.id, row.version, origin)


def count_issues(db: Connection) -> int:
    return db.scalar(select(func.count()).select_from(issues)) or 0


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
        **_numbering_columns(issue),
        "edition": issue.edition,
        "printed_date": issue.printed_date,
        "has_title_record": any(issue.title_record),
        "status": issue.status,
        "front_page": issue.pages[0].id if issue.pages else "",
        "front_is_scanned": bool(issue.pages and issue.pages[0].scan),
        "page_count": len(issue.pages),
        "missing_pages": sum(page.status is PageStatus.MISSING for page in issue.pages),
        "article_count": len(record.words),
        "logo": record.logo,
    }


def count_unrecorded(db: Connection) -> int:
    return db.scalar(select(func.count()).select_from(unrecorded)) or 0
