"""Adding a whole class at one moment, without holding up a hub's moves.

A token or a membership counts only while its account exists. So these are stored first, a few at
a time, under numbers that no other account will get. One short transaction then adds the accounts.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Connection, Table, select, union_all
from sqlalchemy.exc import IntegrityError

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.lookalikes import alike, skeleton
from gamehub.foundation.names import Identity, fold, scrub
from gamehub.store import groups, schema, singletons, tokens
from gamehub.store.dialects import Rows
from gamehub.store.groups import Fingerprint
from gamehub.store.ratings import set_listed


class Newcomer(NamedTuple):
    name: str
    password_hash: str
    token: str
    fingerprint: Fingerprint


class Numbers(NamedTuple):
    accounts: range
    tokens: range


class Enrolment(NamedTuple):
    group: str
    size: int
    """How many members the group had when the newcomers were found to be new."""
    numbers: range
    accounts: list[tuple[object, ...]]
    tokens: list[tuple[object, ...]]
    members: list[tuple[object, ...]]


def reserve(connection: Connection, count: int) -> Numbers:
    return Numbers(*(singletons.reserve(connection, each, count) for each in Numbers._fields))


def prepare(
    group: str, size: int, newcomers: Sequence[Newcomer], numbers: Numbers, now: float
) -> Enrolment:
    """Make the rows, which takes too long to be done in a transaction."""
    made = Enrolment(group, size, numbers.accounts, [], [], [])
    for each, number, token_number in zip(newcomers, *numbers, strict=True):
        name = each.name
        made.accounts.append(
            (number, name, fold(name), each.password_hash, now, False, skeleton(name))
        )
        made.tokens.append(
            (token_number, number, tokens.digest(each.token), scrub(group), now, False)
        )
        made.members.append(groups.row(group, Identity.account(name, number), each.fingerprint))
    return made


def put_tokens(connection: Connection, rows: Rows) -> None:
    _insert(connection, schema.tokens, rows)


def add(connection: Connection, enrolment: Enrolment) -> None:
    """Add the accounts, or raise `Refused` if the group or the names in use have changed since."""
    # The counter's lock keeps other hubs and imports from adding accounts meanwhile.
    singletons.reserve(connection, "accounts", 0)
    if groups.size(connection, enrolment.group) != enrolment.size:
        raise Refused(Reason.BUSY, f"The group {enrolment.group} has just been changed.")
    taken = Refused(Reason.NAME_TAKEN, "One of the names has just been taken.")
    try:
        _insert(connection, schema.accounts, enrolment.accounts)
    except IntegrityError:
        raise taken from None
    new, numbers = schema.accounts.alias().c, enrolment.numbers
    is_new = new.id.between(numbers[0], numbers[-1])
    accounts, keys = schema.accounts.c, schema.bindings.c
    similar = union_all(
        select(new.name, accounts.name).where(
            is_new, accounts.skeleton == new.skeleton, accounts.id != new.id
        ),
        select(new.name, keys.name).where(is_new, keys.skeleton == new.skeleton),
        select(new.name, keys.name).where(is_new, keys.fold == new.fold),
    )
    if any(alike(*pair) for pair in connection.execute(similar).all()):
        raise taken
    set_listed(connection, False, schema.ratings.c.fold.in_(select(new.fold).where(is_new)))


def _insert(connection: Connection, table: Table, rows: Rows) -> None:
    """Hand whole rows straight to the driver: SQLAlchemy would take longer than the database."""
    marks = ", ".join(["?" if connection.dialect.paramstyle == "qmark" else "%s"] * len(table.c))
    statement = f"INSERT INTO {table.name} ({', '.join(table.c.keys())}) VALUES ({marks})"
    connection.exec_driver_sql(statement, [tuple(row) for row in rows])
