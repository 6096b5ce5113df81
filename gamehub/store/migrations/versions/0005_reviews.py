"""The analyses of finished matches."""

from alembic import op
from sqlalchemy import JSON, BigInteger, Column, Integer

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "reviews",
        Column(
            "match_id",
            BigInteger().with_variant(Integer, "sqlite"),
            primary_key=True,
            autoincrement=False,
        ),
        Column("positions", JSON, nullable=False),
    )
