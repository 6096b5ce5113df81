"""``gamehub runner add``, ``list`` and ``remove``. They work on the database."""

import time
from argparse import Namespace
from datetime import UTC, datetime

from sqlalchemy import Connection

from gamehub.cli.database import read, write
from gamehub.store import audit, runners


def add(arguments: Namespace) -> None:
    def register(connection: Connection, now: float) -> str:
        token = runners.add(connection, arguments.name, now)
        audit.record(connection, audit.OPERATOR, now, "add runner", arguments.name)
        return token

    print(write(arguments, register, time.time(), create=bool(arguments.config)))


def list_all(arguments: Namespace) -> None:
    for runner in read(arguments, runners.every):
        print(f"{runner.name}\t{datetime.fromtimestamp(runner.created, UTC):%Y-%m-%d %H:%M} UTC")


def remove(arguments: Namespace) -> None:
    def withdraw(connection: Connection, now: float) -> None:
        runners.remove(connection, arguments.name)
        audit.record(connection, audit.OPERATOR, now, "remove runner", arguments.name)

    write(arguments, withdraw, time.time())
    print(f"Removed the runner {arguments.name}.")
