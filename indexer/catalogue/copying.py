"""Copy a catalogue from one database to another, for backup and recovery."""

from typing import Final

from sqlalchemy import exists, insert, select, update

from indexer.catalogue.database import Database
from indexer.errors import ArchiveError

_ROWS_AT_ONCE: Final = 200


class CatalogueInUseError(ArchiveError):
    """The database that was to be filled is not empty."""


def copy_catalogue(source: Database, target: Database, identity: str = "") -> None:
    """Copy one snapshot of the source's tables into `target`, which must be empty.

    The target never takes the source's identity, so that it never writes to the source's index.
    If `identity` is given it takes that one, by which a second call knows that the copy is done.
    """
    state = source.schema.state
    tables = [table for table in source.schema.metadata.sorted_tables if table is not state]
    target.migrate(create=True)
    with source.patiently(), source.reading() as original, target.writing() as copy:
        if identity and copy.scalar(select(state.c.identity)) == identity:
            return
        if any(copy.scalar(select(exists().select_from(table))) for table in tables):
            raise CatalogueInUseError(f"The catalogue {target} is in use. Name an empty one.")
        if identity:
            copy.execute(update(state).values(identity=identity))
        # Rows record the generation of their last change, so the count must not start again.
        source_generation = original.execute(select(state.c.generation)).scalar_one()
        copy.execute(update(state).values(generation=state.c.generation + source_generation))
        for table in tables:
            query = select(table).execution_options(yield_per=_ROWS_AT_ONCE)
            for rows in original.execute(query).mappings().partitions():
                copy.execute(insert(table), [dict(row) for row in rows])
