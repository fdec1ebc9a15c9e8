"""Reads and saves the details that a librarian has given for each paper."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection, insert, select

from indexer.catalogue.holdings import has_paper, mark_changed
from indexer.catalogue.tables import papers
from indexer.restrictions.visibility import WithdrawalKind
from indexer.restrictions.withdrawals import Withdrawal, in_force


class PaperDetails(NamedTuple):
    """A librarian's details of one paper. An empty name or place leaves the delivered one."""

    name: str = ""
    place: str = ""
    region: str = ""
    description: str = ""
    rights: str = ""
    continues: str = ""  # the id of the paper that this one succeeded
    same_as: str = ""  # the id of the paper under which readers find this one


def all_details(db: Connection, only: Collection[str] | None = None) -> dict[str, PaperDetails]:
    """Return the stored details by paper id: of every paper, or `only` of the given ids."""
    query = select(papers) if only is None else select(papers).where(papers.c.id.in_(only))
    return {row.id: PaperDetails(*row[1:]) for row in db.execute(query)}


def save_details(db: Connection, details: Mapping[str, PaperDetails]) -> None:
    """Save each paper's details in place of its old ones. Wholly empty details delete the row."""
    for paper_id, paper_details in details.items():
        mark_changed(db, paper_id)
        db.execute(papers.delete().where(papers.c.id == paper_id))
        if any(paper_details):
            db.execute(insert(papers), {"id": paper_id, **paper_details._asdict()})


def move_details(db: Connection, old_id: str, new_id: str) -> None:
    """Move a paper's details, and other papers' links to it, to the id from a redelivery.

    If the new id already has details, those are kept.
    """

    def relink(link: str, paper_id: str) -> str:
        target = new_id if link == old_id else link
        return "" if target == paper_id else target  # a paper cannot link to itself

    stored = all_details(db)
    moved = {new_id: stored.get(old_id, PaperDetails()), **stored, old_id: PaperDetails()}
    changed = {}
    for paper_id, details in moved.items():
        relinked = details._replace(
            continues=relink(details.continues, paper_id), same_as=relink(details.same_as, paper_id)
        )
        if relinked != stored.get(paper_id):
            changed[paper_id] = relinked
    save_details(db, changed)


def hidden_with(db: Connection, paper_id: str, kind: WithdrawalKind) -> list[str]:
    """Return the ids of the papers that must be withdrawn or embargoed along with this one.

    They are the papers merged into it, except any with a different order of this kind of its own.
    """
    merged_ids = _merged_into(db, paper_id)
    if not merged_ids:
        return []
    terms = {
        order.id: (order.reason, order.from_day) for order in in_force(db) if order.kind is kind
    }
    return [merged for merged in merged_ids if terms.get(merged) in (None, terms.get(paper_id))]


def restored_with(db: Connection, undone: Withdrawal) -> list[str]:
    """Return the ids of the merged papers that are hidden on the same terms as an undone order."""
    merged_ids = _merged_into(db, undone.id)
    orders = in_force(db) if merged_ids else []
    return [merged for merged in merged_ids if replace(undone, id=merged) in orders]


def _merged_into(db: Connection, paper_id: str) -> list[str]:
    """Return the ids of the loaded papers whose `same_as` is this paper."""
    ids = db.scalars(
        select(papers.c.id).where(papers.c.same_as == paper_id, papers.c.same_as != "")
    )
    return [merged for merged in ids.all() if has_paper(db, merged)]
