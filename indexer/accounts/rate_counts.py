"""Counts of recent requests, which all the processes of a server share."""

import time
from collections.abc import Callable
from typing import Final

from sqlalchemy import delete, select, text

from indexer.accounts.tables import rate_counts
from indexer.catalogue.database import Database

# One statement, so that no hit is lost between processes. SQLite and PostgreSQL both accept it.
_HIT: Final = text("""
    INSERT INTO rate_counts (key, hits, expires) VALUES (:key, :hits, :expires)
    ON CONFLICT (key) DO UPDATE SET
        hits = :hits + CASE WHEN rate_counts.expires > :now THEN rate_counts.hits ELSE 0 END,
        expires = CASE WHEN rate_counts.expires > :now THEN rate_counts.expires ELSE :expires END
    RETURNING hits
""")


class RateCounts:
    """Counts hits by key, in a fixed window of time that the key's first hit opens.

    A count is no change to the record, and so does not raise the database's generation.
    """

    def __init__(self, database: Callable[[], Database]) -> None:
        self._database = database

    def add(self, key: str, seconds: float, hits: int = 1) -> int:
        """Count hits for a key, and return the total in its window, which lasts `seconds`."""
        now = time.time()
        with self._database().writing_aside() as db:
            values = {"key": key, "hits": hits, "now": now, "expires": now + seconds}
            total: int = db.execute(_HIT, values).scalar_one()
        if total == hits:  # a new window, and so an occasion to delete the expired ones
            with self._database().writing_aside() as db:
                db.execute(delete(rate_counts).where(rate_counts.c.expires <= now))
        return total

    def window(self, key: str) -> tuple[int, float]:
        """Return the hits in a key's current window, and the Unix time at which it ends."""
        now, columns = time.time(), rate_counts.c
        current = select(rate_counts).where(columns["key"] == key, columns.expires > now)
        with self._database().reading() as db:
            row = db.execute(current).first()
        return (row.hits, row.expires) if row else (0, now)

    def clear(self, key: str) -> None:
        with self._database().writing_aside() as db:
            db.execute(delete(rate_counts).where(rate_counts.c["key"] == key))
