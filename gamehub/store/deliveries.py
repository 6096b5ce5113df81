"""What each webhook is owed: finished matches or, for a target of that kind, tournaments.

``due`` is by the steady clock of the one hub that is sending, and means nothing to any other or
after a restart. What has had no attempt is due whatever it says.
"""

from collections.abc import Collection, Iterable
from typing import Any

from sqlalchemy import Connection, select

from gamehub.store.dialects import upsert
from gamehub.store.schema import deliveries


def add(connection: Connection, targets: Iterable[str], subject: int) -> None:
    """Owe each target a match or a tournament. Call this in the transaction that finishes it."""
    for target in targets:
        row = {"target": target, "match_id": subject, "attempts": 0, "due": 0}
        connection.execute(upsert(connection, deliveries), row)


def take_over(connection: Connection, target: str) -> None:
    """Make all that ``target`` is owed due now."""
    connection.execute(deliveries.update().where(deliveries.c.target == target).values(due=0))


def untried(connection: Connection, target: str, busy: Collection[int], limit: int) -> list[int]:
    owed = _owed(target, busy).where(deliveries.c.attempts == 0).order_by(deliveries.c.match_id)
    return list(connection.scalars(owed.limit(limit)))


def tried(
    connection: Connection, target: str, busy: Collection[int], limit: int
) -> list[tuple[int, int, float]]:
    """Return the id, the attempts so far and the time of those that are due first."""
    owed = _owed(target, busy).where(deliveries.c.attempts > 0).order_by(deliveries.c.due)
    return [(row.match_id, row.attempts, row.due) for row in connection.execute(owed.limit(limit))]


def settle(connection: Connection, target: str, subject: int, due: float | None) -> None:
    """Say when it is to be sent again, or with None, that it has been received."""
    again = deliveries.update().values(due=due, attempts=deliveries.c.attempts + 1)
    statement = deliveries.delete() if due is None else again
    connection.execute(
        statement.where(deliveries.c.target == target, deliveries.c.match_id == subject)
    )


def _owed(target: str, busy: Collection[int]) -> Any:
    columns = select(deliveries.c.match_id, deliveries.c.attempts, deliveries.c.due)
    return columns.where(deliveries.c.target == target, deliveries.c.match_id.not_in(busy))
