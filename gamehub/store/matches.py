"""Writing a match down: its start, its steps and its end."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import msgspec
from sqlalchemy import Connection, Executable, Select, bindparam, case, func, select

from gamehub.foundation.errors import Reason, Refused
from gamehub.store import deliveries, ratings
from gamehub.store.dialects import for_rows, upsert_many
from gamehub.store.records import Hold, Match, Status, Step, encode_incidents
from gamehub.store.schema import matches, seats, steps

NO_HUB = -1
"""The hub of a match by the day, which no hub's stop or crash touches."""

# Built once: building a statement costs more than running it.
_UPDATE_IF = matches.update().where(
    matches.c.id == bindparam("match"), matches.c.status == bindparam("was")
)

StepRow = tuple[int, int, int, str | None, str | None, int | None, int | None]
"""The columns of ``steps``, in their order."""


def step_row(match_id: int, number: int, step: Step) -> StepRow:
    seat, move, departure, time, left = step
    if departure:
        return match_id, number, seat, None, departure.value, time, left
    return match_id, number, seat, msgspec.json.encode(move).decode(), None, time, left


def append(connection: Connection, rows: Sequence[StepRow]) -> None:
    # A commit that reported a failure of the disk may have left a step that its mover was told
    # had failed. The next attempt replaces it.
    upsert_many(connection, steps, rows)


def truncate(connection: Connection, match_id: int, kept: int) -> None:
    """Forget all but the first steps of a match."""
    connection.execute(steps.delete().where(steps.c.match_id == match_id, steps.c.number >= kept))


def start(connection: Connection, match: Match, hub: int = 0) -> None:
    """Record a new match of ``hub``."""
    start_all(connection, [match], hub)


def start_all(connection: Connection, new: Sequence[Match], hub: int) -> None:
    _insert_matches(connection, [_match_row(match, hub) for match in new])
    _insert_seats(
        connection,
        [
            (match.id, seat, player.name, player.owner, player.version)
            for match in new
            for seat, player in enumerate(match.players)
        ],
    )


def _match_row(match: Match, hub: int) -> Sequence[object]:
    terms = json.dumps(dict(match.options)), str(match.clock), match.resumable, match.rated
    purpose = match.purpose and str(match.purpose)
    return match.id, match.game, *terms, match.status, match.started, hub, purpose, match.opening


@for_rows(
    *matches.c["id", "game", "options", "clock", "resumable", "rated", "status", "started", "hub"],
    *matches.c["purpose", "opening"],
)
def _insert_matches(given: Select[Any], dialect: str) -> Executable:
    return matches.insert().from_select(given.selected_columns.keys(), given)


@for_rows(*seats.c["match_id", "seat", "name", "owner", "version"])
def _insert_seats(given: Select[Any], dialect: str) -> Executable:
    return seats.insert().from_select(given.selected_columns.keys(), given)


def resume(connection: Connection, match_id: int, known_steps: int, hub: int = 0) -> None:
    """Take up a held match, unless it has gone on since the caller read it."""
    # In this order: once the match is ours, no other hub can add a step.
    taken = _change(connection, match_id, Status.HELD, Status.PLAYING, hub=hub)
    stored = connection.scalar(select(func.count()).where(steps.c.match_id == match_id))
    if not taken or stored != known_steps:
        raise Refused(Reason.NO_SUCH_TABLE, "That match is no longer on hold.")


def abandon(connection: Connection, match_id: int, now: float) -> None:
    if not _change(connection, match_id, Status.HELD, Status.ABANDONED, ended=now):
        raise Refused(Reason.NO_SUCH_TABLE, "That match is no longer on hold.")


def suspend(connection: Connection, match: Match, hub: int | None = None) -> None:
    """Record that a match is held or interrupted; with ``hub``, only if it is still that hub's."""
    more = _hold_columns(match.hold) if match.hold else {}
    more |= {"ended": match.ended, "incidents": encode_incidents(match.incidents)}
    if hub is None or hub == connection.scalar(select(matches.c.hub).filter_by(id=match.id)):
        _change(connection, match.id, Status.PLAYING, match.status, **more)


