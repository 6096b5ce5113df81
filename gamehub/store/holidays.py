"""Holidays, in which somebody's clocks stand still in all their matches by the day."""

from datetime import UTC, datetime
from typing import NamedTuple

from sqlalchemy import Connection, select

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity
from gamehub.foundation.timecontrol import DAY
from gamehub.store import schema, turns, uptime
from gamehub.store.dialects import upsert
from gamehub.store.schema import holidays


class Holiday(NamedTuple):
    """In seconds."""

    rest: float
    """What remains of the holiday that is being taken."""
    left: float
    """What can be taken this year besides."""


def of(connection: Connection, player: Identity, allowance: float, date: float) -> Holiday:
    row = connection.execute(select(holidays).filter_by(owner=player.owner)).first()
    if row is None:
        return Holiday(0, allowance)
    rest = max(0.0, row.until - uptime.read(connection, date).uptime)
    # What remains of last year's holiday is taken from this year's.
    return Holiday(rest, max(0.0, allowance - (row.taken if row.year == _year(date) else rest)))


def take(
    connection: Connection, player: Identity, seconds: float, allowance: float, date: float
) -> None:
    """Have a holiday end so many seconds from now. What a shorter one saves is given back."""
    turns.lock(connection)
    before, now = of(connection, player, allowance, date), uptime.read(connection, date).uptime
    if (more := seconds - before.rest) > before.left + 1:
        days = (before.left + before.rest) / DAY
        raise Refused(Reason.BAD_OPTIONS, f"You have {days:.1f} days of holiday left this year.")
    row = {"year": _year(date), "taken": allowance - before.left + more, "until": now + seconds}
    connection.execute(upsert(connection, holidays), row | {"owner": player.owner})
    turn = schema.turns.c
    later = {"deadline": turn.deadline + more, "alarm": turn.alarm + more}
    put_off = schema.turns.update().where(turn.mover == player.owner, turn.deadline > now)
    put_off = put_off.values(**later, runs_from=now + seconds, revision=turn.revision + 1)
    ids = list(connection.scalars(put_off.returning(turn.match_id)))
    turns.announce(connection, turns.News(ids, [player]))


def _year(date: float) -> int:
    return datetime.fromtimestamp(date, UTC).year
