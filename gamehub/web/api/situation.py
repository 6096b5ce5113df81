"""What is said and answered in playing over HTTP."""

import time
from collections.abc import Container, Iterator
from itertools import filterfalse, islice
from typing import Annotated, Any, Literal

import msgspec
from msgspec import Meta, Raw

from gamehub.foundation.lock import Lock
from gamehub.foundation.threads import Threads
from gamehub.hub.days.room import MOST_LEGAL
from gamehub.interfaces import IGame, IState, Move
from gamehub.web.api.shapes import Count, MatchResult

LONGEST_WAIT = 60
WAIT = {"wait": Annotated[float, Meta(ge=0, description=f"Seconds; {LONGEST_WAIT} at most.")]}
Stage = Literal["idle", "waiting", "playing", "finished"]

# How long the reactor lists moves before it leaves the rest to a thread.
_LISTING_TIME = 0.001


class Wanted(msgspec.Struct, forbid_unknown_fields=True, omit_defaults=True):
    """The match that is asked for. Seat, which needs against, is the caller's; null is any."""

    against: Annotated[str, Meta(min_length=1, max_length=200)] | None = None
    options: dict[str, Any] = {}
    clock: Annotated[str, Meta(examples=["5+3", "2s/move", "none", "3d/move"])] | None = None
    rated: bool = True
    seat: Count | None = 0


class NextMove(msgspec.Struct, forbid_unknown_fields=True):
    """Ply counts the moves so far."""

    ply: Count
    move: Any


class Challenge(msgspec.Struct):
    host: str = msgspec.field(name="from")
    options: dict[str, Any]
    clock: str
    rated: bool


class Situation(msgspec.Struct):
    """Clock is each seat's milliseconds. Legal is empty unless the caller is to move."""

    status: Stage
    name: str
    match: int | None
    seat: int | None
    players: list[str]
    options: dict[str, Any] | None
    ply: int | None
    turn: int | None
    state: Any
    legal: list[Any]
    truncated: bool
    clock: list[int] | None
    time_control: str | None
    result: MatchResult | None
    challenges: list[Challenge]


NO_MATCH: dict[str, Any] = {"players": [], "legal": [], "truncated": False} | dict.fromkeys(
    ["match", "seat", "options", "ply", "turn", "state", "clock", "time_control", "result"]
)


class Position:
    """A state's public form and its legal moves, each worked out once however often asked for."""

    __slots__ = ("_barred", "_game", "_legal", "_listing", "encoded", "state")

    def __init__(self, game: IGame, state: IState, barred: Container[Move]) -> None:
        self._barred = barred
        self.state = state
        self.encoded = Raw(msgspec.json.encode(game.encode_state(state)))
        self._game = game
        self._listing = Lock()
        self._legal: tuple[Any, bool] | None = None

    async def legal(self, threads: Threads) -> tuple[Any, bool]:
        """Return the first `MOST_LEGAL` moves as JSON, and whether there are more."""
        async with self._listing:
            if self._legal is None:
                self._legal = await self._list(threads)
            return self._legal

    async def _list(self, threads: Threads) -> tuple[Raw, bool]:
        moves = islice(filterfalse(self._barred.__contains__, self.state.moves()), MOST_LEGAL + 1)
        first, deadline = [], time.perf_counter() + _LISTING_TIME
        for move in moves:
            first.append(move)
            if time.perf_counter() > deadline:
                return await threads.run(self._encode, first, moves)
        return self._encode(first, moves)

    def _encode(self, first: list[Move], rest: Iterator[Move]) -> tuple[Raw, bool]:
        moves = [self._game.encode_move(move) for move in (*first, *rest)]
        return Raw(msgspec.json.encode(moves[:MOST_LEGAL])), len(moves) > MOST_LEGAL
