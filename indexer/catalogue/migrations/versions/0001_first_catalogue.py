"""Create the catalogue's first tables."""

from typing import Any
from uuid import uuid4

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def _table(name: str, primary_key: str, *more: sa.schema.SchemaItem, **columns: Any) -> sa.Table:
    """Create a table of required `columns`. `primary_key` is column names split by spaces."""
    required = [
        sa.Column(column, kind, nullable=False, autoincrement=False)
        for column, kind in columns.items()
    ]
    return op.create_table(name, *required, sa.PrimaryKeyConstraint(*primary_key.split()), *more)


def _of_an_issue() -> sa.ForeignKeyConstraint:
    """Return a foreign key that deletes a row with its issue."""
    return sa.ForeignKeyConstraint(["issue_id"], ["issues.id"], ondelete="CASCADE")


def upgrade() -> None:
    text, number, json, binary = sa.Text, sa.Integer, sa.JSON, sa.LargeBinary
    state = _table("state", "identity", identity=text, generation=sa.BigInteger)
    op.bulk_insert(state, [{"identity": uuid4().hex[:12], "generation": 0}])
    _table("roots", "id", id=number, path=text)
    _table("logos", "key", key=text, image=binary)
    _table(
        "deliveries", "path", path=text, contributor=text, logo=text, image_roots=json, deskew=text
    )
    _table(
        "issues", "id",
        id=KEY, claimed_id=KEY, id_suffix=text, version=text, publication_id=KEY, publication=json,
        date=KEY, last_day=KEY, year=number, sequence=number, status=text, front_page=text,
        front_is_scanned=sa.Boolean, page_count=number, missing_pages=number, article_count=number,
        logo=text, source=text, delivery=text,
    )  # fmt: skip
    _table(
        "records", "issue_id", _of_an_issue(),
        issue_id=KEY, files=json, issue=binary, outlines=binary,
    )  # fmt: skip
    _table("pages", "id", _of_an_issue(), sa.Column("furniture", binary), id=KEY, issue_id=KEY)
    _table("articles", "id", _of_an_issue(), id=KEY, issue_id=KEY, words=binary)
    _table(
        "holdings", "publication_id year",
        publication_id=KEY, year=number, publication=json, first_date=KEY, last_date=KEY,
        issues=number, missing_issues=number, pages=number, missing_pages=number, articles=number,
    )  # fmt: skip
    _table("sources", "path", _of_an_issue(), path=text, issue_id=KEY, files=json, fingerprint=text)
    _table("owed", "issue_id", issue_id=KEY)
    _table(
        "withdrawals", "id kind",
        id=KEY, kind=text, issue_id=KEY, reason=text, from_day=KEY, wording=json, covers=json,
    )  # fmt: skip
    _table(
        "log", "number", number=number, time=text, operator=text, action=text, id=text, reason=text
    )
    op.create_index("ix_issues_claimed_id", "issues", ["claimed_id"])
    op.create_index("ix_issues_delivery", "issues", ["delivery"])
    op.create_index("ix_issues_date", "issues", ["date", "id"])
    op.create_index("ix_issues_publication", "issues", ["publication_id", "year", "date"])
    for table in ("pages", "articles", "sources", "withdrawals"):
        op.create_index(f"ix_{table}_issue_id", table, ["issue_id"])
