"""Add columns for each issue's numbering, and a table of producers' own identifiers.

Only issues whose date does not tell them apart are read now, so that a large catalogue serves at
once. The next ingest gives the rest their numbering, and reads again each issue that it is given.
"""

import json

import sqlalchemy as sa
import zstandard
from alembic import op

from indexer.model import numbering_order

revision = "0003"
down_revision = "0002"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    for name in ("volume", "number", "edition", "printed_date"):
        op.add_column("issues", sa.Column(name, sa.Text, nullable=False, server_default=""))
    for name, kind, default in (
        ("numbering_order", sa.BigInteger, sa.text("0")),
        ("has_title_record", sa.Boolean, sa.false()),
    ):
        op.add_column("issues", sa.Column(name, kind, nullable=False, server_default=default))
    op.create_index("ix_issues_title", "issues", ["publication_id", "has_title_record", "date"])
    op.create_table(
        "identifiers",
        sa.Column("key", KEY, primary_key=True),
        sa.Column(
            "issue_id", KEY, sa.ForeignKey("issues.id", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("target", KEY, nullable=False),
    )
    op.create_index("ix_identifiers_issue_id", "identifiers", ["issue_id"])

    op.execute("UPDATE sources SET fingerprint = ''")

    db = op.get_bind()
    alike = sa.text(
        "SELECT id FROM issues WHERE length(date) < 10 OR (publication_id, date) IN (SELECT"
        " publication_id, date FROM issues GROUP BY publication_id, date HAVING count(*) > 1)"
    )
    read = sa.text("SELECT issue FROM records WHERE issue_id = :id")
    write = sa.text(
        "UPDATE issues SET volume = :volume, number = :number, numbering_order = :place"
        " WHERE id = :id"
    )
    for issue_id in db.scalars(alike).all():
        issue = json.loads(zstandard.decompress(db.scalar(read, {"id": issue_id})))
        numbering = {name: issue[name] for name in ("volume", "number")}
        db.execute(write, {"id": issue_id, "place": numbering_order(**numbering), **numbering})
