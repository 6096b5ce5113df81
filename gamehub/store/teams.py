"""Teams. A team is known by a digest of its label, which may hold its members' names."""

from collections import defaultdict
from collections.abc import Collection
from hashlib import sha256

from sqlalchemy import Connection, select

from gamehub.foundation.names import Identity
from gamehub.store.dialects import upsert
from gamehub.store.schema import accounts, teammates, teams


def of(connection: Connection, members: Collection[Identity]) -> dict[Identity, Identity]:
    """Return the account of each one's team, for those who are in one."""
    by_id = {each.account_id: each for each in members}
    query = select(teammates.c.account_id, accounts.c.name, accounts.c.id)
    query = query.where(accounts.c.id == teammates.c.team_id, teammates.c.account_id.in_(by_id))
    return {by_id[row[0]]: Identity.account(row.name, row.id) for row in connection.execute(query)}


def find(connection: Connection, group_key: str, label: str) -> int | None:
    query = select(teams.c.account_id).filter_by(group_key=group_key, digest=digest(label))
    found: int | None = connection.scalar(query.where(teams.c.account_id == accounts.c.id))
    return found


def rosters(connection: Connection, group_key: str) -> dict[Identity, set[int]]:
    """Return the ids of the members of each team of a group that has any."""
    found = defaultdict(set)
    query = select(accounts.c.name, accounts.c.id, teammates.c.account_id).where(
        teams.c.group_key == group_key,
        accounts.c.id == teams.c.account_id,
        teammates.c.team_id == teams.c.account_id,
    )
    for name, team, member in connection.execute(query):
        found[Identity.account(name, team)].add(member)
    return dict(found)


def put(connection: Connection, group_key: str, label: str, team: int | None) -> None:
    row = {"account_id": team, "group_key": group_key, "digest": digest(label)}
    connection.execute(upsert(connection, teams), row)


def assign(connection: Connection, member: Identity, team: int | None) -> None:
    if team is None:
        connection.execute(teammates.delete().filter_by(account_id=member.account_id))
    else:
        row = {"account_id": member.account_id, "team_id": team}
        connection.execute(upsert(connection, teammates), row)


def digest(label: str) -> str:
    return sha256(" ".join(label.casefold().split()).encode(errors="replace")).hexdigest()[:32]
