"""Tokens, moderation, and the keys by which names that look alike are found."""

import sqlalchemy as sa
from alembic import op

from gamehub.lookalikes import skeleton

revision = "0003"
down_revision = "0002"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column(
        "accounts", sa.Column("moderator", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    _add_skeletons("accounts")
    _add_skeletons("bindings")
    op.create_table(
        "tokens",
        sa.Column("id", _ID, primary_key=True, autoincrement=False),
        sa.Column("account_id", sa.BigInteger(), nullable=False),
        sa.Column("digest", sa.LargeBinary(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("created", sa.Double(), nullable=False),
    )
    op.create_index("tokens_by_account", "tokens", ["account_id"])
    op.create_index("tokens_by_digest", "tokens", ["digest"], unique=True)
    op.create_table(
        "sanctions",
        sa.Column("kind", sa.Text(), primary_key=True),
        sa.Column("key", sa.Text(), primary_key=True),
        sa.Column("target", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("moderator", sa.Text(), nullable=False),
        sa.Column("since", sa.Double(), nullable=False),
        sa.Column("until", sa.Double()),
    )
    op.create_table(
        "blocks",
        sa.Column("owner", sa.Text(), primary_key=True),
        sa.Column("key", sa.Text(), primary_key=True),
        sa.Column("name", sa.Text(), nullable=False),
    )
    op.create_table(
        "audit",
        sa.Column("id", _ID, primary_key=True, autoincrement=False),
        sa.Column("at", sa.Double(), nullable=False),
        sa.Column("moderator", sa.Text(), nullable=False),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("target", sa.Text(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=False),
    )
    op.create_table(
        "notices",
        sa.Column("id", _ID, primary_key=True, autoincrement=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
    )


def _add_skeletons(name: str) -> None:
    op.add_column(name, sa.Column("skeleton", sa.Text(), nullable=False, server_default=""))
    table, connection = sa.table(name, sa.column("name"), sa.column("skeleton")), op.get_bind()
    # For the while: without it, each update would read the whole table.
    op.create_index("by_name", name, ["name"])
    for each in connection.scalars(sa.select(table.c.name).distinct()).all():
        change = table.update().where(table.c.name == each)
        connection.execute(change.values(skeleton=skeleton(each)))
    op.drop_index("by_name", name)
    op.create_index(f"{name}_by_skeleton", name, ["skeleton"])
