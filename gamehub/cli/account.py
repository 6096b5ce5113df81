"""``gamehub account``. It works on the database, so the hub may be running or not."""

import sys
import time
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable
from getpass import getpass
from typing import Any, TypeVar

from gamehub.cli.parser import Commands
from gamehub.errors import SetupError
from gamehub.names import printable

_T = TypeVar("_T")


def register(commands: Commands) -> None:
    actions = Commands(commands.add("account", "add, change, remove and list accounts"))
    for name, summary, run in (
        ("add", "make an account, with a password from the terminal or standard input", _add),
        ("passwd", "change a password, from the terminal or standard input", _change_password),
        ("remove", "delete an account; its matches stay in the history", _remove),
        ("release", "free a name that is bound to a lost key", _release),
    ):
        actions.add(name, summary, run).add_argument("name", metavar="NAME", type=_name)
    actions.add("list", "print the accounts' names, one a line", _list)


def _name(text: str) -> str:
    if printable(text) != text:
        raise ArgumentTypeError(f"{text!r} is not a name")
    return text


def _add(arguments: Namespace) -> None:
    from gamehub.hub.accounts import check_account_name, hash_password
    from gamehub.store import accounts

    check_account_name(arguments.name)
    password_hash = hash_password(_read_password())
    _write(arguments, accounts.add, arguments.name, password_hash, time.time())
    print(f"Added the account {arguments.name}.")


def _change_password(arguments: Namespace) -> None:
    from gamehub.hub.accounts import hash_password
    from gamehub.store import accounts

    password_hash = hash_password(_read_password())
    account = _write(arguments, accounts.set_password, arguments.name, password_hash)
    print(f"Changed the password of {account.identity.name}.")


def _remove(arguments: Namespace) -> None:
    from gamehub.store import accounts

    _write(arguments, accounts.remove, arguments.name)
    print(f"Removed the account {arguments.name}.")


def _release(arguments: Namespace) -> None:
    from gamehub.store import accounts

    _write(arguments, accounts.release, arguments.name)
    print(f"Released the name {arguments.name}.")


def _list(arguments: Namespace) -> None:
    from gamehub.cli.configuration import configured_database
    from gamehub.store import accounts

    with configured_database(arguments.config) as database:
        if not database.exists():
            print(f"There is no database at {database} yet.", file=sys.stderr)
            return
    for account in _write(arguments, accounts.every):
        print(account.identity.name)


def _write(arguments: Namespace, query: Callable[..., _T], *values: Any) -> _T:
    from gamehub.cli.configuration import configured_database
    from gamehub.store import accounts, upgrade

    with configured_database(arguments.config) as database:
        # Somebody who forgot --config must not think that this is the hub's database.
        if not database.exists():
            if query is not accounts.add:
                raise SetupError(f"there is no hub's database at {database}")
            print(f"Starting a new database, {database}.", file=sys.stderr)
        if backup := upgrade.prepare(database):
            print(f"Upgraded the database; its backup is {backup}.", file=sys.stderr)
        with database.writing() as connection:
            return query(connection, *values)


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
