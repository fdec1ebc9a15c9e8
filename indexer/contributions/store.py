"""What readers have contributed: recording it, undoing it, and reading back what stands."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Final

from sqlalchemy import ColumnElement, Connection, func, insert, select, update

from indexer.accounts.tables import accounts, now, readers_state
from indexer.contributions.corrections import Changes, LineChange
from indexer.contributions.model import Contribution, ContributionKind, Spot
from indexer.contributions.tables import anchored_pages, contributions, placed, unindexed

GENERATION: Final = select(readers_state.c.generation)
IS_PUBLIC: Final = contributions.c.kind != ContributionKind.BOOKMARK.value

_PLACED: Final = (
    select(placed, contributions.c.kind, contributions.c.undone)
    .join(contributions)
    .where(IS_PUBLIC)
    .order_by(placed.c.contribution)
)


def changes_to(db: Connection, article_ids: Collection[str]) -> dict[str, Changes]:
    return _changes(db, placed.c.article_id.in_(article_ids))


def changes_in(db: Connection, issue_id: str, *, contents_only: bool = False) -> dict[str, Changes]:
    """By article."""
    wanted = placed.c.issue_id == issue_id
    return _changes(db, wanted & placed.c.is_in_contents if contents_only else wanted)


def _changes(db: Connection, wanted: ColumnElement[bool]) -> dict[str, Changes]:
    found: dict[str, Changes] = defaultdict(Changes)
    for _, line, _, article_id, text, beside, rank, _, changed, kind, undone in db.execute(
        _PLACED.where(wanted)
    ):
        own = found[article_id]
        own.version = max(own.version, changed)
        if line or kind == ContributionKind.HEADING:
            own.changed[line] = max(own.changed.get(line, 0), changed)
        if undone:
            continue
        if line:
            own.lines[line] = LineChange(text, beside, rank)
        elif kind == ContributionKind.HEADING:
            own.heading = text
        elif kind == ContributionKind.CATEGORY:
            own.category = text
        elif text.casefold() not in map(str.casefold, own.tags):
            own.tags.append(text)
    return dict(found)


def listed(
    db: Connection, *wanted: ColumnElement[bool], limit: int | None = None
) -> list[Contribution]:
    """Newest first. One that now applies to two lines comes twice, with each line's text."""
    own = contributions.c
    query = (
        select(own.number, own.account, accounts.c.name, own.time, own.kind)
        .add_columns(func.coalesce(placed.c.text, own.text), own.before, own.undone)
        .add_columns(
            anchored_pages.c.page_id, placed.c.issue_id, placed.c.article_id, placed.c.line
        )
        .select_from(contributions.join(anchored_pages).outerjoin(accounts).outerjoin(placed))
    )
    rows = db.execute(query.where(*wanted).order_by(own.number.desc()).limit(limit))
    return list(map(Contribution._make, rows))


def place(db: Connection, issue_id: str, spots: Iterable[tuple[int, Spot]]) -> None:
    """Each spot with the number of its contribution."""
    common = {"issue_id": issue_id, "changed": db.scalar(GENERATION)}
    if rows := [{"contribution": number, **spot._asdict(), **common} for number, spot in spots]:
        db.execute(insert(placed), rows)


def undo(db: Connection, wanted: ColumnElement[bool]) -> int:
    """Take back the public contributions that meet a condition. Gives how many still stood."""
    standing = wanted & IS_PUBLIC & (contributions.c.undone == "")
    theirs = placed.c.contribution.in_(select(contributions.c.number).where(standing))
    db.execute(update(placed).where(theirs).values(changed=db.scalar(GENERATION)))
    mark_unindexed(db, theirs)
    # After a redelivery, one line's text may be made of several contributions.
    pages = anchored_pages.c
    is_theirs = pages.number.in_(select(contributions.c.page).where(standing))
    moved = update(anchored_pages).where(is_theirs, pages.version != pages.placed_version)
    db.execute(moved.values(placed_version=""))
    return db.execute(update(contributions).where(standing).values(undone=now())).rowcount


def mark_unindexed(db: Connection, wanted: ColumnElement[bool]) -> None:
    """Note that the index is behind for the articles of the placements that meet a condition."""
    theirs = select(placed.c.article_id).join(contributions).where(wanted, IS_PUBLIC)
    db.execute(unindexed.delete().where(unindexed.c.article_id.in_(theirs)))
    rows = theirs.add_columns(func.max(placed.c.issue_id), GENERATION.scalar_subquery())
    db.execute(
        insert(unindexed).from_select(unindexed.c.keys(), rows.group_by(placed.c.article_id))
    )
