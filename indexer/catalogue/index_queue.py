"""Where the index is behind the catalogue: issues still to be indexed, and what it must not give.

The index holds only what readers may see. Hiding something does not wait for it, but adds an
exclusion, which every search applies until the issue has been indexed again.
"""

from collections.abc import Collection, Mapping
from typing import Final

from sqlalchemy import Connection, bindparam, exists, func, insert, select, update

from indexer.catalogue.tables import exclusions, issues, pending, state
from indexer.restrictions.visibility import Exclusion

GENERATION: Final = select(state.c.generation)

# Past these, a search is slowed by more than a few hundredths.
_MOST_EXCLUSIONS: Final = 32
_MOST_PAPER_EXCLUSIONS: Final = 1

_IS_PENDING: Final = select(pending).where(pending.c.issue_id == bindparam("issue"))


def mark_pending(db: Connection, issue_id: str, **flags: bool) -> None:
    """The flags are the table's. One that is set stays so until the issue is indexed."""
    raised = {name: True for name, value in flags.items() if value}
    if not db.scalar(_IS_PENDING, {"issue": issue_id}):
        db.execute(insert(pending), {"issue_id": issue_id, **raised})
    elif raised:
        db.execute(update(pending).where(pending.c.issue_id == issue_id).values(raised))


def mark_all_pending(db: Connection) -> None:
    others = select(issues.c.id).where(~exists().where(pending.c.issue_id == issues.c.id))
    db.execute(insert(pending).from_select(["issue_id"], others))


def count_pending(db: Connection) -> int:
    return db.scalar(select(func.count()).select_from(pending)) or 0


def urgent(db: Connection) -> list[str]:
    return list(db.scalars(select(pending.c.issue_id).where(pending.c.is_urgent)))


def mark_indexed(db: Connection, indexed: Mapping[str, int | None]) -> None:
    """Note that the index has these revisions (None: nothing). Any since outdated stay pending."""
    held = select(issues.c.id, issues.c.revision).where(issues.c.id.in_(indexed))
    revisions = {row.id: row.revision for row in db.execute(held)}
    outdated = {key for key, revision in indexed.items() if revisions.get(key) != revision}
    db.execute(pending.delete().where(pending.c.issue_id.in_(indexed.keys() - outdated)))
    for issue_id in outdated:
        mark_pending(db, issue_id)


def mark_all_indexed(db: Connection, indexed: Mapping[str, int | None]) -> None:
    """After a rebuild: only what was removed or changed while it ran is still pending."""
    for issue_id in db.scalars(select(pending.c.issue_id)).all():
        mark_indexed(db, {issue_id: indexed.get(issue_id)})


def exclude(db: Connection, exclusion: Exclusion, issue_id: str = "") -> None:
    same = (exclusions.c.id == exclusion.id) & (exclusions.c.level == exclusion.level)
    db.execute(exclusions.delete().where(same))
    row = {**exclusion._asdict(), "issue_id": issue_id, "generation": db.scalar(GENERATION)}
    db.execute(insert(exclusions), row)


def stop_excluding(db: Connection, ids: Collection[str]) -> bool:
    """Gives whether any of them was excluded."""
    return bool(db.execute(exclusions.delete().where(exclusions.c.id.in_(ids))).rowcount)


def all_exclusions(db: Connection) -> list[Exclusion]:
    rows = db.execute(select(exclusions.c.level, exclusions.c.id, exclusions.c.from_day))
    whole = db.scalars(select(pending.c.issue_id).where(pending.c.is_excluded))
    return [*map(Exclusion._make, rows), *(Exclusion("issue", each) for each in whole)]


def has_exclusions(db: Connection) -> bool:
    return db.scalar(select(exclusions.c.id).limit(1)) is not None


def has_many_exclusions(db: Connection) -> bool:
    levels = db.scalars(select(exclusions.c.level).limit(_MOST_EXCLUSIONS + 1)).all()
    return len(levels) > _MOST_EXCLUSIONS or levels.count("publication") > _MOST_PAPER_EXCLUSIONS


def excluded_issues(db: Connection) -> tuple[list[str], int]:
    """The issues to index again so as to need no exclusion, and the generation of that answer."""
    papers = select(exclusions.c.id).where(exclusions.c.level == "publication")
    unlisted = select(issues.c.id).where(issues.c.publication_id.in_(papers), issues.c.is_unlisted)
    others = select(exclusions.c.issue_id).where(exclusions.c.issue_id != "")
    return sorted(db.scalars(unlisted.union(others))), db.execute(GENERATION).scalar_one()


def forget_exclusions(db: Connection, up_to_generation: int) -> None:
    db.execute(exclusions.delete().where(exclusions.c.generation <= up_to_generation))
