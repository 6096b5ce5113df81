"""Running matches by the day. Any hub may change one, provided that nobody has since it read it.

Every change begins with `announce`, whose lock puts the changes of all hubs in one order.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import msgspec
from sqlalchemy import Connection, Row, Select, bindparam, func, select, true

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind
from gamehub.foundation.timecontrol import DAY
from gamehub.store import history, mail, matches, notices, schema, singletons, uptime
from gamehub.store.records import Match, Purpose, Status, Step
from gamehub.store.schema import day_seats, holidays, turns

# The mover is warned when this share of its time is left, or a day if that is less.
_NEAR = 0.25

_ONE = select(turns).where(turns.c.match_id == bindparam("id"))
_UNCHANGED = (turns.c.match_id == bindparam("id")) & (turns.c.revision == bindparam("was"))
_UPDATE, _DELETE = turns.update().where(_UNCHANGED), turns.delete().where(_UNCHANGED)
_HOLIDAY = select(holidays.c.until).where(holidays.c.owner == bindparam("owner"))
_STORED_UPTIME = func.coalesce(select(schema.uptime.c.seconds).scalar_subquery(), 0)
_NEXT_ALARM = select(
    func.coalesce(
        select(func.min(turns.c.alarm)).scalar_subquery(),
        select(func.min(holidays.c.until))
        .where(holidays.c.until > _STORED_UPTIME)
        .scalar_subquery(),
    )
)
_A_BOT = select(turns.c.match_id).where(turns.c.bot == true()).limit(1)
_OF_OWNER = select(turns).where(
    turns.c.match_id.in_(select(day_seats.c.id).where(day_seats.c.owner == bindparam("owner")))
)


class Outdated(Refused):
    def __init__(self) -> None:
        super().__init__(Reason.UNAVAILABLE, "The match has just changed.")


class News(msgspec.Struct, frozen=True, array_like=True):
    """What every hub hears of a change to a match or a table, or to somebody's holiday."""

    ids: Sequence[int]
    people: Sequence[Identity]
    ended: bool = False
    purpose: Purpose | None = None


class View(msgspec.Struct, frozen=True, array_like=True):
    """A position as players are told it. It is stored so that a list need replay no match."""

    ply: int
    turn: int
    times: list[float]
    """Each seat's seconds when the turn began."""
    state: msgspec.Raw
    legal: msgspec.Raw
    truncated: bool


class Turn(NamedTuple):
    """Its times are by `uptime`."""

    match_id: int
    revision: int
    mover: str
    """The owner of the seat that is to move."""
    bot: bool
    runs_from: float
    """When the mover's clock runs: after its holiday, or at once."""
    alarm: float
    """When the mover is to be warned, and after that the deadline."""
    deadline: float
    view: View

    def remaining(self, now: uptime.Moment) -> float:
        return max(0.0, self.deadline - max(now.uptime, self.runs_from))


_decode_view = msgspec.json.Decoder(View).decode


def _turn(row: Row[Any]) -> Turn:
    return Turn._make((*row[:-1], _decode_view(row.view)))


def _row(turn: Turn) -> dict[str, object]:
    return turn._asdict() | {"view": msgspec.json.encode(turn.view).decode()}


def announce(connection: Connection, news: News) -> None:
    notices.post(connection, notices.Change.DAYS, text=msgspec.json.encode(news).decode())


def lock(connection: Connection) -> None:
    """Take the lock of `announce`, for a change that must first read what it will announce."""
    singletons.reserve(connection, "notices", 0)


def load(connection: Connection, match_id: int) -> Turn | None:
    row = connection.execute(_ONE, {"id": match_id}).first()
    return _turn(row) if row else None


def of(connection: Connection, player: Identity) -> list[tuple[Match, Turn]]:
    """Return somebody's matches: first those that await them, and each part by its deadlines."""
    own = [_turn(row) for row in connection.execute(_OF_OWNER, {"owner": player.owner})]
    own.sort(key=lambda turn: (turn.mover != player.owner, turn.deadline, turn.match_id))
    found = history.some(connection, [turn.match_id for turn in own])
    return [(found[turn.match_id], turn) for turn in own]


def next_alarm(connection: Connection) -> float | None:
    """Return None if neither a match nor a holiday is running, so that no time need be kept."""
    alarm: float | None = connection.scalar(_NEXT_ALARM)
    return alarm


def overdue(connection: Connection, now: float, games: Collection[str], limit: int) -> list[int]:
    """Return the matches whose movers have been warned, and are out of time."""
    query = _in_games(games).where(turns.c.alarm <= now, turns.c.alarm >= turns.c.deadline)
    return list(connection.scalars(query.order_by(turns.c.alarm).limit(limit)))


