"""Clocks, the time of each move, whom a held match awaits, and the changes of ratings."""

import time

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("matches", sa.Column("clock", sa.Text(), nullable=False, server_default="none"))
    op.add_column("matches", sa.Column("held_since", sa.Double()))
    op.add_column("matches", sa.Column("awaited", sa.Integer()))
    op.add_column("matches", sa.Column("spent", sa.BigInteger()))
    # Nobody knew that a held match could be claimed, so the days count from now.
    held = sa.text("UPDATE matches SET held_since = :now WHERE status = 'held'")
    op.execute(held.bindparams(now=time.time()))

    op.add_column("steps", sa.Column("time", sa.BigInteger()))
    op.add_column("steps", sa.Column("time_left", sa.BigInteger()))
    op.add_column("seats", sa.Column("change", sa.Integer()))

    op.add_column(
        "ratings", sa.Column("sure", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.execute("UPDATE ratings SET sure = (wins + draws + losses >= 10)")
    op.drop_index("ratings_best_first", "ratings")
    op.create_index("ratings_best_first", "ratings", ["game", "listed", "sure", "mu"])
