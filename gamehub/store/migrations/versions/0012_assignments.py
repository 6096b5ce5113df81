"""Teams, pseudonyms and assignments."""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.add_column(
        "tournaments", sa.Column("listed", sa.Boolean(), nullable=False, server_default=sa.true())
    )
    op.create_table(
        "teams",
        sa.Column("account_id", sa.BigInteger(), primary_key=True, autoincrement=False),
        sa.Column("group_key", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
    )
    op.create_table(
        "teammates",
        sa.Column("account_id", sa.BigInteger(), primary_key=True, autoincrement=False),
        sa.Column("team_id", sa.BigInteger(), nullable=False),
    )
    op.create_table(
        "pseudonymous_groups",
        sa.Column("group_key", sa.Text(), primary_key=True),
    )
    op.create_table(
        "assignments",
        sa.Column("id", sa.BigInteger(), primary_key=True, autoincrement=False),
        sa.Column("game", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("group_name", sa.Text(), nullable=False),
        sa.Column("due", sa.Double(), nullable=False),
        sa.Column("clock", sa.Text(), nullable=False),
        sa.Column("games", sa.Integer(), nullable=False),
        sa.Column("options", sa.JSON(), nullable=False),
        sa.Column("rank_points", sa.Double(), nullable=False),
        sa.Column("openings", sa.JSON(), nullable=False),
        sa.Column("closed", sa.Boolean(), nullable=False),
        sa.Column("marking", sa.BigInteger()),
        sa.Column("unsettled", sa.JSON(), nullable=False),
    )
    op.create_table(
        "yardsticks",
        sa.Column("assignment_id", sa.BigInteger(), primary_key=True),
        sa.Column("number", sa.Integer(), primary_key=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("owner", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer()),
        sa.Column("share", sa.Double(), nullable=False),
        sa.Column("points", sa.Double(), nullable=False),
    )
    op.create_table(
        "submissions",
        sa.Column("assignment_id", sa.BigInteger(), primary_key=True),
        sa.Column("account_id", sa.BigInteger(), primary_key=True),
        sa.Column("extension", sa.Double()),
        sa.Column("frozen", sa.Boolean(), nullable=False),
        sa.Column("name", sa.Text()),
        sa.Column("owner", sa.Text()),
        sa.Column("version", sa.Integer()),
        sa.Column("series", sa.BigInteger()),
    )
    op.create_table(
        "practices",
        sa.Column("assignment_id", sa.BigInteger(), primary_key=True),
        sa.Column("owner", sa.Text(), primary_key=True),
        sa.Column("version", sa.Integer(), nullable=False),
        sa.Column("series", sa.BigInteger(), nullable=False),
    )
