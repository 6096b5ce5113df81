"""Who owns a name: an account by its password, or a client by its public key."""

import time
from hashlib import sha256
from typing import Any

from sqlalchemy import Connection, Row, Table, bindparam, func, or_, select

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.lookalikes import alike, drawn, skeleton
from gamehub.foundation.names import Identity, Kind, Login, fold, printable
from gamehub.store import (
    addresses,
    blocks,
    day_tables,
    history,
    mail,
    matches,
    notices,
    sanctions,
    singletons,
    versions,
)
from gamehub.store.dialects import upsert
from gamehub.store.ratings import set_listed
from gamehub.store.records import Account, Status
from gamehub.store.schema import accounts, bindings, entrants, ratings, tokens

_ACCOUNT = select(accounts).where(accounts.c.fold == bindparam("fold"))
_SIMILAR = {
    table: select(table).where(
        or_(table.c.fold == bindparam("fold"), table.c.skeleton == bindparam("skeleton"))
    )
    for table in (accounts, bindings)
}
_KEY = select(bindings.c.public_key).where(
    bindings.c.game == bindparam("game"), bindings.c.name == bindparam("name")
)


def find(connection: Connection, name: str) -> Account | None:
    """Return the account that has ``name`` in any spelling."""
    row = connection.execute(_ACCOUNT, {"fold": fold(name)}).first()
    return None if row is None else _account(row)


def every(connection: Connection) -> list[Account]:
    return [_account(row) for row in connection.execute(select(accounts).order_by(accounts.c.fold))]


def login(account: Account) -> Login:
    """Return the login of somebody who has shown the account's present password."""
    return Login(account.identity, sha256(account.password_hash.encode()).hexdigest())


def is_known(connection: Connection, name: str) -> bool:
    """Tell whether a name is an account's, a bot's, a key's, a past player's or an entrant's."""
    if printable(name) != name:
        return False
    rated = select(ratings.c.fold).where(ratings.c.fold == fold(name))
    bound = select(bindings.c.fold).where(bindings.c.fold == fold(name))
    entered = select(entrants.c.name).where(func.lower(entrants.c.name) == func.lower(name))
    owned = find(connection, name) or versions.bot_named(connection, name)
    used = any(connection.scalar(each.limit(1)) is not None for each in (rated, bound, entered))
    return bool(owned or used or history.search(connection, name=name, limit=1))


def is_taken(connection: Connection, name: str) -> bool:
    """Tell whether ``name`` is too like an account's or a key's to be a new account's."""
    return any(_similar(connection, table, name) for table in (accounts, bindings))


def check_not_taken(connection: Connection, name: str) -> None:
    for other in (row.name for t in (accounts, bindings) for row in _similar(connection, t, name)):
        problem = "is taken" if fold(other) == fold(name) else f"looks too like {other}"
        raise Refused(Reason.NAME_TAKEN, f"The name {name} {problem}.")


def add(connection: Connection, name: str, password_hash: str, now: float) -> Account:
    # The counter comes first: its lock makes two hubs register one after the other.
    (number,) = singletons.reserve(connection, "accounts", 1)
    key = fold(name)
    check_not_taken(connection, name)
    row = {"id": number, "name": name, "fold": key, "password_hash": password_hash, "created": now}
    connection.execute(accounts.insert(), row | {"skeleton": skeleton(name)})
    set_listed(connection, False, ratings.c.fold == key)
    return Account(Identity.account(name, number), password_hash, now)


def set_password(connection: Connection, name: str, password_hash: str) -> Account:
    account = existing(connection, name)
    change = accounts.update().where(accounts.c.fold == fold(name))
    connection.execute(change.values(password_hash=password_hash))
    _lapse(connection, login(account).credential, "The account's password has been changed.")
    return account._replace(password_hash=password_hash)


def is_moderator(connection: Connection, identity: Identity) -> bool:
    query = select(accounts.c.moderator).where(accounts.c.id == identity.account_id)
    return bool(connection.scalar(query))


