"""Add a table of the addresses that issues have lost.

From this version on, stored issues and fingerprints may also hold delivered ids, and the digests
of OCR files. Older records lack them, and need no change.
"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.create_table(
        "former_addresses",
        sa.Column("id", KEY, primary_key=True),
        sa.Column("publication_id", KEY, nullable=False, index=True),
        sa.Column("date", KEY, nullable=False),
        sa.Column("source", sa.Text, nullable=False),
        sa.Column("batch", sa.Text, index=True),
        sa.Column("round", sa.Integer),
        sa.Column("packed", sa.LargeBinary, nullable=False),
    )
