"""Changing the hub's database from beside it, whether the hub is running or not."""

import gc
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from sqlalchemy import Connection

from gamehub.cli.configuration import configured_database
from gamehub.foundation import lookalikes
from gamehub.foundation.errors import SetupError
from gamehub.store import upgrade
from gamehub.store.database import Database

_T = TypeVar("_T")


def write(arguments: Namespace, query: Callable[..., _T], *values: Any, create: bool = False) -> _T:
    """Run ``query`` in one transaction. Only with ``create`` may that start a new database."""
    with prepared(arguments, create) as database, writing(database) as connection:
        return query(connection, *values)


@contextmanager
def writing(database: Database) -> Iterator[Connection]:
    """Give a transaction. A running hub's moves wait for it, so do all that is slow before it."""
    lookalikes.load()
    # A full garbage collection takes longer than any command's own work under the lock.
    gc.disable()
    try:
        with database.writing() as connection:
            yield connection
    finally:
        gc.enable()


def read(arguments: Namespace, query: Callable[..., _T], *values: Any) -> _T:
    with reading(arguments) as connection:
        return query(connection, *values)


@contextmanager
def reading(arguments: Namespace) -> Iterator[Connection]:
    """Give the database as it is at one moment, without holding up the hub's writes."""
    with prepared(arguments, create=False) as database, database.reading() as connection:
        yield connection


@contextmanager
def prepared(arguments: Namespace, create: bool) -> Iterator[Database]:
    """Give the database in this version's format. Only with ``create`` may it be a new one."""
    with configured_database(arguments.config) as database:
        # Somebody who forgot --config must not think that this is the hub's database.
        if not database.exists():
            if not create:
                raise SetupError(f"there is no hub's database at {database}")
            print(f"Starting a new database, {database}.", file=sys.stderr)
        if backup := upgrade.prepare(database):
            print(f"Upgraded the database; its backup is {backup}.", file=sys.stderr)
        yield database
