"""Choosing the database, and the store on top of it, by ``storage.url``."""

from pathlib import Path

from sqlalchemy import make_url
from sqlalchemy.exc import ArgumentError
from twisted.internet.interfaces import IReactorTime

from gamehub.foundation.errors import SetupError
from gamehub.foundation.threads import Threads
from gamehub.store.database import Database
from gamehub.store.postgres import PostgreSQL
from gamehub.store.service import Store
from gamehub.store.sharing.service import SharedStore
from gamehub.store.sqlite import SQLite


def make_database(url: str) -> Database:
    """Return the database at ``url``, without connecting to it."""
    try:
        parts = make_url(url)
        if parts.drivername in ("postgresql", "postgres", "postgresql+psycopg"):
            return PostgreSQL(parts)
        # With a slash too few, the first folder would be taken for a host and lost.
        only_a_path = parts.drivername == "sqlite" and not (parts.host or parts.query)
        if only_a_path and parts.database and parts.database != ":memory:":
            return SQLite(Path(parts.database))
    except UnicodeError:
        raise SetupError("storage.url has a character that the locale lacks; use UTF-8") from None
    except (ArgumentError, ValueError):
        pass
    # The URL may hold a password, so it is not repeated.
    raise SetupError(
        "storage.url must be like sqlite:///gamehub.db or postgresql://user:password@host/database"
    )


def make_store(
    clock: IReactorTime, url: str, writer: Threads, readers: Threads, watcher: Threads
) -> Store:
    database = make_database(url)
    if isinstance(database, PostgreSQL):
        return SharedStore(clock, database, writer, readers, watcher)
    return Store(clock, database, writer, readers)
