"""Withdrawing, embargo and restoring, and the log of them."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Final

from sqlalchemy import Connection, Row, exists, func, insert, select, update

from indexer.catalogue import holdings, log, lookups, redirects, tables
from indexer.catalogue.tables import issues, placements, withdrawals
from indexer.errors import ArchiveError, NotFoundError
from indexer.model import day_span
from indexer.restrictions import hiding, suppressions, tracking
from indexer.restrictions.visibility import WithdrawalKind

_Row = Row[*tuple[Any, ...]]


_PLACED: Final = select(placements).join(issues, issues.c.id == placements.c.issue_id)


@dataclass(frozen=True)
class Withdrawal:
    id: str
    kind: WithdrawalKind
    reason: str
    from_day: str = ""
    hides: tuple[str, ...] = ()  # in a list of them: the ids that the item has now


def withdraw(db: Connection, item_id: str, reason: str) -> Withdrawal:
    item_id = moved_to(db, item_id) or item_id  # an order may give an address since retired
    kind, issue_id = _identify(db, item_id)
    withdrawal = Withdrawal(item_id, kind, reason)
    if not issue_id:
        return _withdraw_paper(db, withdrawal, "withdraw")
    # Withdrawn again, it only takes the new reason. But an id may by now be another item's.
    if again := [row.number for row in _placed_on(db, item_id, issue_id) if row.id == item_id]:
        db.execute(update(withdrawals).where(withdrawals.c.number.in_(again)).values(reason=reason))
        log.add_entry(db, "withdraw", item_id, reason)
    else:
        withdraw_from_issue(db, issue_id, [withdrawal])
    return withdrawal


def withdraw_from_issue(db: Connection, issue_id: str, new: Sequence[Withdrawal]) -> None:
    tracking.place(db, issue_id, {_add(db, each, issue_id): each.id for each in new})
    hiding.refresh(db, issue_id)
    for each in new:
        log.add_entry(db, "withdraw", each.id, each.reason)


def embargo(db: Connection, publication_id: str, from_date: str, reason: str) -> Withdrawal:
    try:
        from_day = day_span(from_date)[0]
    except ValueError:
        raise ArchiveError(
            f"Write the date as 1955, 1955-06 or 1955-06-30, not {from_date}."
        ) from None
    if _identify(db, publication_id)[0] is not WithdrawalKind.PUBLICATION:
        raise NotFoundError(f"{publication_id} is not a paper. `backnumber status` lists them.")
    withdrawal = Withdrawal(publication_id, WithdrawalKind.EMBARGO, reason, from_day)
    return _withdraw_paper(db, withdrawal, f"embargo from {from_day}")


def restore(db: Connection, item_id: str, reason: str) -> Withdrawal:
    """Show what has this id. A paper that is withdrawn and under embargo keeps its embargo."""
    issue_id, current_id = "", moved_to(db, item_id) or item_id
    with suppress(NotFoundError):
        issue_id = _identify(db, current_id)[1]
    undone = _restore_in_issue(db, current_id, issue_id) if issue_id else None
    if undone is None:
        # By the id that `status` lists, which the item may no longer have.
        rows = db.execute(select(withdrawals).where(withdrawals.c.id == item_id)).all()
        if not rows:
            raise NotFoundError(f"{item_id} is not withdrawn. `backnumber status` lists what is.")
        undone = _undo(db, min(rows, key=lambda row: row.kind == WithdrawalKind.EMBARGO))
    is_embargo = undone.kind is WithdrawalKind.EMBARGO
    log.add_entry(db, "lift embargo" if is_embargo else "restore", item_id, reason)
    return undone


def moved_to(db: Connection, old_id: str) -> str | None:
    """None also for an id that a later load has given to something again."""
    new_id = redirects.redirect_of(db, old_id)
    with suppress(NotFoundError):
        if new_id and _identify(db, old_id):
            return None
    return new_id


def in_force(db: Connection) -> list[Withdrawal]:
    rows = db.execute(select(withdrawals).order_by(withdrawals.c.id, withdrawals.c.kind))
    hides: dict[int, list[str]] = defaultdict(list)
    for placed in db.execute(_PLACED):
        hides[placed.withdrawal] += placed.ids
    return [replace(_withdrawal(row), hides=tuple(hides[row.number])) for row in rows.all()]


def _identify(db: Connection, item_id: str) -> tuple[WithdrawalKind, str]:
    """What kind of thing has this id, and the issue that it is in."""
    if issue_id := lookups.issues_of(db, tables.articles, [item_id]).get(item_id):
        return WithdrawalKind.ARTICLE, issue_id
    if issue_id := lookups.issue_with_found_text(db, item_id):
        return WithdrawalKind.ARTICLE, issue_id
    if issue_id := lookups.issues_of(db, tables.pages, [item_id]).get(item_id):
        return WithdrawalKind.PAGE, issue_id
    if db.scalar(select(exists().where(issues.c.id == item_id))):
        return WithdrawalKind.ISSUE, item_id
    if holdings.has_paper(db, item_id):
        return WithdrawalKind.PUBLICATION, ""
    raise NotFoundError(f"No article, page, issue or paper has the id {item_id!r}.")


def _add(db: Connection, withdrawal: Withdrawal, issue_id: str) -> int:
    number: int = (db.scalar(select(func.max(withdrawals.c.number))) or 0) + 1
    row = {**vars(withdrawal), "number": number, "issue_id": issue_id, "exempt": []}
    del row["hides"]
    db.execute(insert(withdrawals), row)
    return number


def _withdraw_paper(db: Connection, withdrawal: Withdrawal, action: str) -> Withdrawal:
    same = (withdrawals.c.id == withdrawal.id) & (withdrawals.c.kind == withdrawal.kind)
    db.execute(withdrawals.delete().where(same))
    _add(db, withdrawal, "")
    hiding.refresh_paper(db, withdrawal.id)
    log.add_entry(db, action, withdrawal.id, withdrawal.reason)
    return withdrawal


def _placed_on(db: Connection, item_id: str, issue_id: str) -> list[_Row]:
    placed = select(withdrawals, placements.c.ids).join(placements)
    return [
        r for r in db.execute(placed.where(placements.c.issue_id == issue_id)) if item_id in r.ids
    ]


def _restore_in_issue(db: Connection, item_id: str, issue_id: str) -> Withdrawal | None:
    undone = None
    for row in _placed_on(db, item_id, issue_id):
        placed = _PLACED.where(placements.c.withdrawal == row.number)
        if not any(each.ids for each in db.execute(placed) if each.issue_id != issue_id):
            undone = _undo(db, row)
            continue
        # It still holds in the other copies, of which nobody has said anything.
        own = (placements.c.withdrawal == row.number) & (placements.c.issue_id == issue_id)
        db.execute(placements.delete().where(own))
        exempted = update(withdrawals).values(exempt=[*row.exempt, issue_id])
        db.execute(exempted.where(withdrawals.c.number == row.number))
        undone = _withdrawal(row)
    # A page that is both withdrawn and suppressed takes two.
    if not undone and (stored := lookups.find_issue(db, issue_id)):
        suppressed = suppressions.suppressed_pages(db, stored.issue, stored.source)
        if own_page := [page for page in suppressed if page.id == item_id]:
            suppressions.lift(db, own_page)
            for other in suppressions.issues_with(db, [page.key for page in own_page]):
                hiding.refresh(db, other)
            undone = Withdrawal(item_id, WithdrawalKind.PAGE, f"suppressed by {own_page[0].source}")
    hiding.refresh(db, issue_id)
    return undone


def _undo(db: Connection, row: _Row) -> Withdrawal:
    placed = select(placements.c.issue_id).where(placements.c.withdrawal == row.number)
    issue_ids = db.scalars(placed).all()
    db.execute(withdrawals.delete().where(withdrawals.c.number == row.number))
    for issue_id in issue_ids:
        hiding.refresh(db, issue_id)
    if not row.issue_id:
        hiding.refresh_paper(db, row.id)
    return _withdrawal(row)


def _withdrawal(row: _Row) -> Withdrawal:
    return Withdrawal(row.id, WithdrawalKind(row.kind), row.reason, row.from_day)
