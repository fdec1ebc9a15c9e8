"""Create the tables of accounts and of readers' contributions."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def _number() -> sa.Column[int]:
    """Return a primary key column whose values the application assigns."""
    return sa.Column("number", sa.Integer, primary_key=True, autoincrement=False)


def _texts(*names: str) -> list[sa.Column[str]]:
    """Return a required text column for each name."""
    return [sa.Column(name, sa.Text, nullable=False) for name in names]


def _account(on_delete: str) -> sa.Column[int]:
    """Return a column that refers to an account. It is nullable unless deletes cascade."""
    account = sa.ForeignKey("accounts.number", ondelete=on_delete)
    return sa.Column("account", sa.Integer, account, nullable=on_delete != "CASCADE", index=True)


def _contribution() -> sa.Column[int]:
    """Return a primary key column whose rows are deleted with their contribution."""
    key = sa.ForeignKey("contributions.number", ondelete="CASCADE")
    return sa.Column("contribution", sa.Integer, key, primary_key=True, autoincrement=False)


def upgrade() -> None:
    state = op.create_table(
        "readers_state",
        sa.Column("identity", sa.Text, primary_key=True),
        sa.Column("generation", sa.BigInteger, nullable=False),
    )
    op.bulk_insert(state, [{"identity": "", "generation": 0}])
    _create_accounts()
    _create_contributions()
    _create_lists()


def _create_accounts() -> None:
    op.create_table(
        "accounts",
        _number(),
        sa.Column("name_key", KEY, nullable=False, unique=True),
        sa.Column("email", KEY, nullable=False, index=True),
        *_texts("name", "password_hash", "joined"),
        sa.Column("is_staff", sa.Boolean, nullable=False),
        sa.Column("is_blocked", sa.Boolean, nullable=False),
    )
    op.create_table(
        "tokens",
        sa.Column("digest", KEY, primary_key=True),
        _account("CASCADE"),
        *_texts("purpose", "label", "made", "expires"),
    )
    op.create_table(
        "rate_counts",
        sa.Column("key", KEY, primary_key=True),
        sa.Column("hits", sa.Integer, nullable=False),
        sa.Column("expires", sa.Float, nullable=False, index=True),
    )
    op.create_table("staff_log", _number(), *_texts("time", "staff", "action", "subject", "reason"))


def _create_contributions() -> None:
    op.create_table(
        "anchored_pages",
        _number(),
        sa.Column("page_id", KEY, nullable=False, index=True),
        sa.Column("version", sa.Text, nullable=False),
        sa.Column("stamp", KEY, nullable=False, index=True),
        sa.Column("landmarks", sa.JSON, nullable=False),
        sa.Column("issue_id", KEY, nullable=False, index=True),
        sa.Column("placed_version", sa.Text, nullable=False),
        sa.Column("is_placed", sa.Boolean, nullable=False),
    )
    page = sa.ForeignKey("anchored_pages.number")
    op.create_table(
        "contributions",
        _number(),
        _account("SET NULL"),
        *_texts("time", "kind", "text", "before"),
        sa.Column("page", sa.Integer, page, nullable=False, index=True),
        sa.Column("anchor", sa.JSON, nullable=False),
        sa.Column("undone", sa.Text, nullable=False),
    )
    op.create_table(
        "placed_contributions",
        _contribution(),
        sa.Column("line", KEY, primary_key=True),
        sa.Column("issue_id", KEY, nullable=False),
        sa.Column("article_id", KEY, nullable=False, index=True),
        sa.Column("text", sa.Text, nullable=False),
        sa.Column("beside", KEY, nullable=False),
        sa.Column("rank", sa.Float, nullable=False),
        sa.Column("is_in_contents", sa.Boolean, nullable=False),
        sa.Column("changed", sa.BigInteger, nullable=False),
        sa.Index("ix_placed_contributions_issue", "issue_id", "is_in_contents"),
    )
    op.create_table(
        "unindexed",
        sa.Column("article_id", KEY, primary_key=True),
        sa.Column("issue_id", KEY, nullable=False),
        sa.Column("changed", sa.BigInteger, nullable=False),
    )


def _create_lists() -> None:
    op.create_table(
        "reading_lists",
        sa.Column("key", KEY, primary_key=True),
        _account("CASCADE"),
        *_texts("title", "notes", "made"),
        sa.Column("is_shared", sa.Boolean, nullable=False),
    )
    owner = sa.ForeignKey("reading_lists.key", ondelete="CASCADE")
    op.create_table(
        "list_items",
        _contribution(),
        sa.Column("list", KEY, owner, nullable=False, index=True),
        sa.Column("note", sa.Text, nullable=False),
    )
