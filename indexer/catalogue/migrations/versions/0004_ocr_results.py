"""Add a table for Tesseract's output."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

KEY = sa.Text().with_variant(sa.Text(collation="C"), "postgresql")


def upgrade() -> None:
    op.create_table(
        "ocr_results",
        sa.Column("digest", KEY, primary_key=True),
        sa.Column("stamp", KEY, nullable=False),
        sa.Column("models", sa.Text, nullable=False),
        sa.Column("hocr", sa.LargeBinary, nullable=False),
    )
    op.create_index("ix_ocr_results_stamp", "ocr_results", ["stamp"])
