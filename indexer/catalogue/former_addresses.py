"""Store the addresses that an issue has lost, or that it had when it was removed.

They are kept so that none is ever given to other print, and so that each can say that it is gone.
"""

from collections.abc import Collection, Sequence
from typing import Final

import zstandard
from msgspec import json
from sqlalchemy import Connection, exists, insert, select

from indexer.anchoring.successors import Address
from indexer.catalogue.tables import former_addresses, issues

_ABOUT_THE_ISSUE: Final = ("publication_id", "date", "source", "batch", "round")


def load(db: Connection, issue_id: str) -> list[Address]:
    """Return an issue's former addresses, the most recently lost first."""
    packed = db.scalar(select(former_addresses.c.packed).where(former_addresses.c.id == issue_id))
    return json.decode(zstandard.decompress(packed), type=list[Address]) if packed else []


def save(db: Connection, issue_id: str, addresses: Sequence[Address]) -> None:
    """Replace a stored issue's former addresses, and note where that issue came from."""
    db.execute(former_addresses.delete().where(former_addresses.c.id == issue_id))
    if addresses:
        about = db.execute(select(*issues.c[_ABOUT_THE_ISSUE]).where(issues.c.id == issue_id)).one()
        packed = zstandard.compress(json.encode(addresses))
        db.execute(insert(former_addresses), {"id": issue_id, "packed": packed, **about._asdict()})


def had_year(db: Connection, publication_ids: Collection[str], year: int) -> bool:
    """Tell whether any of some papers has or had an issue in a year, hidden or not."""
    return any(
        db.scalar(
            select(
                exists().where(
                    table.c.publication_id.in_(publication_ids),
                    table.c.date.startswith(f"{year:04}"),
                )
            )
        )
        for table in (issues, former_addresses)
    )


def was_used(db: Connection, item_id: str) -> bool:
    """Tell whether an id is among the former addresses, or is of a paper or issue that has any."""
    is_its = (former_addresses.c.id == item_id) | (former_addresses.c.publication_id == item_id)
    if db.scalar(select(exists().where(is_its))):
        return True
    return any(address.id == item_id for address in load(db, item_id.rpartition("_")[0]))
