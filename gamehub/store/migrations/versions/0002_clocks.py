"""Clocks, the time of each move, and the changes of ratings."""

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    pass
