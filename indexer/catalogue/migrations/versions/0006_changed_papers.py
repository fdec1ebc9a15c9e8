"""Add a table that records when each paper's holdings or details last changed."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.create_table(
        "changed_papers",
        sa.Column("id", KEY, primary_key=True),
        sa.Column("generation", sa.BigInteger, nullable=False, index=True),
    )
