"""``gamehub account``. It works on the database, so the hub may be running or not."""

from __future__ import annotations

import sys
import time
from argparse import ArgumentTypeError, Namespace
from collections.abc import Callable
from functools import partial
from getpass import getpass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gamehub.cli.database import read, write
from gamehub.cli.parser import Commands
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import printable, scrub

if TYPE_CHECKING:
    from sqlalchemy import Connection


def register(commands: Commands) -> None:
    actions = Commands(commands.add("account", "add, change, remove and list accounts"))
    for name, summary, run in (
        ("add", "make an account, with a password from the terminal or standard input", _add),
        ("passwd", "change a password, from the terminal or standard input", _change_password),
        ("remove", "delete an account; its matches stay in the history", _remove),
        ("release", "free a name that is bound to a lost key", _release),
        ("promote", "make an account a moderator and organiser", partial(_set_moderator, True)),
        ("demote", "make a moderator a plain account again", partial(_set_moderator, False)),
    ):
        actions.add(name, summary, run).add_argument("name", metavar="NAME", type=name_argument)
    actions.add("list", "print the accounts' names, one a line", _list)
    importing = actions.add("import", "make an account for each row of a class list", _import)
    importing.add_argument("file", metavar="FILE", help="the list, as CSV, .xlsx, .ods or .xls")
    importing.add_argument("--group", required=True, type=_group, help="the class's name")
    about = "the column of names, by heading or number; repeat it for each part of a name, in order"
    importing.add_argument("--column", metavar="HEADING", action="append", help=about)
    importing.add_argument("--no-headings", action="store_true", help="the first row is a person")
    importing.add_argument("--encoding", metavar="NAME", help="of a CSV file, such as cp1250")
    importing.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook to read")
    about = "write the logins to a new CSV file that Excel can open, and do not print them"
    importing.add_argument("--output", metavar="FILE", type=Path, help=about)
    about = "print who would get which account, and add nobody"
    importing.add_argument("--dry-run", action="store_true", help=about)


def _group(text: str) -> str:
    text = text.strip()
    if printable(text) != text or len(text) > 40 or "/" in text or not any(map(str.isalnum, text)):
        raise ArgumentTypeError("use up to 40 characters, with a letter or a digit and no slash")
    return text


def _import(arguments: Namespace) -> None:
    from gamehub.cli import classes

    classes.run(arguments)


def name_argument(text: str) -> str:
    if printable(text) != text:
        raise ArgumentTypeError(f"{scrub(text)!r} is not a name")
    return text


def _add(arguments: Namespace) -> None:
    from gamehub.hub.accounts import check_account_name, hash_password
    from gamehub.store import accounts

    check_account_name(arguments.name)
    password_hash = hash_password(_read_password())
    write(arguments, accounts.add, arguments.name, password_hash, time.time(), create=True)
    print(f"Added the account {arguments.name}.")


def _change_password(arguments: Namespace) -> None:
    from gamehub.hub.accounts import hash_password
    from gamehub.store import accounts

    password_hash = hash_password(_read_password())
    name = _change(arguments, "change password", accounts.set_password, password_hash)
    print(f"Changed the password of {name}.")


def _remove(arguments: Namespace) -> None:
    from gamehub.store import accounts

    print(f"Removed the account {_change(arguments, 'remove', accounts.remove)}.")


def _set_moderator(moderator: bool, arguments: Namespace) -> None:
    from gamehub.store import accounts

    action = "promote" if moderator else "demote"
    name = _change(arguments, action, accounts.set_moderator, moderator)
    print(f"{name} is {'now' if moderator else 'not'} a moderator.")


def _change(arguments: Namespace, action: str, query: Callable[..., object], *values: Any) -> str:
    """Change an account, put that in the moderators' log, and return the account's own name."""
    from gamehub.store import accounts, audit

    def change(connection: Connection) -> str:
        name = accounts.existing(connection, arguments.name).identity.name
        query(connection, name, *values)
        audit.record(connection, audit.OPERATOR, time.time(), action, name)
        return name

    return write(arguments, change)


def _release(arguments: Namespace) -> None:
    from gamehub.store import accounts

    write(arguments, accounts.release, arguments.name)
    print(f"Released the name {arguments.name}.")


def _list(arguments: Namespace) -> None:
    from gamehub.cli.configuration import configured_database
    from gamehub.store import accounts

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