def awaits_a_bot(connection: Connection) -> bool:
    return connection.scalar(_A_BOT) is not None


def awaiting_bots(
    connection: Connection, kind: Kind, games: Collection[str], limit: int
) -> list[int]:
    query = _in_games(games).where(turns.c.bot == true(), turns.c.mover.startswith(f"{kind}:"))
    return list(connection.scalars(query.order_by(turns.c.deadline).limit(limit)))


def _in_games(games: Collection[str]) -> Select[Any]:
    # Unless the game is hidden from its index, the planner may go through all of its matches.
    game = select(schema.matches.c.game + "").where(schema.matches.c.id == turns.c.match_id)
    return select(turns.c.match_id).where(game.scalar_subquery().in_(games))


def warn(connection: Connection, now: float, limit: int) -> None:
    """Owe a mail to the movers whose deadlines have come near."""
    near = (turns.c.alarm <= now) & (turns.c.alarm < turns.c.deadline)
    chosen = turns.c.match_id.in_(select(turns.c.match_id).where(near).limit(limit))
    warned = turns.update().where(chosen, near).values(alarm=turns.c.deadline)
    for match_id, mover in connection.execute(warned.returning(turns.c.match_id, turns.c.mover)):
        mail.owe_news(connection, [mover], mail.Topic.DEADLINE, match_id)


def start(
    connection: Connection, match: Match, opening: Sequence[Step], view: View, date: float
) -> None:
    announce(connection, News([match.id], match.players))
    matches.start(connection, match, matches.NO_HUB)
    if opening:
        rows = [matches.step_row(match.id, *each) for each in enumerate(opening)]
        matches.append(connection, rows)
    seated = [
        {"id": match.id, "number": seat, "name": each.name, "owner": each.owner, "seated": True}
        for seat, each in enumerate(match.players)
    ]
    connection.execute(day_seats.insert(), seated)
    connection.execute(turns.insert(), _row(_begin_turn(connection, match, 0, view, date)))


def _begin_turn(
    connection: Connection, match: Match, revision: int, view: View, date: float
) -> Turn:
    mover, seconds = match.players[view.turn], view.times[view.turn]
    holiday = connection.scalar(_HOLIDAY, {"owner": mover.owner}) or 0
    runs_from = max(uptime.read(connection, date).uptime, holiday)
    deadline = runs_from + seconds
    alarm = deadline - min(DAY, seconds * _NEAR)
    mail.owe_news(connection, [mover.owner], mail.Topic.TURN, match.id)
    return Turn(match.id, revision, mover.owner, mover.is_bot, runs_from, alarm, deadline, view)


def advance(
    connection: Connection,
    match: Match,
    before: Turn,
    number: int,
    step: Step,
    view: View,
    date: float,
) -> tuple[Turn, uptime.Moment]:
    """Store a step that does not end the match, or raise `Outdated`."""
    announce(connection, News([match.id], match.players))
    if step.seat != before.view.turn == view.turn:
        # What another does out of turn gives the mover no more time.
        turn = before._replace(revision=before.revision + 1, view=view)
    else:
        turn = _begin_turn(connection, match, before.revision + 1, view, date)
    if not connection.execute(_UPDATE, _row(turn) | _as_read(before)).rowcount:
        raise Outdated
    matches.append(connection, [matches.step_row(match.id, number, step)])
    if step.departure:
        connection.execute(day_seats.delete().filter_by(id=match.id, number=step.seat))
    return turn, uptime.read(connection, date)


def finish(
    connection: Connection, match: Match, before: Turn, last: matches.StepRow, hooks: Iterable[str]
) -> Match:
    """Do as `matches.finish`, or raise `Outdated`."""
    _close(connection, match, before)
    return matches.finish(connection, match, last, hooks)


def stop(connection: Connection, match: Match, before: Turn) -> None:
    """Store that a match has ended without a result, or raise `Outdated`."""
    _close(connection, match, before)
    matches.suspend(connection, match)


def abandon(connection: Connection, ids: Collection[int], date: float) -> None:
    lock(connection)
    for match in history.some(connection, ids).values():
        if turn := load(connection, match.id):
            stop(connection, replace(match, status=Status.ABANDONED, ended=date), turn)


def _close(connection: Connection, match: Match, before: Turn) -> None:
    announce(connection, News([match.id], match.players, True, match.purpose))
    if not connection.execute(_DELETE, _as_read(before)).rowcount:
        raise Outdated
    connection.execute(day_seats.delete().filter_by(id=match.id))
    mail.owe_news(connection, [each.owner for each in match.players], mail.Topic.RESULT, match.id)


def _as_read(turn: Turn) -> dict[str, int]:
    return {"id": turn.match_id, "was": turn.revision}
