"""Writing a match down: its start, its steps and its end."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import msgspec
from sqlalchemy import Connection, bindparam, case, func, select, true

from gamehub.errors import Reason, Refused
from gamehub.store import ratings
from gamehub.store.dialects import upsert, upsert_many
from gamehub.store.records import Hold, Match, Status, Step
from gamehub.store.schema import deliveries, matches, seats, steps

# Built once: building a statement costs more than running it.
_INSERT_MATCH = matches.insert()
_INSERT_SEAT = seats.insert()
_UPDATE_IF = matches.update().where(
    matches.c.id == bindparam("match"), matches.c.status == bindparam("was")
)
_RATE_SEAT = seats.update().where(
    seats.c.match_id == bindparam("match"), seats.c.seat == bindparam("index")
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
    row = {
        "id": match.id,
        "game": match.game,
        "options": dict(match.options),
        "status": match.status.value,
        "resumable": match.resumable,
        "rated": match.rated,
        "started": match.started,
        "hub": hub,
        "clock": str(match.clock),
    }
    connection.execute(_INSERT_MATCH, row)
    connection.execute(
        _INSERT_SEAT,
        [
            {"match_id": match.id, "seat": seat, "name": player.name, "owner": player.owner}
            for seat, player in enumerate(match.players)
        ],
    )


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


def suspend(connection: Connection, match: Match) -> None:
    """Record that a match is held or interrupted."""
    held = _hold_columns(match.hold) if match.hold else {}
    _change(connection, match.id, Status.PLAYING, match.status, ended=match.ended, **held)


def rehold(connection: Connection, match_id: int, hold: Hold) -> None:
    """Change whom a match awaits, if it is still held."""
    _change(connection, match_id, Status.HELD, Status.HELD, **_hold_columns(hold))


def _hold_columns(hold: Hold) -> dict[str, object]:
    return {"held_since": hold.since, "awaited": hold.awaited, "spent": hold.spent}


def finish(connection: Connection, match: Match, last: StepRow, webhooks: Iterable[str]) -> Match:
    """Record the last step, the result, the new ratings and the webhooks that are owed.

    Return the match with those ratings. Finishing it again changes nothing.
    """
    assert match.result is not None
    ending = {"ended": match.ended, "result": match.result.to_json(), "rated": match.rated}
    if not _change(connection, match.id, Status.PLAYING, Status.FINISHED, **ending):
        return match
    append(connection, [last])
    for target in webhooks:
        row = {"target": target, "match_id": match.id, "attempts": 0, "due": match.ended}
        connection.execute(upsert(connection, deliveries), row)
    if not match.rated:
        return match
    ranks = match.result.outcome.ranks
    after, changes = ratings.apply(connection, match.game, match.players, ranks)
    connection.execute(
        _RATE_SEAT,
        [
            {"match": match.id, "index": seat, "rating": value, "change": changes[seat]}
            for seat, value in enumerate(after)
        ],
    )
    return replace(match, ratings=after, changes=changes)


def recover(connection: Connection, now: float, hub: int | None = None) -> int:
    """Hold or interrupt the matches that a crash of ``hub``, or any, left running; count them."""
    return connection.execute(
        matches.update()
        .where(matches.c.status == Status.PLAYING.value)
        .where(true() if hub is None else matches.c.hub == hub)
        .values(
            status=case((matches.c.resumable, Status.HELD.value), else_=Status.INTERRUPTED.value),
            ended=case((~matches.c.resumable, now)),
            **_hold_columns(Hold(now)),
        )
    ).rowcount


def _change(connection: Connection, match_id: int, was: Status, to: Status, **more: object) -> bool:
    values = {"match": match_id, "was": was.value, "status": to.value, **more}
    return connection.execute(_UPDATE_IF, values).rowcount == 1
