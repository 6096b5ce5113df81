"""Whose chat and challenges an account or a key has chosen not to get."""

from collections import defaultdict

from sqlalchemy import ColumnElement, Connection, select

from gamehub.foundation.names import Identity, name_key
from gamehub.store import notices
from gamehub.store.dialects import upsert
from gamehub.store.schema import blocks

Blocked = dict[str, str]
"""Names by their keys."""


def every(connection: Connection) -> dict[str, Blocked]:
    """Return the blocks of each owner who has any."""
    found: dict[str, Blocked] = defaultdict(dict)
    for owner, key, name in connection.execute(select(blocks)):
        found[owner][key] = name
    return dict(found)


def add(connection: Connection, blocker: Identity, name: str) -> None:
    row = {"owner": blocker.owner, "key": name_key(name), "name": name}
    connection.execute(upsert(connection, blocks), row)
    notices.post(connection, notices.Change.BLOCKS)


def remove(connection: Connection, blocker: Identity, name: str) -> None:
    _delete(connection, (blocks.c.owner == blocker.owner) & (blocks.c.key == name_key(name)))


def forget(connection: Connection, account: Identity) -> None:
    """Delete the blocks by and of an account whose name is to be free again."""
    key = name_key(account.name)
    _delete(connection, (blocks.c.owner == account.owner) | (blocks.c.key == key))


def _delete(connection: Connection, condition: ColumnElement[bool]) -> None:
    if connection.execute(blocks.delete().where(condition)).rowcount:
        notices.post(connection, notices.Change.BLOCKS)
