"""The private tables and the challenges that wait for their players, and outlast a restart."""

from typing import NamedTuple

from sqlalchemy import Connection, or_, select

from gamehub.foundation.names import Identity
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import Options
from gamehub.store.dialects import upsert
from gamehub.store.history import LARGEST_ID
from gamehub.store.schema import matches, waiting_tables


class StoredTable(NamedTuple):
    """A private table has a ``key``, and a challenge has a ``guest``."""

    id: int
    game: str
    options: Options
    clock: TimeControl
    rated: bool
    host: Identity
    host_seat: int | None
    guest: Identity | None
    key: str | None
    expires: float


def save(connection: Connection, table: StoredTable, now: float) -> None:
    connection.execute(waiting_tables.delete().where(waiting_tables.c.expires <= now))
    row = table._asdict() | {"options": dict(table.options), "clock": str(table.clock)}
    for column, who in (("host", table.host), ("guest", table.guest)):
        row |= {column: who and who.owner, f"{column}_name": who and who.name}
    connection.execute(upsert(connection, waiting_tables), row)


def remove(connection: Connection, id: int) -> None:
    connection.execute(waiting_tables.delete().where(waiting_tables.c.id == id))


def find(connection: Connection, now: float, which: Identity | int) -> list[StoredTable]:
    """Return the table that has this id, or those that this identity hosts or is invited to."""
    columns = waiting_tables.c
    if isinstance(which, int):
        wanted = columns.id == max(0, min(which, LARGEST_ID))
    else:
        wanted = or_(columns.host == which.owner, columns.guest == which.owner)
    # A crash can come between a match's start and the removal of its table.
    started = select(matches.c.id).where(matches.c.id == columns.id).exists()
    query = select(waiting_tables).where(wanted, columns.expires > now, ~started)
    return [
        StoredTable(
            *(row.id, row.game, row.options, TimeControl.parse(row.clock), row.rated),
            host=Identity(row.host_name, row.host),
            host_seat=row.host_seat,
            guest=row.guest and Identity(row.guest_name, row.guest),
            key=row.key,
            expires=row.expires,
        )
        for row in connection.execute(query.order_by(columns.id))
    ]
