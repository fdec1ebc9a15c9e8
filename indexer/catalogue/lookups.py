"""Reading issues back, whole or in part. What is hidden comes back too, with its `Hidden`."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, Final

from sqlalchemy import Connection, Table, bindparam, select

from indexer.catalogue.database import Database
from indexer.catalogue.file_roots import locate_files
from indexer.catalogue.packing import unpack_words
from indexer.catalogue.records import PagePaths, unpack_issue, unpack_outlines, unpack_page_sizes
from indexer.catalogue.tables import articles, issues, logos, pages, records
from indexer.model import PAGE_TEXT, Article, Box, Issue, IssueText, Outline, Words, page_text_id
from indexer.restrictions.visibility import Hidden

_ISSUES_OF_PAGES: Final = (
    select(pages.c.id.label("page_id"), records.c.issue, *issues.c["id", "hidden", "is_unlisted"])
    .select_from(pages.join(issues).join(records))
    .where(pages.c.id.in_(bindparam("ids", expanding=True)))
)


@dataclass(frozen=True)
class StoredIssue:
    issue: Issue
    version: str
    logo: str
    source: Path
    hidden: Hidden
    revision: int


def find_issue(db: Connection, issue_id: str) -> StoredIssue | None:
    return find_issues(db, [issue_id]).get(issue_id)


def find_issues(db: Connection, ids: Collection[str]) -> dict[str, StoredIssue]:
    rows = db.execute(
        select(issues, records.c.issue, records.c.files)
        .join_from(records, issues)
        .where(issues.c.id.in_(ids))
    ).all()
    located = locate_files(db, [row.files for row in rows])
    return {
        row.id: StoredIssue(
            unpack_issue(row.issue, files),
            row.version,
            row.logo,
            row.source,
            _hidden(row.hidden, row.is_unlisted),
            row.revision,
        )
        for row, files in zip(rows, located, strict=True)
    }


def issues_of(db: Connection, table: Table, ids: Collection[str]) -> dict[str, str]:
    """For each of these pages or articles that is held, its issue's id."""
    rows = db.execute(select(table.c.id, table.c.issue_id).where(table.c.id.in_(ids)))
    return {row.id: row.issue_id for row in rows}


def scanned_pages(db: Connection, ids: Collection[str]) -> dict[str, tuple[int, int]]:
    """The sizes of those that have a scan which readers may see. It spares unpacking each issue."""
    return {
        page_id: size
        for page_id, packed, issue_id, hidden, is_unlisted in db.execute(
            _ISSUES_OF_PAGES, {"ids": list(ids)}
        ).all()
        if not _hidden(hidden, is_unlisted).hides_page(page_id, issue_id)
        and (size := unpack_page_sizes(packed).get(page_id))
    }


def find_outlines(db: Connection, issue_id: str) -> list[Outline]:
    packed = db.scalar(select(records.c.outlines).where(records.c.issue_id == issue_id))
    return unpack_outlines(packed, issue_id) if packed else []


def found_on(db: Connection, issue_id: str, text_ids: Collection[str]) -> list[Outline]:
    """The articles that were found in the pages' texts that have these ids."""
    if not any(each.endswith(PAGE_TEXT) for each in text_ids):
        return []
    found = (each for each in find_outlines(db, issue_id) if each.is_found)
    return [each for each in found if page_text_id(each.pages[0]) in text_ids]


def issue_with_found_text(db: Connection, text_id: str) -> str | None:
    """The issue, if this is the id of a page's text that is now held as found articles."""
    page_id = text_id.removesuffix(PAGE_TEXT)
    issue_id = issues_of(db, pages, [page_id]).get(page_id)
    return issue_id if issue_id and found_on(db, issue_id, [text_id]) else None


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


def find_content(db: Connection, issue_id: str) -> tuple[IssueText, StoredIssue] | None:
    """A whole issue."""
    stored = find_issue(db, issue_id)
    if stored is None:
        return None
    held = tuple(with_words(db, find_outlines(db, issue_id)))
    return IssueText(stored.issue, held, find_furniture(db, issue_id)), stored


def next_to(db: Connection, issue: Issue) -> list[IssueText]:
    """The paper's last issue of an earlier date, and its first of a later one."""
    of_paper = select(issues.c.id).where(
        issues.c.publication_id == issue.publication.id, issues.c.article_count > 0
    )
    year, date, own_year = issues.c.year, issues.c.date, int(issue.date[:4])
    queries = (
        of_paper.where(year <= own_year, date < issue.date).order_by(year.desc(), date.desc()),
        of_paper.where(year >= own_year, date > issue.date).order_by(year, date),
    )
    ids = (db.scalar(query.limit(1)) for query in queries)
    return [found[0] for each in ids if each and (found := find_content(db, each))]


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


def walk_files(database: Database) -> Iterator[PagePaths]:
    """Each issue's scans and OCR files."""
    ids = walk_ids(database)
    while some := list(islice(ids, 500)):
        wanted = select(records.c.files).where(records.c.issue_id.in_(some))
        with database.reading() as db:
            located = locate_files(db, db.scalars(wanted.order_by(records.c.issue_id)).all())
        yield from located


def _hidden(stored: dict[str, Any] | None, is_unlisted: bool) -> Hidden:
    if not stored:
        return Hidden(is_unlisted)
    places = {page: list(map(Box._make, boxes)) for page, boxes in stored["places"].items()}
    return Hidden(is_unlisted, frozenset(stored["ids"]), places)
