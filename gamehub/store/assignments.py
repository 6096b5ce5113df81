"""Assignments in the database. Marks are never stored: they follow from the matches of series."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import msgspec
from msgspec import Struct
from sqlalchemy import Connection, Table, select

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity
from gamehub.store import notices, singletons
from gamehub.store.dialects import upsert, upsert_many
from gamehub.store.history import LARGEST_ID
from gamehub.store.schema import assignments, practices, submissions, yardsticks

_TERMS = [str(column.name) for column in assignments.columns]


class Yardstick(NamedTuple):
    """A score of ``share`` or more against ``bot`` earns ``points``."""

    bot: Identity
    share: float
    points: float


class Submission(NamedTuple):
    """What has been decided for one member."""

    extension: float | None = None
    frozen: bool = False
    bot: Identity | None = None
    """The version that was last frozen, if the member had one."""
    series: int | None = None
    """Where that version is marked."""


class Practice(NamedTuple):
    version: int
    series: int


class Assignment(Struct, kw_only=True):
    id: int = 0
    game: str
    title: str
    group_name: str
    due: float
    clock: str
    games: int
    options: dict[str, Any]
    rank_points: float
    openings: list[list[Any]]
    """Those of the practice."""
    closed: bool = False
    """Whether the versions that were on time have been frozen."""
    marking: int | None = None
    """Their series, unless there were none."""
    unsettled: list[int] = []
    """The series that may yet be given more matches."""
    yardsticks: list[Yardstick] = []
    submissions: dict[int | None, Submission] = {}
    """By the id of the member's account."""
    practices: dict[str, Practice] = {}
    """The latest of each bot, by its owner key."""

    @property
    def opponents(self) -> list[Identity]:
        """The yardsticks' bots, once each. They are the first entrants of every series."""
        return list(dict.fromkeys(each.bot for each in self.yardsticks))

    @property
    def most_points(self) -> float:
        return self.rank_points + sum(each.points for each in self.yardsticks)

    def submission(self, member: Identity) -> Submission:
        return self.submissions.get(member.account_id, Submission())

    def due_for(self, member: Identity) -> float:
        return self.submission(member).extension or self.due


def every(connection: Connection) -> list[Assignment]:
    """Return their own rows alone, the newest first."""
    rows = connection.execute(select(assignments).order_by(assignments.c.id.desc()))
    return [_assignment(row) for row in rows]


def active(connection: Connection, since: float) -> list[int]:
    """Return the ids of those that were due after ``since``, or have something left to mark."""
    extended = set(connection.scalars(select(submissions.c.assignment_id).filter_by(frozen=False)))
    found = every(connection)
    return [
        it.id
        for it in found
        if it.due > since or it.unsettled or it.id in extended or not it.closed
    ]


def existing(connection: Connection, id: int) -> Assignment:
    def rows_of(table: Table) -> list[Any]:
        query = select(*table.columns[1:]).where(table.c.assignment_id == id)
        return sorted(connection.execute(query), key=lambda row: row[0])

    row = connection.execute(select(assignments).filter_by(id=max(0, min(id, LARGEST_ID)))).first()
    if row is None:
        raise Refused(Reason.NO_SUCH_TABLE, f"There is no assignment {id}.")
    it = _assignment(row)
    for _, name, owner, version, share, points in rows_of(yardsticks):
        it.yardsticks.append(Yardstick(Identity(name, owner, version), share, points))
    for member, extension, frozen, name, owner, version, series in rows_of(submissions):
        bot = owner and Identity(name, owner, version)
        it.submissions[member] = Submission(extension, frozen, bot, series)
    it.practices = {owner: Practice(*rest) for owner, *rest in rows_of(practices)}
    return it


def _assignment(row: Sequence[Any]) -> Assignment:
    return Assignment(**dict(zip(_TERMS, row, strict=True)))


def add(connection: Connection, it: Assignment) -> int:
    (new,) = singletons.reserve(connection, "assignments", 1)
    save(connection, msgspec.structs.replace(it, id=new))
    for number, (bot, share, points) in enumerate(it.yardsticks):
        row = new, number, bot.name, bot.owner, bot.version, share, points
        connection.execute(yardsticks.insert().values(row))
    return new


def save(connection: Connection, it: Assignment) -> None:
    """Store all but its yardsticks, which never change, and have the hubs look at it."""
    connection.execute(
        upsert(connection, assignments), {name: getattr(it, name) for name in _TERMS}
    )
    rows = []
    for member, (extension, frozen, bot, series) in it.submissions.items():
        identity = (bot.name, bot.owner, bot.version) if bot else (None, None, None)
        rows.append((it.id, member, extension, frozen, *identity, series))
    if rows:
        upsert_many(connection, submissions, rows)
    notices.post(connection, notices.Change.COURSES)


def put_practice(connection: Connection, id: int, bot: Identity, series: int) -> None:
    row = {"assignment_id": id, "owner": bot.owner, "version": bot.version, "series": series}
    connection.execute(upsert(connection, practices), row)
