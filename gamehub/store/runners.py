"""The runners that may ask for work. Only a digest of each one's token is kept."""

import re
from typing import NamedTuple

from sqlalchemy import Connection, select

from gamehub.foundation.errors import Reason, Refused
from gamehub.store import notices, singletons, tokens
from gamehub.store.dialects import upsert
from gamehub.store.schema import runners

LOCAL = "local"
"""The name of whichever runner can read the database, and so needs no token of its own."""


class Registration(NamedTuple):
    name: str
    digest: bytes
    created: float


def every(connection: Connection) -> list[Registration]:
    rows = connection.execute(select(runners).order_by(runners.c.name))
    return [Registration(name, bytes(digest), created) for name, digest, created in rows]


def add(connection: Connection, name: str, now: float) -> str:
    """Return a new runner's token, which cannot be had again."""
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,24}", name):
        raise Refused(Reason.BAD_NAME, "A runner's name is 1 to 25 letters, digits and _.-.")
    if name == LOCAL or any(each.name == name for each in every(connection)):
        raise Refused(Reason.NAME_TAKEN, f"There is a runner called {name} already.")
    return _put(connection, name, tokens.new_secret(), now)


def local_token(connection: Connection, now: float) -> str:
    secret = singletons.secret(connection, "local runner", tokens.new_secret().encode())
    return _put(connection, LOCAL, secret.decode(), now)


def _put(connection: Connection, name: str, secret: str, now: float) -> str:
    row = Registration(name, tokens.digest(secret), now)._asdict()
    connection.execute(upsert(connection, runners, overwrite=False), row)
    notices.post(connection, notices.Change.BOTS)
    return secret


def remove(connection: Connection, name: str) -> None:
    if not connection.execute(runners.delete().where(runners.c.name == name)).rowcount:
        raise Refused(Reason.BAD_NAME, f"There is no runner called {name}.")
    notices.post(connection, notices.Change.BOTS)
