"""Matches by the day, mail, and groups' former members."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"

_ID = sa.BigInteger().with_variant(sa.Integer, "sqlite")


def upgrade() -> None:
    op.create_index("matches_by_status_and_hub", "matches", ["status", "hub"])
    op.create_table(
        "uptime",
        sa.Column("id", sa.Integer(), primary_key=True, autoincrement=False),
        sa.Column("seconds", sa.Double(), nullable=False),
        sa.Column("date", sa.Double(), nullable=False),
    )
    op.create_table(
        "turns",
        sa.Column("match_id", _ID, primary_key=True, autoincrement=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("mover", sa.Text(), nullable=False),
        sa.Column("bot", sa.Boolean(), nullable=False),
        sa.Column("runs_from", sa.Double(), nullable=False),
        sa.Column("alarm", sa.Double(), nullable=False),
        sa.Column("deadline", sa.Double(), nullable=False),
        sa.Column("view", sa.Text(), nullable=False),
    )
    op.create_index("turns_by_mover", "turns", ["mover"])
    op.create_index("turns_by_alarm", "turns", ["alarm"])
    op.create_index("turns_by_bot", "turns", ["bot", "deadline"])
    op.create_table(
        "day_tables",
        sa.Column("id", _ID, primary_key=True, autoincrement=False),
        sa.Column("game", sa.Text(), nullable=False),
        sa.Column("options", sa.JSON(), nullable=False),
        sa.Column("clock", sa.Text(), nullable=False),
        sa.Column("rated", sa.Boolean(), nullable=False),
        sa.Column("size", sa.Integer(), nullable=False),
        sa.Column("host_seat", sa.Integer()),
        sa.Column("listed", sa.Boolean(), nullable=False),
        sa.Column("key", sa.Text()),
        sa.Column("expires", sa.Double(), nullable=False),
    )
    op.create_index("day_tables_by_expiry", "day_tables", ["expires"])
    op.create_table(
        "day_seats",
        sa.Column("id", sa.BigInteger(), primary_key=True),
        sa.Column("number", sa.Integer(), primary_key=True),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("owner", sa.Text(), nullable=False),
        sa.Column("version", sa.Integer()),
        sa.Column("seated", sa.Boolean(), nullable=False),
    )
    op.create_index("day_seats_by_owner", "day_seats", ["owner"])
    op.create_table(
        "holidays",
        sa.Column("owner", sa.Text(), primary_key=True),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("taken", sa.Double(), nullable=False),
        sa.Column("until", sa.Double(), nullable=False),
    )
    op.create_table(
        "chat_lines",
        sa.Column("match_id", sa.BigInteger(), primary_key=True),
        sa.Column("number", sa.Integer(), primary_key=True),
        sa.Column("seat", sa.Integer(), nullable=False),
        sa.Column("date", sa.Double(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
    )
    op.create_table(
        "mail_addresses",
        sa.Column("account_id", sa.BigInteger(), primary_key=True, autoincrement=False),
        sa.Column("address", sa.Text(), nullable=False),
        sa.Column("mailbox", sa.Text(), nullable=False),
        sa.Column("consent", sa.Text(), nullable=False),
    )
    op.create_index("mail_addresses_by_mailbox", "mail_addresses", ["mailbox"])
    op.create_table(
        "mail_owed",
        sa.Column("account_id", sa.BigInteger(), primary_key=True),
        sa.Column("kind", sa.Text(), primary_key=True),
        sa.Column("subject", sa.BigInteger(), primary_key=True),
        sa.Column("due", sa.Double(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
    )
    op.create_index("mail_owed_by_due", "mail_owed", ["due"])
    op.create_table(
        "mail_pauses",
        sa.Column("recipient", sa.Text(), primary_key=True),
        sa.Column("kind", sa.Text(), primary_key=True),
        sa.Column("until", sa.Double(), nullable=False),
        sa.Column("sent", sa.Integer(), nullable=False),
    )
    op.create_table(
        "mail_links",
        sa.Column("digest", sa.LargeBinary(), primary_key=True),
        sa.Column("account_id", sa.BigInteger(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("password_hash", sa.Text(), nullable=False),
        sa.Column("expires", sa.Double(), nullable=False),
    )
    op.create_table(
        "former_members",
        sa.Column("group_key", sa.Text(), primary_key=True),
        sa.Column("account_id", sa.BigInteger(), primary_key=True),
        sa.Column("group_name", sa.Text(), nullable=False),
        sa.Column("name_digest", sa.Text(), nullable=False),
        sa.Column("id_digest", sa.Text(), nullable=False),
        sa.Column("row_digest", sa.Text(), nullable=False),
    )