def rehold(connection: Connection, match_id: int, hold: Hold) -> None:
    """Change whom a match awaits, if it is still held."""
    _change(connection, match_id, Status.HELD, Status.HELD, **_hold_columns(hold))


def _hold_columns(hold: Hold) -> dict[str, object]:
    return {"held_since": hold.since, "awaited": hold.awaited, "spent": hold.spent}


class Ending(NamedTuple):
    match: Match
    """With its result."""
    last: StepRow
    webhooks: Iterable[str]


def finish(connection: Connection, match: Match, last: StepRow, webhooks: Iterable[str]) -> Match:
    """Record the last step, the result, the new ratings and the webhooks that are owed.

    Return the match with those ratings. Finishing it again changes nothing.
    """
    return finish_all(connection, [Ending(match, last, webhooks)])[0]


def finish_all(connection: Connection, endings: Sequence[Ending]) -> list[Match]:
    """Do as `finish` would for each in turn, with statements that they share."""
    results = [_result_row(each.match) for each in endings]
    changed = set(_set_results(connection, results).scalars())
    fresh = [each for each in endings if each.match.id in changed]
    if fresh:
        append(connection, [each.last for each in fresh])
    for each in fresh:
        deliveries.add(connection, each.webhooks, each.match.id)
    rated = _rate(connection, [each.match for each in fresh if each.match.rated])
    return [rated.get(each.match.id, each.match) for each in endings]


def _result_row(match: Match) -> Sequence[object]:
    assert match.result is not None
    result, incidents = json.dumps(match.result.to_json()), encode_incidents(match.incidents)
    return match.id, match.ended, result, match.rated, incidents


@for_rows(*matches.c["id", "ended", "result", "rated", "incidents"])
def _set_results(given: Select[Any], dialect: str) -> Executable:
    new = given.subquery().c
    # Unless the status is hidden from its index, the planner may go through every running match.
    playing = matches.c.status + "" == Status.PLAYING.value
    return (
        matches.update()
        .where(matches.c.id == new.id, playing)
        .values(status=Status.FINISHED.value, ended=new.ended, result=new.result, rated=new.rated)
        .values(incidents=new.incidents)
        .returning(matches.c.id)
    )


def _rate(connection: Connection, finished: Sequence[Match]) -> dict[int, Match]:
    if not finished:
        return {}
    rated, rows = {}, []
    for match, (after, changes) in zip(finished, ratings.apply(connection, finished), strict=True):
        rated[match.id] = replace(match, ratings=after, changes=changes)
        rows += [(match.id, seat, value, changes[seat]) for seat, value in enumerate(after)]
    _set_ratings(connection, rows)
    return rated


@for_rows(*seats.c["match_id", "seat", "rating", "change"])
def _set_ratings(given: Select[Any], dialect: str) -> Executable:
    new = given.subquery().c
    return (
        seats.update()
        .where(seats.c.match_id == new.match_id, seats.c.seat == new.seat)
        .values(rating=new.rating, change=new.change)
    )


def recover(connection: Connection, now: float, hub: int | None = None) -> int:
    """Hold or interrupt the matches that a crash of ``hub``, or any, left running; count them."""
    return connection.execute(
        matches.update()
        .where(matches.c.status == Status.PLAYING.value)
        .where(matches.c.hub > NO_HUB if hub is None else matches.c.hub == hub)
        .values(
            status=case((matches.c.resumable, Status.HELD.value), else_=Status.INTERRUPTED.value),
            ended=case((~matches.c.resumable, now)),
            **_hold_columns(Hold(now)),
        )
    ).rowcount


def _change(connection: Connection, match_id: int, was: Status, to: Status, **more: object) -> bool:
    values = {"match": match_id, "was": was.value, "status": to.value, **more}
    return connection.execute(_UPDATE_IF, values).rowcount == 1
