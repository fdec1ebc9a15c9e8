"""Keeps each issue's `Hidden` in step with the withdrawals and suppressions that bear on it."""

from collections import defaultdict
from typing import Final

from sqlalchemy import Connection, bindparam, select, update

from indexer.catalogue import holdings, index_queue, lookups
from indexer.catalogue.lookups import StoredIssue
from indexer.catalogue.tables import exclusions, issues, placements, withdrawals
from indexer.model import Box, day_span
from indexer.restrictions import suppressions
from indexer.restrictions.visibility import Exclusion, Hidden, is_unlisted

_PLACEMENTS: Final = select(placements).where(placements.c.issue_id == bindparam("issue"))
_FROM_DAYS: Final = select(withdrawals.c.from_day).where(
    withdrawals.c.id == bindparam("paper"), withdrawals.c.issue_id == ""
)


def refresh(db: Connection, issue_id: str) -> list[str]:
    """After a withdrawal, a restoration or a suppression. Gives the ids that it newly hides."""
    stored = lookups.find_issue(db, issue_id)
    if stored is None:
        return []
    before, now = stored.hidden, _decide(db, stored)
    if now == before:
        return []
    _save(db, stored, now)
    levels = {page.id: "page" for page in stored.issue.pages} | {issue_id: "issue"}
    for item_id in now.ids - before.ids:
        index_queue.exclude(db, Exclusion(levels.get(item_id, "article"), item_id), issue_id)
    if restored := before.ids - now.ids:
        index_queue.stop_excluding(db, restored)
        index_queue.mark_pending(db, issue_id, is_urgent=True)
    return sorted(now.ids - before.ids)


def refresh_new_version(db: Connection, stored: StoredIssue, *, is_in_index: bool) -> Hidden:
    """After an issue is stored. `stored.hidden` is still that of the version before."""
    issue_id, now = stored.issue.id, _decide(db, stored)
    if now or stored.hidden:
        _save(db, stored, now)
        # Ids may have shifted, so the index's old version is left out whole.
        db.execute(exclusions.delete().where(exclusions.c.issue_id == issue_id))
        index_queue.mark_pending(db, issue_id, is_excluded=is_in_index)
    return now


def refresh_paper(db: Connection, publication_id: str) -> None:
    """After a paper is withdrawn, restored or put under embargo."""
    from_days = db.scalars(_FROM_DAYS, {"paper": publication_id}).all()
    columns = select(issues.c.id, issues.c.last_day, issues.c.is_unlisted)
    changes = [
        {"issue": row.id, "is_unlisted": not row.is_unlisted}
        for row in db.execute(columns.where(issues.c.publication_id == publication_id))
        if row.is_unlisted != is_unlisted(row.last_day, from_days)
    ]
    if changes:
        changed = update(issues).where(issues.c.id == bindparam("issue"))
        db.execute(changed.values(revision=db.scalar(index_queue.GENERATION)), changes)
        holdings.recount(db, publication_id)
    for change in changes:
        if not change["is_unlisted"]:
            index_queue.mark_pending(db, change["issue"], is_urgent=True)
    was_excluded = index_queue.stop_excluding(db, [publication_id])
    if from_days and (was_excluded or any(change["is_unlisted"] for change in changes)):
        index_queue.exclude(db, Exclusion("publication", publication_id, min(from_days)))


def refresh_all(db: Connection) -> None:
    """After a migration, which leaves what visibility.py decides to the code of the day."""
    for issue_id in db.scalars(select(placements.c.issue_id).distinct()).all():
        refresh(db, issue_id)
    for paper in db.scalars(select(withdrawals.c.id).where(withdrawals.c.issue_id == "")).all():
        refresh_paper(db, paper)


def _decide(db: Connection, stored: StoredIssue) -> Hidden:
    issue = stored.issue
    ids = {page.id for page in suppressions.suppressed_pages(db, issue, stored.source)}
    places: dict[str, list[Box]] = defaultdict(list)
    for row in db.execute(_PLACEMENTS.order_by(placements.c.withdrawal), {"issue": issue.id}):
        ids.update(row.ids)
        for page_id, boxes in row.places.items():
            places[page_id] += map(Box._make, boxes)
    if found := lookups.found_on(db, issue.id, ids):
        # A page's text stands for the articles that were found in it, and for its masthead.
        ids.update(each.id for each in found)
        furniture = lookups.find_furniture(db, issue.id)
        for page_id in sorted(furniture.keys() & {each.pages[0] for each in found}):
            places[page_id] += map(Box._make, furniture[page_id].boxes.tolist())
    from_days = db.scalars(_FROM_DAYS, {"paper": issue.publication.id})
    return Hidden(
        is_unlisted(day_span(issue.date)[1], from_days.all()), frozenset(ids), dict(places)
    )


def _save(db: Connection, stored: StoredIssue, hidden: Hidden) -> None:
    issue, own = stored.issue, Hidden(ids=hidden.ids)
    outlines = lookups.find_outlines(db, issue.id) if hidden.ids else []
    front = own.as_shown(issue).pages[:1]
    values = {
        "hidden": {"ids": sorted(hidden.ids), "places": hidden.places}
        if own or hidden.places
        else None,
        "is_unlisted": hidden.is_unlisted,
        "is_withdrawn": own.hides_issue(issue.id),
        "hidden_articles": len(outlines) - len(own.shown_articles(outlines)),
        "front_is_scanned": any(page.scan for page in front),
        "revision": db.scalar(index_queue.GENERATION),
    }
    db.execute(update(issues).where(issues.c.id == issue.id).values(values))
    holdings.recount(db, issue.publication.id, int(issue.date[:4]))
