"""Groups of accounts, such as a class. A group exists for as long as it has a member."""

from typing import Any, NamedTuple

from sqlalchemy import Connection, Select, Table, Text, cast, func, literal, select

from gamehub.foundation.names import Identity, Kind, printable
from gamehub.store import schema
from gamehub.store.dialects import Rows, read_many, upsert, upsert_many

_ROWS = schema.members.c
_CURRENT = schema.members.join(schema.accounts, schema.accounts.c.id == _ROWS.account_id)


class Fingerprint(NamedTuple):
    """Digests of the row from which a member came. ``id`` is empty if the list had none."""

    name: str
    id: str
    row: str


def find(connection: Connection, group: str) -> str | None:
    """Return the group's own spelling, if there is such a group."""
    found: str | None = connection.scalar(_of(group, _ROWS.group_name).limit(1))
    return found


def every(connection: Connection) -> list[str]:
    names = select(func.min(_ROWS.group_name)).select_from(_CURRENT).group_by(_ROWS.group_key)
    return list(connection.scalars(names.order_by(_ROWS.group_key)))


def of_member(connection: Connection, member: Identity) -> list[str]:
    names = select(_ROWS.group_name).where(_ROWS.account_id == member.account_id)
    return list(connection.scalars(names.order_by(_ROWS.group_key)))


def members(connection: Connection, group: str) -> list[Identity]:
    rows = read_many(connection, _of(group, schema.accounts.c.name, _ROWS.account_id))
    return sorted((Identity.account(*each) for each in rows), key=lambda each: each.name.lower())


def fingerprints(
    connection: Connection, group: str, table: Table = schema.members
) -> dict[Identity, Fingerprint]:
    """Return the members in the order in which their accounts were made."""
    rows = table.c
    query = select(
        schema.accounts.c.name, *rows["account_id", "name_digest", "id_digest", "row_digest"]
    )
    query = query.where(schema.accounts.c.id == rows.account_id, rows.group_key == key(group))
    return {
        Identity.account(name, number): Fingerprint(*rest)
        for name, number, *rest in connection.execute(query.order_by(rows.account_id))
    }


def former(connection: Connection, group: str) -> dict[Identity, Fingerprint]:
    return fingerprints(connection, group, schema.former_members)


def owners(group: str) -> Select[Any]:
    """Return a subquery of the keys under which the members' matches and ratings are kept."""
    return _of(group, literal(f"{Kind.ACCOUNT}:") + cast(_ROWS.account_id, Text))


def size(connection: Connection, group: str) -> int:
    return connection.scalar(_of(group, func.count())) or 0


def add(connection: Connection, group: str, member: Identity, fingerprint: Fingerprint) -> None:
    put(connection, [row(find(connection, group) or group, member, fingerprint)])
    connection.execute(schema.former_members.delete().filter_by(**_key_of(group, member)))


def _key_of(group: str, member: Identity) -> dict[str, object]:
    return {"group_key": key(group), "account_id": member.account_id}


def row(group: str, member: Identity, fingerprint: Fingerprint) -> tuple[object, ...]:
    return key(group), member.account_id, group, *fingerprint


def put(connection: Connection, rows: Rows) -> None:
    """Add members, or change their fingerprints. Each is given as its `row`."""
    upsert_many(connection, schema.members, rows)


def remove(connection: Connection, group: str, member: Identity) -> None:
    """Take an account out of a group, and out of its team there."""
    own_teams = select(schema.teams.c.account_id).where(schema.teams.c.group_key == key(group))
    mates = schema.teammates
    connection.execute(
        mates.delete().where(
            mates.c.account_id == member.account_id, mates.c.team_id.in_(own_teams)
        )
    )
    leaving = schema.members.delete().filter_by(**_key_of(group, member))
    if rows := connection.execute(leaving.returning(*_ROWS)).all():
        upsert_many(connection, schema.former_members, [tuple(each) for each in rows])


def has_pseudonyms(connection: Connection, group: str) -> bool:
    return bool(
        connection.scalar(select(schema.pseudonymous_groups).filter_by(group_key=key(group)))
    )


def keep_pseudonyms(connection: Connection, group: str) -> None:
    """Have every later import into a group give pseudonyms too."""
    connection.execute(
        upsert(connection, schema.pseudonymous_groups, overwrite=False), {"group_key": key(group)}
    )


def _of(group: str, *columns: Any) -> Select[Any]:
    return select(*columns).select_from(_CURRENT).where(_ROWS.group_key == key(group))


def key(group: str) -> str:
    # PostgreSQL cannot even be asked about a NUL.
    return printable(group).casefold()
