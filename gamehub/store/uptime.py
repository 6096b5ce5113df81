"""The time by which matches by the day are played: it stands still while no hub is running.

Deadlines are stored in it, so that to give the players a break back changes none of them.
"""

from typing import NamedTuple

from sqlalchemy import Connection, select

from gamehub.store.dialects import upsert
from gamehub.store.schema import uptime

BEAT = 2.0
"""The seconds after which a running hub stores the time again."""

# A longer gap between two beats is a break, and none of it counts.
_LONGEST_GAP = BEAT + 1.5
_LAST = select(uptime.c.seconds, uptime.c.date)


class Moment(NamedTuple):
    uptime: float
    date: float
    stored: bool = True
    """False if a `beat` is due."""

    def date_of(self, uptime: float) -> float:
        """Return the date at which it will be ``uptime``, if there is no break."""
        return self.date + uptime - self.uptime


def read(connection: Connection, date: float) -> Moment:
    seconds, then = connection.execute(_LAST).first() or (0.0, 0.0)
    gap = date - then
    return Moment(seconds + gap * (0 <= gap <= _LONGEST_GAP), date, 0 <= gap < BEAT)


def beat(connection: Connection, date: float) -> None:
    """Only one hub of a database is to do this, so that no two machines' clocks are compared."""
    row = {"id": 1, "seconds": read(connection, date).uptime, "date": date}
    connection.execute(upsert(connection, uptime), row)
