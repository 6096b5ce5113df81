"""Changing the hub's database from beside it, whether the hub is running or not."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from gamehub.errors import SetupError

if TYPE_CHECKING:
    from sqlalchemy import Connection

    from gamehub.store.database import Database

_T = TypeVar("_T")


def write(arguments: Namespace, query: Callable[..., _T], *values: Any, create: bool = False) -> _T:
    """Run ``query`` in one transaction. Only with ``create`` may that start a new database."""
    with _prepared(arguments, create) as database, database.writing() as connection:
        return query(connection, *values)


@contextmanager
def reading(arguments: Namespace) -> Iterator["Connection"]:
    """Give the database as it is at one moment, without holding up the hub's writes."""
    with _prepared(arguments, create=False) as database, database.reading() as connection:
        yield connection


@contextmanager
def _prepared(arguments: Namespace, create: bool) -> Iterator["Database"]:
    from gamehub.cli.configuration import configured_database
    from gamehub.store import upgrade

    with configured_database(arguments.config) as database:
        # Somebody who forgot --config must not think that this is the hub's database.
        if not database.exists():
            if not create:
                raise SetupError(f"there is no hub's database at {database}")
            print(f"Starting a new database, {database}.", file=sys.stderr)
        if backup := upgrade.prepare(database):
            print(f"Upgraded the database; its backup is {backup}.", file=sys.stderr)
        yield database