def moderators(connection: Connection) -> list[Identity]:
    query = select(accounts.c.name, accounts.c.id).where(accounts.c.moderator)
    return [Identity.account(name, number) for name, number in connection.execute(query)]


def set_moderator(connection: Connection, name: str, moderator: bool) -> Account:
    account = existing(connection, name)
    change = accounts.update().where(accounts.c.fold == fold(name))
    connection.execute(change.values(moderator=moderator))
    return account


def remove(connection: Connection, name: str) -> None:
    """Free an account's name, and leave its next owner nothing. Its matches stay in the history."""
    identity = existing(connection, name).identity
    _lapse(connection, identity.owner, "The account has been removed.")
    connection.execute(tokens.delete().where(tokens.c.account_id == identity.account_id))
    blocks.forget(connection, identity)
    versions.forget(connection, identity.bot)
    set_listed(connection, False, ratings.c.owner == identity.bot.owner)
    addresses.forget(connection, identity)
    mail.forget(connection, identity)
    for table in day_tables.of(connection, identity, 0):
        day_tables.leave(connection, table, identity)
    sanctions.forget_mute(connection, name)
    owners = identity.owner, identity.bot.owner
    held = {m.id for owner in owners for m in history.unfinished(connection, owner, Status.HELD)}
    for match_id in held:
        matches.abandon(connection, match_id, time.time())
    connection.execute(accounts.delete().where(accounts.c.fold == fold(name)))
    set_listed(connection, False, ratings.c.fold == fold(name))
    unverified = ratings.c.owner.startswith(f"{Kind.UNVERIFIED}:")
    set_listed(connection, True, ratings.c.fold == fold(name), unverified)


def identify(connection: Connection, game: str, name: str) -> Identity:
    """Return the identity of somebody who gives ``name`` and no credential."""
    _check_free(connection, game, name)
    return Identity.of(Kind.UNVERIFIED, name)


def is_bound(connection: Connection, game: str, name: str) -> bool:
    return connection.scalar(_KEY, {"game": game, "name": name}) is not None


def bind(connection: Connection, game: str, name: str, public_key: bytes) -> Identity:
    """Return the identity of the holder of ``public_key``, who takes ``name`` if it is free."""
    row = {"game": game, "name": name, "fold": fold(name), "public_key": public_key}
    if connection.scalar(_KEY, row) is None:
        _check_free(connection, game, name)
        insert = upsert(connection, bindings, overwrite=False)
        connection.execute(insert, row | {"skeleton": skeleton(name)})
    if find(connection, name) or connection.scalar(_KEY, row) != public_key:
        raise _belongs_to_another(name)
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


def _check_free(connection: Connection, game: str, name: str) -> None:
    """An account owns every spelling of its name. A key owns one, and what looks just like it."""
    keys = _similar(connection, bindings, name)
    owned = _similar(connection, accounts, name) or versions.bot_named(connection, name)
    if owned or any(key.game == game and drawn(key.name) == drawn(name) for key in keys):
        raise _belongs_to_another(name)


def _similar(connection: Connection, table: Table, name: str) -> list[Row[Any]]:
    rows = connection.execute(_SIMILAR[table], {"fold": fold(name), "skeleton": skeleton(name)})
    return [row for row in rows if alike(row.name, name)]


def _belongs_to_another(name: str) -> Refused:
    return Refused(Reason.NAME_TAKEN, f"The name {name} belongs to somebody else.")


def _lapse(connection: Connection, subject: str | None, why: str) -> None:
    notices.post(connection, notices.Change.LAPSE, subject or "", why)


def _list_only(connection: Connection, game: str, name: str, kind: Kind) -> None:
    for other in (Kind.KEY, Kind.UNVERIFIED):
        owner = Identity.of(other, name).owner
        set_listed(connection, other is kind, ratings.c.game == game, ratings.c.owner == owner)


def existing(connection: Connection, name: str) -> Account:
    account = find(connection, name)
    if account is None:
        raise Refused(Reason.BAD_NAME, f"There is no account called {name}.")
    return account


def _account(row: Row[Any]) -> Account:
    return Account(Identity.account(row.name, row.id), row.password_hash, row.created)
