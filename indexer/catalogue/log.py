"""The log of what operators have done to the archive."""

import getpass
from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy import Connection, func, insert, select

from indexer.catalogue.tables import log


@dataclass(frozen=True)
class LogEntry:
    """One action by an operator. `id` is the paper, issue, page or article acted on."""

    time: str
    operator: str
    action: str
    id: str
    reason: str


def history(db: Connection) -> list[LogEntry]:
    """Return the whole log, oldest entry first."""
    rows = db.execute(select(log).order_by(log.c.number))
    return [LogEntry(row.time, row.operator, row.action, row.id, row.reason) for row in rows]


def add_entry(db: Connection, action: str, item_id: str, reason: str) -> None:
    """Log an action, with the time and the name of the system user who runs this process."""
    try:
        operator = getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        operator = ""
    time = datetime.now(UTC).isoformat(timespec="seconds")
    entry = LogEntry(time, operator, action, item_id, reason)
    number = (db.scalar(select(func.max(log.c.number))) or 0) + 1
    db.execute(insert(log), {"number": number, **vars(entry)})
