"""Hosted bots: their versions and logs, the tokens that may hand them in, and the runners."""

import sqlalchemy as sa
from alembic import op

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    op.add_column(
        "tokens", sa.Column("submit", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.add_column("seats", sa.Column("version", sa.Integer(), nullable=True))
    op.add_column("entrants", sa.Column("version", sa.Integer(), nullable=True))
    op.create_table(
        "versions",
        sa.Column("owner", sa.Text(), primary_key=True),
        sa.Column("game", sa.Text(), primary_key=True),
        sa.Column("number", sa.Integer(), primary_key=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("file", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("size", sa.Integer(), nullable=False),
        sa.Column("speaks", sa.Text(), nullable=False),
        sa.Column("created", sa.Double(), nullable=False),
        sa.Column("author", sa.Text(), nullable=False),
        sa.Column("comparison", sa.BigInteger()),
        sa.Column("log", sa.Text(), nullable=False),
        sa.Column("source", sa.LargeBinary()),
    )
    op.create_table(
        "bot_logs",
        sa.Column("owner", sa.Text(), primary_key=True),
        sa.Column("match_id", sa.BigInteger(), primary_key=True),
        sa.Column("seat", sa.Integer(), primary_key=True),
        sa.Column("text", sa.Text(), nullable=False),
    )
    op.create_table(
        "runners",
        sa.Column("name", sa.Text(), primary_key=True),
        sa.Column("digest", sa.LargeBinary(), nullable=False),
        sa.Column("created", sa.Double(), nullable=False),
    )
