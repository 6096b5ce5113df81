"""The computer's analyses of finished matches."""

from sqlalchemy import Connection, select

from gamehub.interfaces import JSON
from gamehub.store.dialects import upsert
from gamehub.store.schema import reviews


def find(connection: Connection, match_id: int) -> list[JSON] | None:
    query = select(reviews.c.positions).where(reviews.c.match_id == match_id)
    positions: list[JSON] | None = connection.scalar(query)
    return positions


def add(connection: Connection, match_id: int, positions: list[JSON]) -> None:
    """If another hub was first, its review stays."""
    row = {"match_id": match_id, "positions": positions}
    connection.execute(upsert(connection, reviews, overwrite=False), row)
