"""Taking things out of sight, putting them back, and the log of both."""

import getpass
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Final

from sqlalchemy import Connection, bindparam, exists, func, insert, select, update

from indexer.catalogue import holdings, lookups, tables
from indexer.catalogue.shingles import share_found, shingles
from indexer.catalogue.tables import issues, log, pending, withdrawals
from indexer.errors import ArchiveError, NotFoundError
from indexer.model import day_span
from indexer.visibility import Hidden, WithdrawalKind

_SAMPLE_SIZE: Final = 200
_SAME_TEXT: Final = 0.5
_PART_OF_TEXT: Final = 0.25
_ARTICLES_OF_ISSUE: Final = select(withdrawals).where(
    withdrawals.c.issue_id == bindparam("issue"), withdrawals.c.kind == "article"
)


@dataclass(frozen=True)
class Withdrawal:
    id: str
    kind: WithdrawalKind
    reason: str
    from_day: str = ""


@dataclass(frozen=True)
class LogEntry:
    time: str
    operator: str
    action: str
    id: str
    reason: str


def withdraw(db: Connection, item_id: str, reason: str) -> Withdrawal:
    kind, issue_id = _identify(db, item_id)
    sample: list[int] = []
    if kind is WithdrawalKind.ARTICLE:
        outlines = [each for each in lookups.find_outlines(db, issue_id) if each.id == item_id]
        sample = sorted(shingles(lookups.with_words(db, outlines)))[:_SAMPLE_SIZE]
    return _add(db, Withdrawal(item_id, kind, reason), issue_id, sample)


def embargo(db: Connection, publication_id: str, from_date: str, reason: str) -> Withdrawal:
    try:
        from_day = day_span(from_date)[0]
    except ValueError:
        raise ArchiveError(
            f"Write the date as 1955, 1955-06 or 1955-06-30, not {from_date}."
        ) from None
    if _identify(db, publication_id)[0] is not WithdrawalKind.PUBLICATION:
        raise NotFoundError(f"{publication_id} is not a paper. `backnumber status` lists them.")
    return _add(db, Withdrawal(publication_id, WithdrawalKind.EMBARGO, reason, from_day), "", [])


def restore(db: Connection, item_id: str, reason: str) -> Withdrawal:
    """Undo one withdrawal. A paper that is withdrawn and under embargo keeps its embargo."""
    rows = [row for row in db.execute(select(withdrawals)) if item_id in (row.id, *row.covers)]
    if not rows:
        raise NotFoundError(f"{item_id} is not withdrawn. `backnumber status` lists what is.")
    row = min(rows, key=lambda row: (row.kind == WithdrawalKind.EMBARGO, item_id not in row.covers))
    undone = Withdrawal(row.id, WithdrawalKind(row.kind), row.reason, row.from_day)
    _forget(db, undone)
    _recount(db, undone)
    note(
        db, "lift embargo" if undone.kind is WithdrawalKind.EMBARGO else "restore", item_id, reason
    )
    return undone


def follow_articles(db: Connection, issue_id: str) -> None:
    """After a redelivery, find each withdrawn article by its words: ids may have shifted."""
    rows = db.execute(_ARTICLES_OF_ISSUE, {"issue": issue_id}).all()
    if not rows:
        return
    articles = lookups.with_words(db, lookups.find_outlines(db, issue_id))
    wordings = {article.id: shingles([article]) for article in articles}
    for row in rows:
        shares = {key: share_found(set(row.wording), held) for key, held in wordings.items()}
        best = max(shares.values(), default=0.0)
        if best < _PART_OF_TEXT or shares.get(row.id) == best >= _SAME_TEXT:
            covers = [row.id]
        else:
            least = best if best >= 1 - _PART_OF_TEXT else _PART_OF_TEXT
            covers = [key for key, share in shares.items() if share >= least]
        db.execute(update(withdrawals).where(withdrawals.c.id == row.id).values(covers=covers))


def hidden(db: Connection) -> Hidden:
    rows = db.execute(select(withdrawals.c.kind, withdrawals.c.covers, withdrawals.c.from_day))
    in_force = [(kind, item_id, day) for kind, covers, day in rows for item_id in covers]
    # The index may still hold an issue that has been removed.
    removed = select(pending.c.issue_id).where(~exists().where(issues.c.id == pending.c.issue_id))
    return Hidden.of(
        [*in_force, *((WithdrawalKind.ISSUE, each, "") for each in db.scalars(removed))]
    )


def in_force(db: Connection) -> list[Withdrawal]:
    rows = db.execute(select(withdrawals).order_by(withdrawals.c.id, withdrawals.c.kind))
    return [Withdrawal(row.id, WithdrawalKind(row.kind), row.reason, row.from_day) for row in rows]


def history(db: Connection) -> list[LogEntry]:
    rows = db.execute(select(log).order_by(log.c.number))
    return [LogEntry(row.time, row.operator, row.action, row.id, row.reason) for row in rows]


def note(db: Connection, action: str, item_id: str, reason: str) -> None:
    try:
        operator = getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        operator = ""
    entry = LogEntry(
        datetime.now(UTC).isoformat(timespec="seconds"), operator, action, item_id, reason
    )
    number = (db.scalar(select(func.max(log.c.number))) or 0) + 1
    db.execute(insert(log), {"number": number, **vars(entry)})


def _identify(db: Connection, item_id: str) -> tuple[WithdrawalKind, str]:
    """What kind of thing has this id, and the issue that it is in."""
    if issue_id := lookups.issues_of(db, tables.articles, [item_id]).get(item_id):
        return WithdrawalKind.ARTICLE, issue_id
    if issue_id := lookups.issues_of(db, tables.pages, [item_id]).get(item_id):
        return WithdrawalKind.PAGE, issue_id
    if db.scalar(select(exists().where(issues.c.id == item_id))):
        return WithdrawalKind.ISSUE, item_id
    if db.scalar(select(exists().where(issues.c.publication_id == item_id))):
        return WithdrawalKind.PUBLICATION, ""
    raise NotFoundError(f"No article, page, issue or paper has the id {item_id!r}.")


def _add(db: Connection, added: Withdrawal, issue_id: str, sample: list[int]) -> Withdrawal:
    # After a renumbering this id may already stand for another article, which stays hidden.
    earlier = db.scalar(
        select(withdrawals.c.covers).where(
            withdrawals.c.id == added.id, withdrawals.c.kind == added.kind
        )
    )
    _forget(db, added)
    details = {"issue_id": issue_id, "wording": sample, "covers": [added.id]}
    db.execute(insert(withdrawals), vars(added) | details)
    for other in set(earlier or ()) - {added.id}:
        if lookups.issues_of(db, tables.articles, [other]):
            withdraw(db, other, f"delivered before as {added.id}")
    _recount(db, added)
    action = (
        f"embargo from {added.from_day}" if added.kind is WithdrawalKind.EMBARGO else "withdraw"
    )
    note(db, action, added.id, added.reason)
    return added


def _forget(db: Connection, withdrawal: Withdrawal) -> None:
    db.execute(
        withdrawals.delete().where(
            withdrawals.c.id == withdrawal.id, withdrawals.c.kind == withdrawal.kind
        )
    )


def _recount(db: Connection, changed: Withdrawal) -> None:
    if changed.kind in (WithdrawalKind.PUBLICATION, WithdrawalKind.EMBARGO):
        holdings.recount(db, changed.id)
    elif issue := db.execute(select(issues).where(issues.c.id == changed.id)).first():
        holdings.recount(db, issue.publication_id, issue.year)
