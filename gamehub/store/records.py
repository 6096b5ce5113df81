"""The values that go into the store and come out of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

import msgspec

from gamehub.foundation.names import Identity
from gamehub.foundation.timecontrol import NONE, TimeControl
from gamehub.interfaces import JSON, Options, Outcome

SURE_AFTER = 10
"""A rating is provisional until it rests on this many matches."""


class Status(StrEnum):
    PLAYING = "playing"
    HELD = "held"
    FINISHED = "finished"
    INTERRUPTED = "interrupted"
    ABANDONED = "abandoned"


class Departure(StrEnum):
    """Why a seat gave up its match."""

    LEFT = "left"
    TIMEOUT = "timeout"
    RESIGNED = "resigned"


class Step(NamedTuple):
    """One entry in a match's history: a move in its JSON form, or else a departure."""

    seat: int
    move: JSON = None
    departure: Departure | None = None
    time: int | None = None
    """The milliseconds charged for it, unless it was stored without them."""
    left: int | None = None
    """The milliseconds on its seat's clock afterwards, if there is a clock."""


class Incident(NamedTuple):
    """What went wrong for a seat: a move was refused, or else the seat made a ``departure``."""

    time: float
    seat: int
    ply: int
    departure: Departure | None = None
    move: str = ""
    """The refused move as JSON, cut short; empty if it could not be read."""
    reason: str = ""
    """What the player was told of the refused move."""


def encode_incidents(incidents: Sequence[Incident]) -> str | None:
    return msgspec.json.encode(incidents).decode() if incidents else None


def decode_incidents(text: str | None) -> tuple[Incident, ...]:
    return msgspec.json.decode(text, type=tuple[Incident, ...]) if text else ()


class Hold(NamedTuple):
    """How a match came to be held."""

    since: float
    awaited: int | None = None
    """The seat that left it, unless nobody is to blame."""
    spent: int = 0
    """The milliseconds that the mover's turn had taken."""


class Purpose(NamedTuple):
    """What a match has been arranged for, such as ``tournament 3``."""

    kind: str
    id: int

    def __str__(self) -> str:
        return f"{self.kind} {self.id}"

    @classmethod
    def parse(cls, text: str) -> "Purpose":
        kind, _, number = text.rpartition(" ")
        return cls(kind, int(number))


@dataclass(frozen=True, slots=True)
class Result:
    outcome: Outcome
    scores: tuple[int, ...]

    def to_json(self) -> JSON:
        return {
            "ranks": list(self.outcome.ranks),
            "reason": self.outcome.reason,
            "scores": list(self.scores),
        }

    @classmethod
    def from_json(cls, data: JSON) -> "Result":
        return cls(Outcome(tuple(data["ranks"]), data["reason"]), tuple(data["scores"]))


@dataclass(frozen=True, slots=True)
class Match:
    """All that is kept of a match but its steps."""

    id: int
    game: str
    options: Options
    players: tuple[Identity, ...]
    resumable: bool
    """Whether all its clients can come back to it, so that a restart only holds it."""
    rated: bool
    started: float
    status: Status = Status.PLAYING
    ended: float | None = None
    result: Result | None = None
    ratings: tuple[int | None, ...] = ()
    """Each seat's rating after the match, once a rated match has finished."""
    changes: tuple[int | None, ...] = ()
    """What the match added to each of those ratings."""
    clock: TimeControl = NONE
    hold: Hold | None = None
    purpose: Purpose | None = None
    opening: int = 0
    """How many of its first moves were given, and so are nobody's."""
    incidents: tuple[Incident, ...] = ()
    """The departures, and each seat's last refused move, in their order."""
    aborted: bool = False
    """Whether a departure ended it before every seat had moved. An arranged match never is."""

    def refused(self, seat: int | None = None) -> Incident | None:
        """Return the last move that was refused to ``seat``, or to any."""
        found = (each for each in self.incidents[::-1] if seat in (None, each.seat))
        return next((each for each in found if not each.departure), None)

    def to_json(self, steps: Sequence[Step] | None = None) -> JSON:
        """The published form, for the API and webhooks. A listing gives no ``steps``."""
        unknown = (None,) * len(self.players)
        seats = zip(self.players, self.ratings or unknown, self.changes or unknown, strict=True)
        data: dict[str, JSON] = {
            "id": self.id,
            "game": self.game,
            "options": dict(self.options),
            "clock": str(self.clock),
            "status": self.status.value,
            "rated": self.rated and self.status not in (Status.INTERRUPTED, Status.ABANDONED),
            "started": timestamp(self.started),
            "ended": None if self.ended is None else timestamp(self.ended),
            "players": [
                {"name": player.name, "verified": player.verified, "rating": now, "change": change}
                | {"version": player.version}
                for player, now, change in seats
            ],
            "result": None,
            "opening": self.opening,
            "refused": None,
            "aborted": self.aborted,
        }
        if last := self.incidents and self.refused():
            data["refused"] = {"time": timestamp(last.time), "seat": last.seat, "ply": last.ply}
            data["refused"] |= {"move": last.move, "reason": last.reason}
        if self.result is not None:
            seat = self.result.outcome.winner
            winner = None if seat is None else self.players[seat].name
            data["result"] = {"winner": winner, **self.result.to_json()}
        return data if steps is None else data | _history(steps)


def _history(steps: Sequence[Step]) -> dict[str, JSON]:
    moves: list[JSON] = []
    movers, times, departures = [], [], []
    for seat, move, departure, time, _ in steps:
        if departure is None:
            moves.append(move)
            movers.append(seat)
            times.append(time)
        else:
            departures.append({"seat": seat, "after": len(moves), "reason": departure.value})
    if all(time is None for time in times):
        times = []
    return {"moves": moves, "movers": movers, "times": times, "departures": departures}


def timestamp(seconds: float) -> str:
    return _timestamp(int(seconds))


@lru_cache(256)  # A tournament's events come many to the second.
def _timestamp(seconds: int) -> str:
    return datetime.fromtimestamp(seconds, UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


@dataclass(frozen=True, slots=True)
class Standing:
    """One player's record in one game."""

    game: str
    player: Identity
    rating: int
    wins: int
    draws: int
    losses: int

    @property
    def matches(self) -> int:
        return self.wins + self.draws + self.losses

    @property
    def provisional(self) -> bool:
        return self.matches < SURE_AFTER


class Account(NamedTuple):
    identity: Identity
    password_hash: str
    created: float
