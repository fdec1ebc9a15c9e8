"""Store and look up redirects, from ids that a redelivery retired to the ids that replaced them."""

from collections.abc import Collection, Mapping, Sequence

from sqlalchemy import Connection, insert, select, update

from indexer.catalogue.tables import redirects


def redirect(db: Connection, moves: Mapping[str, str]) -> None:
    """Redirect each old id in `moves` to its new id.

    Earlier redirects to an old id are pointed at the new one, so that there are no chains or loops.
    """
    for old_id, new_id in moves.items():
        circular = (redirects.c.old_id == new_id) & (redirects.c.new_id == old_id)
        db.execute(redirects.delete().where(circular | (redirects.c.old_id == old_id)))
        db.execute(update(redirects).where(redirects.c.new_id == old_id).values(new_id=new_id))
        db.execute(insert(redirects), {"old_id": old_id, "new_id": new_id})


def forget(db: Connection, ids: Collection[str]) -> None:
    """Delete the redirects from ids that are in use again."""
    db.execute(redirects.delete().where(redirects.c.old_id.in_(ids)))


def targets_of(db: Connection, ids: Collection[str]) -> dict[str, str]:
    """Return the id to which each of these redirects, leaving out any that does not."""
    rows = db.execute(select(redirects).where(redirects.c.old_id.in_(ids)))
    return {row.old_id: row.new_id for row in rows}


def was_renamed(db: Connection, new_id: str) -> bool:
    """Return whether any old id redirects to this one."""
    return db.scalar(select(redirects.c.old_id).where(redirects.c.new_id == new_id)) is not None


def redirect_of(db: Connection, old_id: str) -> str | None:
    """Return the id that an old id redirects to, if any."""
    new_id: str | None = db.scalar(select(redirects.c.new_id).where(redirects.c.old_id == old_id))
    return new_id


def old_ids(db: Connection, new_id: str) -> Sequence[str]:
    """Return every id that redirects to this one."""
    return db.scalars(select(redirects.c.old_id).where(redirects.c.new_id == new_id)).all()
