"""The finished matches that each webhook is owed. `matches.finish` adds to them."""

from collections.abc import Mapping

from sqlalchemy import Connection, func, select

from gamehub.store.schema import deliveries


def next_due(connection: Connection, target: str) -> float | None:
    """Return when ``target`` should next be sent something, if it is owed anything."""
    earliest = select(func.min(deliveries.c.due)).where(deliveries.c.target == target)
    due: float | None = connection.scalar(earliest)
    return due


def take(
    connection: Connection, target: str, now: float, until: float, limit: int
) -> dict[int, int]:
    """Take deliveries that are due, and return the number of this attempt by match id.

    They are due again at ``until``: no other hub sends them meanwhile, and a crash loses none.
    """
    due = connection.scalars(
        select(deliveries.c.match_id)
        .where(deliveries.c.target == target, deliveries.c.due <= now)
        .order_by(deliveries.c.due)
        .limit(limit)
        .with_for_update(skip_locked=True)
    ).all()
    taken = connection.execute(
        deliveries.update()
        .where(deliveries.c.target == target, deliveries.c.match_id.in_(due))
        .values(due=until, attempts=deliveries.c.attempts + 1)
        .returning(deliveries.c.match_id, deliveries.c.attempts)
    )
    return {row.match_id: row.attempts for row in taken}


def settle(connection: Connection, target: str, retries: Mapping[int, float | None]) -> None:
    """Say when each match is to be sent again, or with None, that it has been received."""
    for match_id, due in retries.items():
        statement = deliveries.delete() if due is None else deliveries.update().values(due=due)
        connection.execute(
            statement.where(deliveries.c.target == target, deliveries.c.match_id == match_id)
        )
