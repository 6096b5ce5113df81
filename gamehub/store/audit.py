"""The log of what moderators and the operator have done."""

from typing import NamedTuple

from sqlalchemy import Connection, select

from gamehub.foundation.names import printable, scrub
from gamehub.store import singletons
from gamehub.store.history import LARGEST_ID
from gamehub.store.schema import audit

OPERATOR = "(operator)"
"""Who did what was done with the ``gamehub`` command. No account can have this name."""


class Entry(NamedTuple):
    id: int
    at: float
    by: str
    action: str
    target: str
    detail: str


def record(
    connection: Connection, by: str, now: float, action: str, target: str, detail: str = ""
) -> None:
    (number,) = singletons.reserve(connection, "audit", 1)
    entry = Entry(number, now, by, action, printable(scrub(target)), printable(scrub(detail)))
    connection.execute(audit.insert().values(entry))


def newest(connection: Connection, before: int | None = None, limit: int = 100) -> list[Entry]:
    query = select(audit).order_by(audit.c.id.desc()).limit(limit)
    if before is not None:
        query = query.where(audit.c.id < max(0, min(before, LARGEST_ID)))
    return [Entry(*row) for row in connection.execute(query)]
