"""Browsers' logins. Only a digest of each token is kept."""

from hashlib import sha256

from sqlalchemy import Connection, select

from gamehub.foundation.names import Login, fold
from gamehub.store import accounts
from gamehub.store.records import Account
from gamehub.store.schema import sessions


def begin(connection: Connection, token: bytes, account: Account, now: float, life: float) -> None:
    connection.execute(sessions.delete().where(sessions.c.expires <= now))
    row = {
        "digest": sha256(token).digest(),
        "fold": fold(account.identity.name),
        "password_hash": account.password_hash,
        "expires": now + life,
    }
    connection.execute(sessions.insert(), row)


def login(connection: Connection, token: bytes, now: float) -> Login | None:
    """Return who logged in, unless the session is over or the password has changed since."""
    query = select(sessions).where(sessions.c.digest == sha256(token).digest())
    row = connection.execute(query.where(sessions.c.expires > now)).first()
    if row is None:
        return None
    account = accounts.find(connection, row.fold)
    current = account and account.password_hash == row.password_hash
    return accounts.login(account) if account and current else None


def end(connection: Connection, token: bytes) -> None:
    connection.execute(sessions.delete().where(sessions.c.digest == sha256(token).digest()))
