"""Anchor withdrawals to content, and add tables of scans, suppressions and retired ids.

It reads no issue that has no withdrawal, so that a large catalogue serves at once. The next ingest
records the scans of the issues that are left in `unrecorded`.
"""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def _table(name: str, primary_key: str, /, *more: sa.schema.SchemaItem, **columns: Any) -> sa.Table:
    """Create a table of required `columns`. `primary_key` is column names split by spaces."""
    required = [
        sa.Column(column, kind, nullable=False, autoincrement=False)
        for column, kind in columns.items()
    ]
    return op.create_table(name, *required, sa.PrimaryKeyConstraint(*primary_key.split()), *more)


def _part_of(column: str = "issue_id", parent: str = "issues.id") -> sa.ForeignKeyConstraint:
    """Return a foreign key that deletes a row with its parent."""
    return sa.ForeignKeyConstraint([column], [parent], ondelete="CASCADE")


def upgrade() -> None:
    text, number, json, flag = sa.Text, sa.Integer, sa.JSON, sa.Boolean
    query = sa.text("SELECT * FROM withdrawals ORDER BY id, kind").columns(
        wording=json, covers=json
    )
    earlier = op.get_bind().execute(query).all()
    op.drop_table("withdrawals")

    op.add_column("issues", sa.Column("batch", text))
    op.add_column("issues", sa.Column("round", number))
    op.add_column("issues", sa.Column("hidden", json))
    for table, name, kind, default in (
        ("issues", "is_unlisted", flag, sa.false()),
        ("issues", "is_withdrawn", flag, sa.false()),
        ("issues", "hidden_articles", number, sa.text("0")),
        ("issues", "revision", sa.BigInteger, sa.text("0")),
        ("owed", "is_excluded", flag, sa.false()),
        ("owed", "is_urgent", flag, sa.false()),
    ):
        op.add_column(table, sa.Column(name, kind, nullable=False, server_default=default))

    _table(
        "found_pages", "page_id", _part_of(), page_id=KEY, issue_id=KEY, source=text, delivery=text
    )
    _table("redirects", "old_id", old_id=KEY, new_id=KEY)
    _table(
        "exclusions", "id level",
        id=KEY, level=text, issue_id=KEY, from_day=KEY, generation=sa.BigInteger,
    )  # fmt: skip
    _table("unrecorded", "issue_id", _part_of(), issue_id=KEY)
    _table("scans", "key page_id", _part_of(), key=KEY, page_id=KEY, issue_id=KEY)
    _table(
        "suppressions",
        "key source",
        key=KEY,
        source=text,
        shown_stamps=json,
        is_duplicate=flag,
        is_lifted=flag,
    )
    withdrawals = _table(
        "withdrawals", "number",
        number=number, id=KEY, kind=text, issue_id=KEY, reason=text, from_day=KEY, exempt=json,
    )  # fmt: skip
    _table("fingerprints", "name", name=KEY, issue_id=KEY, packed=sa.LargeBinary)
    _table("fingerprint_keys", "key fingerprint", key=KEY, fingerprint=KEY)
    anchors = _table(
        "anchors", "withdrawal fingerprint", _part_of("withdrawal", "withdrawals.number"),
        withdrawal=number, fingerprint=KEY, anchor=json,
    )  # fmt: skip
    placements = _table(
        "placements", "withdrawal issue_id", _part_of("withdrawal", "withdrawals.number"),
        withdrawal=number, issue_id=KEY, ids=json, places=json,
    )  # fmt: skip
    for table, columns in {
        "issues": "batch",
        "owed": "is_excluded is_urgent",
        "found_pages": "issue_id",
        "redirects": "new_id",
        "exclusions": "issue_id",
        "scans": "issue_id",
        "suppressions": "source",
        "withdrawals": "id",
        "anchors": "fingerprint",
        "placements": "issue_id",
    }.items():
        for column in columns.split():
            op.create_index(f"ix_{table}_{column}", table, [column])

    op.execute("INSERT INTO unrecorded SELECT id FROM issues")
    op.execute("UPDATE owed SET is_excluded = TRUE WHERE issue_id NOT IN (SELECT id FROM issues)")
    kept = ("id", "kind", "issue_id", "reason", "from_day")
    op.bulk_insert(
        withdrawals,
        [
            {"number": n, "exempt": [], **{name: getattr(row, name) for name in kept}}
            for n, row in enumerate(earlier, 1)
        ],
    )
    # An anchor with no fingerprint is named for its issue alone. It has only an id and some words.
    within = [(n, row) for n, row in enumerate(earlier, 1) if row.issue_id]
    op.bulk_insert(
        anchors,
        [
            {
                "withdrawal": n,
                "fingerprint": row.issue_id,
                "anchor": {"kind": row.kind, "id": row.id, "sample": row.wording},
            }
            for n, row in within
        ],
    )
    op.bulk_insert(
        placements,
        [
            {"withdrawal": n, "issue_id": r.issue_id, "ids": r.covers, "places": {}}
            for n, r in within
        ],
    )
    op.execute("INSERT INTO fingerprint_keys SELECT DISTINCT '', fingerprint FROM anchors")
