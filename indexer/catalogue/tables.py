"""The catalogue's tables as they are today. A change here needs a migration."""

import re
from pathlib import Path
from typing import Final
from urllib.parse import unquote

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Dialect,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    TypeDecorator,
)

REVISION: Final = "0001"

# Ids and dates sort by their bytes on both databases, whatever PostgreSQL's locale.
Key: Final = Text().with_variant(Text(collation="C"), "postgresql")


def path_text(path: Path) -> str:
    """A file name need not be valid Unicode, but stored text must, so odd bytes are escaped."""
    return re.sub("[%\udc80-\udcff]", lambda odd: f"%{ord(odd[0]) & 0xFF:02X}", str(path))


def text_path(text: str) -> Path:
    return Path(unquote(text, errors="surrogateescape"))


class StoredPath(TypeDecorator[Path]):
    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Path | None, dialect: Dialect) -> str | None:
        return None if value is None else path_text(value)

    def process_result_value(self, value: str | None, dialect: Dialect) -> Path | None:
        return None if value is None else text_path(value)


metadata = MetaData()


def _issue_key(*, primary: bool = False) -> Column[str]:
    issue = ForeignKey("issues.id", ondelete="CASCADE")
    return Column("issue_id", Key, issue, nullable=False, primary_key=primary, index=not primary)


# One row. Every change raises the generation, which tells readers that their caches have lapsed.
state = Table(
    "state",
    metadata,
    Column("identity", Text, primary_key=True),
    Column("generation", BigInteger, nullable=False),
)

roots = Table(
    "roots",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("path", StoredPath, nullable=False),
)

logos = Table(
    "logos",
    metadata,
    Column("key", Text, primary_key=True),
    Column("image", LargeBinary, nullable=False),
)

deliveries = Table(
    "deliveries",
    metadata,
    Column("path", StoredPath, primary_key=True),
    Column("contributor", Text, nullable=False),
    Column("logo", Text, nullable=False),
    Column("image_roots", JSON, nullable=False),
    Column("deskew", Text, nullable=False),
)

issues = Table(
    "issues",
    metadata,
    Column("id", Key, primary_key=True),
    # Two different issues may claim one id. The second is told apart by a suffix.
    Column("claimed_id", Key, nullable=False, index=True),
    Column("id_suffix", Text, nullable=False),
    Column("version", Text, nullable=False),
    Column("publication_id", Key, nullable=False),
    Column("publication", JSON, nullable=False),
    Column("date", Key, nullable=False),
    Column("last_day", Key, nullable=False),
    Column("year", Integer, nullable=False),
    Column("sequence", Integer, nullable=False),
    Column("status", Text, nullable=False),
    Column("front_page", Text, nullable=False),
    Column("front_is_scanned", Boolean, nullable=False),
    Column("page_count", Integer, nullable=False),
    Column("missing_pages", Integer, nullable=False),
    Column("article_count", Integer, nullable=False),
    Column("logo", Text, nullable=False),
    Column("source", StoredPath, nullable=False),
    Column("delivery", StoredPath, nullable=False, index=True),
    Index("ix_issues_date", "date", "id"),
    Index("ix_issues_publication", "publication_id", "year", "date"),
)

# Kept apart from `issues`, so that lists and counts do not wade through them.
records = Table(
    "records",
    metadata,
    _issue_key(primary=True),
    Column("files", JSON, nullable=False),
    Column("issue", LargeBinary, nullable=False),
    Column("outlines", LargeBinary, nullable=False),
)

pages = Table(
    "pages",
    metadata,
    Column("id", Key, primary_key=True),
    _issue_key(),
    Column("furniture", LargeBinary),
)

articles = Table(
    "articles",
    metadata,
    Column("id", Key, primary_key=True),
    _issue_key(),
    Column("words", LargeBinary, nullable=False),
)

# What readers may see of each publication, by year. Recounted by whatever changes it.
holdings = Table(
    "holdings",
    metadata,
    Column("publication_id", Key, primary_key=True),
    Column("year", Integer, primary_key=True, autoincrement=False),
    Column("publication", JSON, nullable=False),
    Column("first_date", Key, nullable=False),
    Column("last_date", Key, nullable=False),
    Column("issues", Integer, nullable=False),
    Column("missing_issues", Integer, nullable=False),
    Column("pages", Integer, nullable=False),
    Column("missing_pages", Integer, nullable=False),
    Column("articles", Integer, nullable=False),
)

# Every METS that was read, and the state of its files then, so that it need not be read again.
sources = Table(
    "sources",
    metadata,
    Column("path", StoredPath, primary_key=True),
    _issue_key(),
    Column("files", JSON, nullable=False),
    Column("fingerprint", Text, nullable=False),
)

# Issues whose change or removal the index may not have yet. The table keeps its released name.
pending = Table("owed", metadata, Column("issue_id", Key, primary_key=True))

# No foreign keys: a withdrawal outlasts the removal and reloading of what it names.
withdrawals = Table(
    "withdrawals",
    metadata,
    Column("id", Key, primary_key=True),
    Column("kind", Text, primary_key=True),
    Column("issue_id", Key, nullable=False, index=True),
    Column("reason", Text, nullable=False),
    Column("from_day", Key, nullable=False),
    # For an article: a sample of its wording, and the ids under which that is now held.
    Column("wording", JSON, nullable=False),
    Column("covers", JSON, nullable=False),
)

log = Table(
    "log",
    metadata,
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("time", Text, nullable=False),
    Column("operator", Text, nullable=False),
    Column("action", Text, nullable=False),
    Column("id", Text, nullable=False),
    Column("reason", Text, nullable=False),
)
