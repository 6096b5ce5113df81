"""How a change that is made anywhere reaches every running hub of the database."""

from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, func, select

from gamehub.store import singletons
from gamehub.store.schema import notices

# A hub looks twice a second, so this many are far more than it can miss.
_KEPT = 10_000
_AFTER = select(notices).where(notices.c.id > bindparam("seen")).order_by(notices.c.id)


class Change(StrEnum):
    SANCTIONS = "sanctions"
    BLOCKS = "blocks"
    KICK = "kick"
    """The subject is a name's key."""
    LAPSE = "lapse"
    """The subject is an identity's owner, or a login's credential, that is no more."""
    COURSES = "courses"
    DAYS = "days"
    """The text is a `turns.News`."""
    BOTS = "bots"
    """The subject is the owner key of a hosted bot that has changed, or for runners is empty."""


class Notice(NamedTuple):
    id: int
    change: Change
    subject: str
    text: str
    """What to tell whoever it concerns."""


def post(connection: Connection, change: Change, subject: str = "", text: str = "") -> None:
    # The counter's lock makes the numbers rise in the order of the commits.
    (number,) = singletons.reserve(connection, "notices", 1)
    connection.execute(notices.insert().values((number, change.value, subject, text)))
    connection.execute(notices.delete().where(notices.c.id <= number - _KEPT))


def latest(connection: Connection) -> int:
    return connection.scalar(select(func.max(notices.c.id))) or 0


def after(connection: Connection, seen: int) -> list[Notice]:
    rows = connection.execute(_AFTER, {"seen": seen})
    return [Notice(row.id, Change(row.kind), row.subject, row.text) for row in rows]
