"""``gamehub token``. It works on the database, so the hub may be running or not."""

import time
from argparse import Namespace
from datetime import UTC, datetime

from sqlalchemy import Connection

from gamehub.cli.database import read, write
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import holds_token
from gamehub.store import accounts, audit, tokens


def add(arguments: Namespace) -> None:
    def make(connection: Connection, now: float) -> str:
        owner = accounts.existing(connection, arguments.name).identity
        token, secret = tokens.add(connection, owner, now, arguments.label, arguments.submit)
        audit.record(connection, audit.OPERATOR, now, "add token", owner.name, f"number {token.id}")
        return secret

    print(write(arguments, make, time.time()))


def list_all(arguments: Namespace) -> None:
    def every(connection: Connection) -> list[tokens.Token]:
        return tokens.every(connection, accounts.existing(connection, arguments.name).identity)

    for token in read(arguments, every):
        made = datetime.fromtimestamp(token.created, UTC)
        kind = "\tsubmit" if token.submit else ""
        print(f"{token.id}\t{made:%Y-%m-%d %H:%M} UTC\t{token.label}{kind}".rstrip())


def revoke(arguments: Namespace) -> None:
    def withdraw(connection: Connection, name: str | None, which: str) -> list[tuple[str, int]]:
        owner = accounts.existing(connection, name).identity if name else None
        if which == "all" and owner:
            chosen = [(owner, token.id) for token in tokens.every(connection, owner)]
        elif holds_token(which) or (which.isascii() and which.isdigit() and len(which) < 10):
            found = tokens.find(connection, int(which) if which.isdigit() else which)
            if found is None or owner not in (None, found.account):
                raise SetupError(f"{owner.name if owner else 'the hub'} has no such token")
            chosen = [(found.account, found.number)]
        else:
            raise SetupError(
                "give the token, its number from `gamehub token list NAME`, or NAME all"
            )
        for holder, number in chosen:
            tokens.revoke(connection, holder, number)
            detail = f"number {number}"
            audit.record(
                connection, audit.OPERATOR, time.time(), "revoke token", holder.name, detail
            )
        return [(holder.name, number) for holder, number in chosen]

    for name, number in write(arguments, withdraw, arguments.name, arguments.which):
        print(f"Revoked token {number} of {name}.")
