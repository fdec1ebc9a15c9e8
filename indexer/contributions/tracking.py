"""Places readers' contributions again when an issue has been redelivered, moved or removed."""

from collections.abc import Sequence
from typing import Any

import msgspec
from sqlalchemy import Connection, Row, select, update

from indexer.anchoring.landmarks import Landmarks
from indexer.anchoring.lines import LineAnchor, Relocator
from indexer.catalogue import lookups, redirects
from indexer.catalogue.database import Database
from indexer.catalogue.tables import issues
from indexer.contributions.model import Spot
from indexer.contributions.store import mark_unindexed, place
from indexer.contributions.tables import anchored_pages, contributions, placed

_AnchoredPage = Row[*tuple[Any, ...]]


def place_contributions(catalogue: Database, readers: Database, issue_id: str) -> None:
    """In an issue as it is now held. They may come from an issue whose place it has taken."""
    with readers.reading() as db, catalogue.reading() as held:
        if not _out_of_place(db, held, issue_id):
            return
        successor = redirects.redirect_of(held, issue_id)
    # The catalogue is read under the readers' lock, so the last to place saw the latest version.
    with readers.writing() as db, catalogue.reading() as held:
        pages = _out_of_place(db, held, issue_id)
        found = lookups.find_content(held, issue_id) if pages else None
        relocator, version = (Relocator(found[0]), found[1].version) if found else (None, "")
        for page in pages:
            count, spots = _spots(db, relocator, page)
            is_placed = 2 * len({number for number, _ in spots}) >= max(count, 1)
            if is_placed or page.issue_id == issue_id:
                own = select(contributions.c.number).where(contributions.c.page == page.number)
                theirs = placed.c.contribution.in_(own)
                mark_unindexed(db, theirs)
                db.execute(placed.delete().where(theirs))
                place(db, issue_id, spots)
                mark_unindexed(db, theirs)
                now = {"issue_id": issue_id, "placed_version": version, "is_placed": is_placed}
                db.execute(
                    update(anchored_pages).where(anchored_pages.c.number == page.number), now
                )
    if successor and not found:
        place_contributions(catalogue, readers, successor)


def _out_of_place(db: Connection, held: Connection, issue_id: str) -> Sequence[_AnchoredPage]:
    """The issue's own pages that have lapsed, and those of others that may belong here now."""
    stored, own = lookups.find_issue(held, issue_id), anchored_pages.c
    wanted = own.issue_id == issue_id
    if stored:
        earlier = redirects.old_ids(held, issue_id)
        stamps = [page.scan.stamp for page in stored.issue.pages if page.scan]
        wanted |= own.issue_id.in_(earlier) | own.stamp.in_(stamps)
    pages = db.execute(select(anchored_pages).where(wanted).order_by(own.number)).all()
    if not pages:
        return pages
    held_now = select(issues.c.id, issues.c.version)
    rows = held.execute(held_now.where(issues.c.id.in_({page.issue_id for page in pages})))
    versions = {row.id: row.version for row in rows}
    return [
        page
        for page in pages
        if page.placed_version != versions.get(page.issue_id, "")
        or not (page.is_placed or page.issue_id == issue_id)
    ]


def _spots(
    db: Connection, relocator: Relocator | None, page: _AnchoredPage
) -> tuple[int, list[tuple[int, Spot]]]:
    """How many contributions a page has, and where each applies."""
    own = select(contributions).where(contributions.c.page == page.number).order_by("number")
    rows, marks = db.execute(own).all(), msgspec.convert(page.landmarks, Landmarks)
    if not (relocator and (match := relocator.page(marks, page.page_id, page.stamp))):
        return len(rows), []
    return len(rows), [
        (row.number, spot)
        for row in rows
        for spot in relocator.spots(
            match,
            row.kind,
            msgspec.convert(row.anchor, LineAnchor),
            row.text,
            stands=not row.undone,
        )
    ]
