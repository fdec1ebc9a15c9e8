"""Add a table for the details that the library itself gives each paper."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    details = ("name", "place", "region", "description", "rights", "continues", "same_as")
    op.create_table(
        "papers",
        sa.Column("id", KEY, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in details),
    )
