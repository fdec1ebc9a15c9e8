"""Reading issues back, whole or in part. Nothing here knows what has been withdrawn."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from sqlalchemy import Connection, Table, select

from indexer.catalogue.database import Database
from indexer.catalogue.file_roots import locate_files
from indexer.catalogue.packing import unpack_words
from indexer.catalogue.records import unpack_issue, unpack_outlines
from indexer.catalogue.tables import articles, issues, logos, pages, records
from indexer.model import Article, Issue, IssueText, Outline, Words


@dataclass(frozen=True)
class StoredIssue:
    issue: Issue
    version: str
    logo: str


def find_issue(db: Connection, issue_id: str) -> StoredIssue | None:
    return find_issues(db, [issue_id]).get(issue_id)


def find_issues(db: Connection, ids: Collection[str]) -> dict[str, StoredIssue]:
    rows = db.execute(
        select(issues.c.id, records.c.issue, records.c.files, issues.c.version, issues.c.logo)
        .join_from(records, issues)
        .where(issues.c.id.in_(ids))
    ).all()
    located = locate_files(db, [row.files for row in rows])
    return {
        row.id: StoredIssue(unpack_issue(row.issue, files), row.version, row.logo)
        for row, files in zip(rows, located, strict=True)
    }


def issues_of(db: Connection, table: Table, ids: Collection[str]) -> dict[str, str]:
    """For each of these pages or articles that is held, its issue's id."""
    rows = db.execute(select(table.c.id, table.c.issue_id).where(table.c.id.in_(ids)))
    return {row.id: row.issue_id for row in rows}


def find_outlines(db: Connection, issue_id: str) -> list[Outline]:
    packed = db.scalar(select(records.c.outlines).where(records.c.issue_id == issue_id))
    return unpack_outlines(packed, issue_id) if packed else []


def with_words(db: Connection, outlines: Collection[Outline]) -> list[Article]:
    ids = [outline.id for outline in outlines]
    rows = db.execute(select(articles.c.id, articles.c.words).where(articles.c.id.in_(ids)))
    packed = {row.id: row.words for row in rows}
    return [
        Article(**vars(outline), words=unpack_words(packed[outline.id])) for outline in outlines
    ]


def find_furniture(db: Connection, issue_id: str) -> dict[str, Words]:
    rows = db.execute(select(pages).where(pages.c.issue_id == issue_id))
    return {row.id: unpack_words(row.furniture) for row in rows if row.furniture}


def find_content(db: Connection, issue_id: str) -> tuple[IssueText, str] | None:
    """A whole issue, and its version."""
    stored = find_issue(db, issue_id)
    if stored is None:
        return None
    held = tuple(with_words(db, find_outlines(db, issue_id)))
    return IssueText(stored.issue, held, find_furniture(db, issue_id)), stored.version


def find_logo(db: Connection, key: str) -> bytes | None:
    image: bytes | None = db.scalar(select(logos.c.image).where(logos.c.key == key))
    return image


def walk_ids(database: Database, table: Table = issues) -> Iterator[str]:
    """A table's keys in order, a few at a time, so that no transaction is held open."""
    (key,) = table.primary_key
    last = ""
    while True:
        with database.reading() as db:
            ids = db.scalars(select(key).where(key > last).order_by(key).limit(500)).all()
        if not ids:
            return
        yield from ids
        last = ids[-1]
