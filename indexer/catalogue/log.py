"""The log of what operators have done to the archive."""

import getpass
from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy import Connection, func, insert, select

from indexer.catalogue.tables import log


@dataclass(frozen=True)
class LogEntry:
    time: str
    operator: str
    action: str
    id: str
    reason: str


def history(db: Connection) -> list[LogEntry]:
    rows = db.execute(select(log).order_by(log.c.number))
    return [LogEntry(row.time, row.operator, row.action, row.id, row.reason) for row in rows]


def add_entry(db: Connection, action: str, item_id: str, reason: str) -> None:
    try:
        operator = getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        operator = ""
    entry = LogEntry(
        datetime.now(UTC).isoformat(timespec="seconds"), operator, action, item_id, reason
    )
    number = (db.scalar(select(func.max(log.c.number))) or 0) + 1
    db.execute(insert(log), {"number": number, **vars(entry)})
