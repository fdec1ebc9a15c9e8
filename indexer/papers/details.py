"""The details that a librarian has given, as the catalogue keeps them."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection, insert, select

from indexer.catalogue.holdings import has_paper, mark_changed
from indexer.catalogue.tables import papers
from indexer.restrictions.visibility import WithdrawalKind
from indexer.restrictions.withdrawals import Withdrawal, in_force


class PaperDetails(NamedTuple):
    """An empty name or place is as delivered."""

    name: str = ""
    place: str = ""
    region: str = ""
    description: str = ""
    rights: str = ""
    continues: str = ""  # a paper's id
    same_as: str = ""  # the id of the paper under which readers find this one


def all_details(db: Connection, only: Collection[str] | None = None) -> dict[str, PaperDetails]:
    wanted = select(papers) if only is None else select(papers).where(papers.c.id.in_(only))
    return {row.id: PaperDetails(*row[1:]) for row in db.execute(wanted)}


def keep_details(db: Connection, details: Mapping[str, PaperDetails]) -> None:
    for paper_id, own in details.items():
        mark_changed(db, paper_id)
        db.execute(papers.delete().where(papers.c.id == paper_id))
        if any(own):
            db.execute(insert(papers), {"id": paper_id, **own._asdict()})


def move_details(db: Connection, old_id: str, new_id: str) -> None:
    """A redelivery has given a paper another id."""
    known = all_details(db)
    moved = {new_id: known.get(old_id, PaperDetails()), **known, old_id: PaperDetails()}
    for paper_id, own in moved.items():
        links = {"continues": own.continues, "same_as": own.same_as}
        now = {name: new_id if other == old_id else other for name, other in links.items()}
        moved[paper_id] = own._replace(**{n: "" if v == paper_id else v for n, v in now.items()})
    keep_details(db, {key: own for key, own in moved.items() if own != known.get(key)})


def hidden_with(db: Connection, paper_id: str, kind: WithdrawalKind) -> list[str]:
    """The papers that are the same as this one, less any that has such an order of its own."""
    same = _same_papers(db, paper_id)
    orders = {
        w.id: (w.reason, w.from_day) for w in (in_force(db) if same else ()) if w.kind is kind
    }
    return [each for each in same if orders.get(each) in (None, orders.get(paper_id))]


def restored_with(db: Connection, undone: Withdrawal) -> list[str]:
    same = _same_papers(db, undone.id)
    orders = in_force(db) if same else []
    return [each for each in same if replace(undone, id=each) in orders]


def _same_papers(db: Connection, paper_id: str) -> list[str]:
    same = db.scalars(
        select(papers.c.id).where(papers.c.same_as == paper_id, papers.c.same_as != "")
    )
    return [each for each in same.all() if has_paper(db, each)]
