"""Who owns a name: an account by its password, or a client by its public key."""

from typing import Any

from sqlalchemy import Connection, Row, bindparam, select

from gamehub.errors import Reason, Refused
from gamehub.names import Identity, Kind, fold
from gamehub.store import singletons
from gamehub.store.dialects import upsert
from gamehub.store.ratings import set_listed
from gamehub.store.records import Account
from gamehub.store.schema import accounts, bindings, ratings

_ACCOUNT = select(accounts).where(accounts.c.fold == bindparam("fold"))
_KEY = select(bindings.c.public_key).where(
    bindings.c.game == bindparam("game"), bindings.c.name == bindparam("name")
)


def find(connection: Connection, name: str) -> Account | None:
    """Return the account that has ``name`` in any spelling."""
    row = connection.execute(_ACCOUNT, {"fold": fold(name)}).first()
    return None if row is None else _account(row)


def every(connection: Connection) -> list[Account]:
    return [_account(row) for row in connection.execute(select(accounts).order_by(accounts.c.fold))]


def add(connection: Connection, name: str, password_hash: str, now: float) -> Account:
    # The counter comes first: its lock makes two hubs register one after the other.
    (number,) = singletons.reserve(connection, "accounts", 1)
    key = fold(name)
    if find(connection, name) or connection.scalar(select(bindings).where(bindings.c.fold == key)):
        raise Refused(Reason.NAME_TAKEN, f"The name {name} is taken.")
    row = {"id": number, "name": name, "fold": key, "password_hash": password_hash, "created": now}
    connection.execute(accounts.insert(), row)
    set_listed(connection, False, ratings.c.fold == key)
    return Account(Identity.account(name, number), password_hash, now)


def set_password(connection: Connection, name: str, password_hash: str) -> Account:
    account = _existing(connection, name)
    change = accounts.update().where(accounts.c.fold == fold(name))
    connection.execute(change.values(password_hash=password_hash))
    return account._replace(password_hash=password_hash)


def remove(connection: Connection, name: str) -> None:
    """Free an account's name. Its matches stay in the history."""
    _existing(connection, name)
    connection.execute(accounts.delete().where(accounts.c.fold == fold(name)))
    set_listed(connection, False, ratings.c.fold == fold(name))
    unverified = ratings.c.owner.startswith(f"{Kind.UNVERIFIED}:")
    set_listed(connection, True, ratings.c.fold == fold(name), unverified)


def identify(connection: Connection, game: str, name: str) -> Identity:
    """Return the identity of somebody who gives ``name`` and no proof."""
    if find(connection, name) or connection.scalar(_KEY, {"game": game, "name": name}):
        raise Refused(Reason.NAME_TAKEN, f"The name {name} belongs to somebody else.")
    return Identity.of(Kind.UNVERIFIED, name)


def bind(connection: Connection, game: str, name: str, public_key: bytes) -> Identity:
    """Return the identity of the holder of ``public_key``, who takes ``name`` if it is free."""
    row = {"game": game, "name": name, "fold": fold(name), "public_key": public_key}
    connection.execute(upsert(connection, bindings, overwrite=False), row)
    if find(connection, name) or connection.scalar(_KEY, row) != public_key:
        raise Refused(Reason.NAME_TAKEN, f"The name {name} belongs to somebody else.")
    _list_only(connection, game, name, Kind.KEY)
    return Identity.of(Kind.KEY, name)


def release(connection: Connection, name: str) -> None:
    """Unbind ``name`` from its key. The next key to log in with it gets its record."""
    unbind = bindings.delete().where(bindings.c.name == name).returning(bindings.c.game)
    games = connection.scalars(unbind).all()
    if not games:
        raise Refused(Reason.BAD_NAME, f"The name {name} is not bound to a key.")
    for game in games:
        _list_only(connection, game, name, Kind.UNVERIFIED)


def _list_only(connection: Connection, game: str, name: str, kind: Kind) -> None:
    for other in (Kind.KEY, Kind.UNVERIFIED):
        owner = Identity.of(other, name).owner
        set_listed(connection, other is kind, ratings.c.game == game, ratings.c.owner == owner)


def _existing(connection: Connection, name: str) -> Account:
    account = find(connection, name)
    if account is None:
        raise Refused(Reason.BAD_NAME, f"There is no account called {name}.")
    return account


def _account(row: Row[Any]) -> Account:
    return Account(Identity.account(row.name, row.id), row.password_hash, row.created)
