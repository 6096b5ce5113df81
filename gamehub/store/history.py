"""Reading matches back."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

import msgspec
from sqlalchemy import Connection, Row, Select, bindparam, select

from gamehub.foundation.names import Identity, Kind, printable
from gamehub.foundation.timecontrol import TimeControl
from gamehub.store.records import (
    Departure,
    Hold,
    Match,
    Purpose,
    Result,
    Status,
    Step,
    decode_incidents,
)
from gamehub.store.schema import matches, seats, steps

LARGEST_ID = 2**63 - 1

_OWN_STEPS = (
    select(steps.c.departure).where(steps.c.match_id == matches.c.id).correlate(matches, seats)
)
_OWN_MOVES = _OWN_STEPS.where(
    steps.c.seat == seats.c.seat, steps.c.number >= matches.c.opening, steps.c.departure.is_(None)
)
_ABORTED = select(matches.c.id).where(
    matches.c.id.in_(bindparam("ids", expanding=True)),
    seats.c.match_id == matches.c.id,
    _OWN_STEPS.order_by(steps.c.number.desc()).limit(1).scalar_subquery().is_not(None),
    ~_OWN_MOVES.exists(),
)


def load(connection: Connection, match_id: int) -> tuple[Match, list[Step]] | None:
    """Return a match and its steps, or None if there is no such match."""
    if not 0 < match_id <= LARGEST_ID:
        return None
    found = _fetch(connection, select(matches).where(matches.c.id == match_id))
    if not found:
        return None
    rows = connection.execute(
        select(steps.c.seat, steps.c.move, steps.c.departure, steps.c.time, steps.c.time_left)
        .where(steps.c.match_id == match_id)
        .order_by(steps.c.number)
    )
    return found[0], [
        Step(seat, None, Departure(departure), time, left)
        if departure
        else Step(seat, msgspec.json.decode(move), None, time, left)
        for seat, move, departure, time, left in rows
    ]


def some(connection: Connection, ids: Collection[int]) -> dict[int, Match]:
    found = _fetch(connection, select(matches).where(matches.c.id.in_(ids)))
    return {match.id: match for match in found}


def search(
    connection: Connection,
    *,
    game: str | None = None,
    status: Status | None = None,
    name: str | None = None,
    owners: Sequence[str] = (),
    version: int | None = None,
    before: int | None = None,
    limit: int = 50,
) -> list[Match]:
    """Return the newest matches that fit every condition given.

    ``name`` is anybody who played under it; ``owners`` are identities that all took part.
    ``version`` is that of the first of them, a hosted bot.
    """
    # No name or game has such characters, and PostgreSQL would not take a NUL to look for.
    if any(text and printable(text) != text for text in (game, name)):
        return []
    query = select(matches)
    key: Any = matches.c.id
    wanted = [("owner", owner) for owner in owners] + ([("name", name)] if name is not None else [])
    for column, value in reversed(wanted):
        seat, earlier = seats.alias(), seats.alias()
        query = query.join(seat, seat.c.match_id == matches.c.id).where(
            seat.c[column] == value,
            # One player may hold several seats; the match is listed once.
            ~select(earlier)
            .where(earlier.c.match_id == seat.c.match_id, earlier.c.seat < seat.c.seat)
            .where(earlier.c[column] == value)
            .exists(),
        )
        # Paging by the seat's copy of the id lets its index give the order.
        key = seat.c.match_id
    if version is not None:
        own = select(seats).filter_by(owner=owners[0], version=version)
        query = query.where(own.where(seats.c.match_id == matches.c.id).exists())
    if game is not None:
        query = query.where(matches.c.game == game)
    if status is not None:
        query = query.where(matches.c.status == status.value)
    if before is not None:
        query = query.where(key < max(0, min(before, LARGEST_ID)))
    return _fetch(connection, query.order_by(key.desc()).limit(limit))


def unfinished(connection: Connection, owner: str, *statuses: Status) -> list[Match]:
    """Return an identity's running or held matches. Unlike `search`, this reads no finished one."""
    # The || keeps the planner from going through the owner's seats by their index.
    seated = select(seats).where(seats.c.match_id == matches.c.id, seats.c.owner + "" == owner)
    wanted = matches.c.status.in_([status.value for status in statuses])
    return _fetch(connection, select(matches).where(wanted, seated.exists()))


def left_to_bots(connection: Connection, game: str, since: float, limit: int) -> list[int]:
    """Return the ids of matches held before ``since`` by the only person in them."""
    other_people = select(seats).where(
        seats.c.match_id == matches.c.id,
        seats.c.seat != matches.c.awaited,
        ~seats.c.owner.startswith(f"{Kind.BOT}:"),
        ~seats.c.owner.startswith(f"{Kind.HOSTED}:"),
    )
    query = select(matches.c.id).where(
        matches.c.game == game,
        matches.c.status == Status.HELD.value,
        matches.c.held_since <= since,
        matches.c.awaited.is_not(None),
        ~other_people.exists(),
    )
    return list(connection.scalars(query.limit(limit)))


def _fetch(connection: Connection, query: Select[Any]) -> list[Match]:
    rows = connection.execute(query).all()
    seated = defaultdict(list)
    for seat in connection.execute(
        select(seats).where(seats.c.match_id.in_([row.id for row in rows])).order_by(seats.c.seat)
    ):
        seated[seat.match_id].append(seat)
    unrated = [row.id for row in rows if row.result and not (row.rated or row.purpose)]
    aborted = set(connection.scalars(_ABORTED, {"ids": unrated})) if unrated else ()
    return [_match(row, seated[row.id], row.id in aborted) for row in rows]


def _match(row: Row[Any], seated: Sequence[Row[Any]], aborted: bool) -> Match:
    held = row.status == Status.HELD and row.held_since is not None
    return Match(
        id=row.id,
        game=row.game,
        options=row.options,
        players=tuple(Identity(seat.name, seat.owner, seat.version) for seat in seated),
        resumable=row.resumable,
        rated=row.rated,
        started=row.started,
        status=Status(row.status),
        ended=row.ended,
        result=row.result and Result.from_json(row.result),
        ratings=tuple(seat.rating for seat in seated),
        changes=tuple(seat.change for seat in seated),
        clock=TimeControl.parse(row.clock),
        hold=Hold(row.held_since, row.awaited, row.spent or 0) if held else None,
        purpose=row.purpose and Purpose.parse(row.purpose),
        opening=row.opening,
        incidents=decode_incidents(row.incidents),
        aborted=aborted,
    )
