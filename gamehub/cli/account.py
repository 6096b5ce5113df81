"""``gamehub account``. It works on the database, so the hub may be running or not."""

import sys
import time
from argparse import Namespace
from collections.abc import Callable
from getpass import getpass
from typing import Any

from sqlalchemy import Connection

from gamehub.cli.configuration import configured_database
from gamehub.cli.database import read, write
from gamehub.foundation.errors import SetupError
from gamehub.hub.accounts import check_account_name, hash_password
from gamehub.store import accounts, audit


def add(arguments: Namespace) -> None:
    check_account_name(arguments.name)
    password_hash = hash_password(_read_password())
    write(arguments, accounts.add, arguments.name, password_hash, time.time(), create=True)
    print(f"Added the account {arguments.name}.")


def change_password(arguments: Namespace) -> None:
    password_hash = hash_password(_read_password())
    name = _change(arguments, "change password", accounts.set_password, password_hash)
    print(f"Changed the password of {name}.")


def remove(arguments: Namespace) -> None:
    print(f"Removed the account {_change(arguments, 'remove', accounts.remove)}.")


def set_moderator(arguments: Namespace) -> None:
    moderator = arguments.command == "promote"
    name = _change(arguments, arguments.command, accounts.set_moderator, moderator)
    print(f"{name} is {'now' if moderator else 'not'} a moderator.")


def _change(arguments: Namespace, action: str, query: Callable[..., object], *values: Any) -> str:
    """Change an account, put that in the moderators' log, and return the account's own name."""

    def change(connection: Connection) -> str:
        name = accounts.existing(connection, arguments.name).identity.name
        query(connection, name, *values)
        audit.record(connection, audit.OPERATOR, time.time(), action, name)
        return name

    return write(arguments, change)


def release(arguments: Namespace) -> None:
    write(arguments, accounts.release, arguments.name)
    print(f"Released the name {arguments.name}.")


def list_all(arguments: Namespace) -> None:
    with configured_database(arguments.config) as database:
        if not database.exists():
            print(f"There is no database at {database} yet.", file=sys.stderr)
            return
    for account in read(arguments, accounts.every):
        print(account.identity.name)


def _read_password() -> str:
    if not sys.stdin.isatty():
        line = sys.stdin.buffer.readline().decode("utf-8-sig", "surrogateescape")
        return line.rstrip("\r\n")
    try:
        password = getpass("Password: ")
        if getpass("Password again: ") != password:
            raise SetupError("the two passwords differ")
    except (EOFError, UnicodeError):
        raise SetupError("no password could be read") from None
    return password
