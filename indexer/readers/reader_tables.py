"""The readers' tables as they are today. A change here needs a migration.

They have their own lock, and on SQLite their own file, so that a save never waits for an ingest.
Times are ISO 8601, in UTC.
"""

from datetime import UTC, datetime
from typing import Final

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Connection,
    Float,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Table,
    Text,
    func,
    select,
)

from indexer.catalogue.database import Schema
from indexer.catalogue.tables import Key

metadata = MetaData()
MOST_NUMBER: Final = 2**31 - 1  # PostgreSQL refuses to compare an integer with more


def _number() -> Column[int]:
    return Column("number", Integer, primary_key=True, autoincrement=False)


def _texts(*names: str) -> list[Column[str]]:
    return [Column(name, Text, nullable=False) for name in names]


def _account(on_delete: str) -> Column[int]:
    account = ForeignKey("accounts.number", ondelete=on_delete)
    return Column("account", Integer, account, nullable=on_delete != "CASCADE", index=True)


# One row. Every change raises the generation.
readers_state = Table(
    "readers_state",
    metadata,
    Column("identity", Text, primary_key=True),
    Column("generation", BigInteger, nullable=False),
)

accounts = Table(
    "accounts",
    metadata,
    _number(),
    Column("name_key", Key, nullable=False, unique=True),  # so that no two names look alike
    Column("email", Key, nullable=False, index=True),
    *_texts("name", "password_hash", "joined"),
    Column("is_staff", Boolean, nullable=False),
    Column("is_blocked", Boolean, nullable=False),
)

tokens = Table(
    "tokens",
    metadata,
    Column("digest", Key, primary_key=True),
    _account("CASCADE"),
    *_texts("purpose", "label", "made", "expires"),
)

rate_counts = Table(
    "rate_counts",
    metadata,
    Column("key", Key, primary_key=True),
    Column("hits", Integer, nullable=False),
    Column("expires", Float, nullable=False, index=True),
)

staff_log = Table(
    "staff_log", metadata, _number(), *_texts("time", "staff", "action", "subject", "reason")
)

# A page as it was when readers worked on it, and where what they did is now.
anchored_pages = Table(
    "anchored_pages",
    metadata,
    _number(),
    Column("page_id", Key, nullable=False, index=True),
    Column("version", Text, nullable=False),  # of its issue
    Column("stamp", Key, nullable=False, index=True),  # of its scan
    Column("landmarks", JSON, nullable=False),
    Column("issue_id", Key, nullable=False, index=True),
    Column("placed_version", Text, nullable=False),  # of that issue
    Column("is_placed", Boolean, nullable=False),  # that version has the page
)

# The record: each thing that a reader did, and the printed line to which it is anchored.
contributions = Table(
    "contributions",
    metadata,
    _number(),
    _account("SET NULL"),
    *_texts("time", "kind", "text", "before"),
    Column("page", Integer, ForeignKey("anchored_pages.number"), nullable=False, index=True),
    Column("anchor", JSON, nullable=False),
    Column("undone", Text, nullable=False),  # when, if it was
)

# Where each contribution applies in the issue as it is now held. Made again after a redelivery.
placed = Table(
    "placed_contributions",
    metadata,
    Column(
        "contribution",
        Integer,
        ForeignKey("contributions.number", ondelete="CASCADE"),
        primary_key=True,
        autoincrement=False,
    ),
    Column("line", Key, primary_key=True),  # empty unless it is to a line
    Column("issue_id", Key, nullable=False),
    Column("article_id", Key, nullable=False, index=True),
    Column("text", Text, nullable=False),
    Column("beside", Key, nullable=False),  # for an added line, a line that the OCR has
    Column("rank", Float, nullable=False),  # and its order there: below 0 is before that line
    Column("is_in_contents", Boolean, nullable=False),  # it changes a heading or a category
    Column("changed", BigInteger, nullable=False),  # the generation
    Index("ix_placed_contributions_issue", "issue_id", "is_in_contents"),
)

# Articles whose latest change the index may not have yet.
unindexed = Table(
    "unindexed",
    metadata,
    Column("article_id", Key, primary_key=True),
    Column("issue_id", Key, nullable=False),
    Column("changed", BigInteger, nullable=False),
)

reading_lists = Table(
    "reading_lists",
    metadata,
    Column("key", Key, primary_key=True),  # in its address, and so not to be guessed
    _account("CASCADE"),
    *_texts("title", "notes", "made"),
    Column("is_shared", Boolean, nullable=False),
)

# An article in a list. It is anchored as a correction is, by a contribution that is not public.
list_items = Table(
    "list_items",
    metadata,
    Column(
        "contribution",
        Integer,
        ForeignKey("contributions.number", ondelete="CASCADE"),
        primary_key=True,
        autoincrement=False,
    ),
    Column(
        "list", Key, ForeignKey("reading_lists.key", ondelete="CASCADE"), nullable=False, index=True
    ),
    Column("note", Text, nullable=False),
)

READERS: Final = Schema(metadata, readers_state, "0001", "readers", "readers_version")


def next_number(db: Connection, table: Table) -> int:
    """Writers take turns, and a sequence would not survive a copy to another database."""
    return (db.scalar(select(func.max(table.c.number))) or 0) + 1


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
