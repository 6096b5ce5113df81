"""Openings, what went wrong in a match, and what happened to a pairing."""

import sqlalchemy as sa
from alembic import op

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.add_column("matches", sa.Column("opening", sa.Integer(), nullable=False, server_default="0"))
    op.add_column("matches", sa.Column("incidents", sa.Text(), nullable=True))
    op.add_column("pairings", sa.Column("opening", sa.Integer(), nullable=True))
    op.add_column("pairings", sa.Column("events", sa.Text(), nullable=True))
    for column in (
        sa.Column("seed", sa.BigInteger(), nullable=False, server_default="0"),
        sa.Column("openings", sa.JSON(), nullable=False, server_default="[]"),
        sa.Column("starts", sa.Double(), nullable=True),
        sa.Column("resumes", sa.Integer(), nullable=False, server_default="0"),
        sa.Column("roll", sa.JSON(), nullable=False, server_default="{}"),
    ):
        op.add_column("tournaments", column)
