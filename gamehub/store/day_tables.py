"""The tables and challenges that wait for a match by the day. Nobody need be present at one."""

from collections import defaultdict
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, select

from gamehub.foundation.names import Identity
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import Options
from gamehub.store import turns
from gamehub.store.history import LARGEST_ID
from gamehub.store.schema import day_seats, day_tables


class DayTable(NamedTuple):
    """It is open to all, or private and has a ``key``, or a challenge and has a ``guest``."""

    id: int
    game: str
    options: Options
    clock: TimeControl
    rated: bool
    size: int
    host_seat: int | None
    """Where the host is put when the table fills; None for anywhere."""
    key: str | None
    expires: float
    seated: tuple[Identity, ...]
    """In the order in which they came, so the host first."""
    guest: Identity | None = None

    @property
    def host(self) -> Identity:
        return self.seated[0]

    @property
    def listed(self) -> bool:
        return self.key is None and self.guest is None

    @property
    def party(self) -> list[Identity]:
        return [*self.seated, *filter(None, [self.guest])]

    def is_like(self, other: "DayTable") -> bool:
        """Tell whether two tables are for matches of the same kind."""
        same_game = (self.game, self.options) == (other.game, other.options)
        return same_game and (self.clock, self.rated) == (other.clock, other.rated)


def find(connection: Connection, id: int, date: float) -> DayTable | None:
    return next(
        iter(_fetch(connection, date, day_tables.c.id == max(0, min(id, LARGEST_ID)))), None
    )


def of(connection: Connection, player: Identity, date: float) -> list[DayTable]:
    """Return those at which somebody sits or is invited, the oldest first."""
    own = select(day_seats.c.id).where(day_seats.c.owner == player.owner)
    return _fetch(connection, date, day_tables.c.id.in_(own))


def listed(connection: Connection, game: str | None, date: float, limit: int) -> list[DayTable]:
    """Return the oldest that are open to all, in a game or in any."""
    of_game = [day_tables.c.game == game] if game else []
    return _fetch(connection, date, day_tables.c.listed, *of_game, limit=limit)


def load_of(connection: Connection, player: Identity) -> int:
    """Count somebody's matches by the day, and the tables at which they sit."""
    own = select(func.count()).where(day_seats.c.owner == player.owner, day_seats.c.seated)
    return connection.scalar(own) or 0


def _fetch(
    connection: Connection, date: float, *conditions: Any, limit: int | None = None
) -> list[DayTable]:
    query = select(day_tables).where(day_tables.c.expires > date, *conditions)
    rows = connection.execute(query.order_by(day_tables.c.expires).limit(limit)).all()
    if not rows:
        return []
    seated, guests = defaultdict(list), {}
    seats = select(day_seats).where(day_seats.c.id.in_([row.id for row in rows]))
    for seat in connection.execute(seats.order_by(day_seats.c.number)):
        who = Identity(seat.name, seat.owner, seat.version)
        if seat.seated:
            seated[seat.id].append(who)
        else:
            guests[seat.id] = who
    return [
        DayTable(
            *(row.id, row.game, row.options, TimeControl.parse(row.clock), row.rated, row.size),
            host_seat=row.host_seat,
            key=row.key,
            expires=row.expires,
            seated=tuple(seated[row.id]),
            guest=guests.get(row.id),
        )
        for row in rows
    ]


def put(connection: Connection, table: DayTable) -> None:
    """Store a table that is new, or has changed."""
    remove(connection, table)
    row = table._asdict() | {"options": dict(table.options), "clock": str(table.clock)}
    del row["seated"], row["guest"]
    connection.execute(day_tables.insert(), row | {"listed": table.listed})
    seats = [
        {"id": table.id, "number": number, "name": who.name, "owner": who.owner}
        | {"version": who.version, "seated": number < len(table.seated)}
        for number, who in enumerate(table.party)
    ]
    connection.execute(day_seats.insert(), seats)


def remove(connection: Connection, table: DayTable) -> None:
    turns.announce(connection, turns.News([table.id], table.party))
    _delete(connection, day_tables.c.id == table.id)


def expire(connection: Connection, date: float) -> None:
    _delete(connection, day_tables.c.expires <= date)


def _delete(connection: Connection, condition: Any) -> None:
    ids = select(day_tables.c.id).where(condition)
    connection.execute(day_seats.delete().where(day_seats.c.id.in_(ids)))
    connection.execute(day_tables.delete().where(condition))


def leave(connection: Connection, table: DayTable, player: Identity) -> None:
    """Get up, or decline. A table closes with its host, and a challenge with either side."""
    remove(connection, table)
    if player not in (table.host, table.guest):
        others = tuple(each for each in table.seated if each != player)
        put(connection, table._replace(seated=others))
