"""A match by the day, loaded for one request, one page or one turn of a bot."""

from collections.abc import Callable, Container, Coroutine, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import filterfalse, islice, pairwise
from typing import Any, TypeVar

import msgspec
from sqlalchemy import Connection
from twisted.internet.defer import Deferred, fail
from twisted.python.failure import Failure

from gamehub.foundation.names import Identity
from gamehub.foundation.threads import Threads
from gamehub.foundation.timecontrol import NONE
from gamehub.hub import replay
from gamehub.hub.clock import Clock, Timekeeper
from gamehub.hub.events import Ended, tell
from gamehub.hub.players import Player
from gamehub.hub.progress import Progress
from gamehub.hub.recorder import Recorder
from gamehub.hub.requests import Change, Write
from gamehub.hub.results import conclude
from gamehub.hub.room import Room
from gamehub.hub.spec import MatchSpec, Terms
from gamehub.hub.stopwatch import Stopwatch
from gamehub.interfaces import IGame, IState, Move
from gamehub.store import chat, history, matches, turns, uptime
from gamehub.store.records import Departure, Hold, Match, Step
from gamehub.store.service import StoreFailed
from gamehub.store.turns import Turn, View

MOST_LEGAL = 1000
"""A player over HTTP is told of so many moves at most."""

_T = TypeVar("_T")


@dataclass(frozen=True, slots=True)
class Stored:
    """A match by the day as the store has it. It has a ``turn`` until it ends."""

    game: IGame
    match: Match
    steps: list[Step]
    state: IState
    last: tuple[int, Move, IState] | None
    progress: Progress | None
    turn: Turn | None
    now: uptime.Moment
    chat: list[chat.ChatLine]


def load(
    connection: Connection, games: Mapping[str, IGame], match_id: int, date: float
) -> Stored | None:
    """A query. Return None unless that is a match by the day, in one of ``games``."""
    found = history.load(connection, match_id)
    if found is None or not found[0].clock.by_day or found[0].game not in games:
        return None
    match, steps = found
    game, last = games[match.game], None
    states = list(replay.states(game, match.options, steps))
    progress = Progress.of(states[0], len(match.players))
    played = list(zip(steps, pairwise(states), strict=True))
    for step, (before, after) in played if progress else played[-1:]:
        if not step.departure:
            last = step.seat, game.decode_move(step.move), before
            if progress:
                progress.follow(before, after, step.seat, last[1])
    turn, now = turns.load(connection, match_id), uptime.read(connection, date)
    return Stored(
        game, match, steps, states[-1], last, progress, turn, now, chat.of(connection, match_id)
    )


def view_of(
    spec: MatchSpec, steps: Sequence[Step], state: IState, barred: Container[Move] = ()
) -> View:
    """This is no work for the reactor."""
    game, clock = spec.game, spec.terms.clock or NONE
    times = [clock.base] * game.seats(spec.options)
    for step in steps:
        if step.left is not None:
            times[step.seat] = step.left / 1000
    moves = filterfalse(barred.__contains__, state.moves())
    legal = [game.encode_move(move) for move in islice(moves, MOST_LEGAL + 1)]
    return View(
        ply=sum(step.departure is None for step in steps),
        turn=state.turn,
        times=times,
        state=msgspec.Raw(msgspec.json.encode(game.encode_state(state))),
        legal=msgspec.Raw(msgspec.json.encode(legal[:MOST_LEGAL])),
        truncated=len(legal) > MOST_LEGAL,
    )


class _HolidayWatch(Stopwatch):
    """Stands still until the mover's holiday is over. A stall is nothing beside a day."""

    runs_from = 0.0

    def seconds(self) -> float:
        return max(float(self.reactor.seconds()), self.runs_from)

    def acquire(self) -> None:
        pass

    def release(self) -> None:
        pass


class DayRoom(Room):
    """It has no timer, and nobody need close it. Its players are its own, and in no lobby.

    A match may have several such rooms at once, on any hubs. A request to one that has been
    overtaken by another fails with `turns.Outdated`, and that room is then no longer live.
    """

    def __init__(
        self,
        stored: Stored,
        players: list[Player],
        recorder: Recorder,
        timekeeper: Timekeeper,
        builders: Threads,
        write: Callable[..., Deferred[Any]],
    ) -> None:
        """``write`` is as `Store.write`."""
        match = stored.match
        spec = MatchSpec(stored.game, match.options, Terms(match.clock, match.rated), match.purpose)
        super().__init__(spec, match, players, recorder, timekeeper, set(), self._vacate)
        self._spec = spec
        self.chat = stored.chat
        self.turn, self.now = stored.turn, stored.now
        self._builders = builders
        self._write = write
        self._watch = _HolidayWatch(timekeeper.reactor)
        self.state, self.steps = stored.state, stored.steps
        self._departures = [n for n, step in enumerate(stored.steps) if step.departure]
        if turn := stored.turn:
            for player in self.players:
                player.rooms += (self,)
            self._follow(turn, stored.now)
            spent = turn.view.times[turn.view.turn] - turn.remaining(stored.now)
            self.begin(stored.state, stored.steps, Hold(0, None, max(0, round(spent * 1000))))
        self.last, self._progress = stored.last, stored.progress
        self.requests.start()

    @property
    def holiday(self) -> float:
        """The seconds for which the mover's clock will yet stand still."""
        return max(0.0, self._watch.runs_from - float(self._watch.reactor.seconds()))

    def is_as(self, other: "DayRoom") -> bool:
        """Tell whether two rooms of a match have it at the same point."""
        same_turn = self.turn and other.turn and self.turn.revision == other.turn.revision
        return bool(self.live and same_turn) or self.match.ended is not None

    def player_of(self, identity: Identity) -> Player | None:
        return next((each for each in self.seats if each.identity == identity), None)

    def may_take_back(self, player: Player) -> bool:
        return False

    def time_out(self) -> Deferred[None]:
        """Act on the stored deadline. If a bot has missed it, the hub is at fault."""
        if self.seats[seat := self.state.turn].is_bot:
            return self.interrupt()
        unbegun = seat in self._unmoved and self.purpose is None
        return self.requests.submit(self._departure, seat, Departure.TIMEOUT, unbegun)

    def unload(self) -> Deferred[None]:
        """Let the room's players go. The match goes on in the store."""
        return self.requests.submit(self._let_go)

    def _let_go(self) -> None:
        if self.live:
            self._close(self.match)
            tell([each.listener for each in self.players], Ended(self))

    def _vacate(self, room: Room) -> None:
        for player in self.players:
            player.vacate(self)

    def _new_clock(self, limit: float, metered: set[int]) -> Clock:
        return Clock(self._watch, self.match.clock, 0, limit, None, metered)

    def _must_start_soon(self, seat: int) -> bool:
        return False

    def _follow(self, turn: Turn, now: uptime.Moment) -> None:
        self.turn, self.now = turn, now
        self._watch.runs_from = self._watch.reactor.seconds() + turn.runs_from - now.uptime

    def _write_of(self, match: Match, step: Step, after: IState, ends: bool) -> Write:
        steps, before, date = [*self.steps, step], self.turn, self._recorder.now
        progress, number = copy(self._progress), len(self.steps)
        if progress and not step.departure:
            progress.follow(self.state, after, step.seat, self.game.decode_move(step.move))

        async def write() -> Match | None:
            if ends:
                last, hooks = matches.step_row(match.id, number, step), self._recorder.webhooks
                ended = conclude(match, steps, after, date)
                finished: Match = await self._write(turns.finish, ended, before, last, hooks)
                return finished
            barred = progress.barred_moves(after) if progress else ()
            view = await self._builders.run(view_of, self._spec, steps, after, barred)
            self._follow(*await self._write(turns.advance, match, before, number, step, view, date))
            return None

        return lambda: self._storing(write())

    def _suspension(self, match: Match, by: Player | None = None) -> Change:
        async def write() -> None:
            await self._write(turns.stop, match, self.turn)

        return Change(lambda: self._storing(write()), lambda _: self._end(match))

    def _storing(self, write: Coroutine[Any, Any, _T]) -> Deferred[_T]:
        def failed(failure: Failure) -> Failure:
            if failure.check(StoreFailed):
                self._running_clock.resume()
            else:
                self._let_go()
            return failure

        return Deferred.fromCoroutine(write).addErrback(failed)

    def _retry(self, write: Write) -> Deferred[Any]:
        """A player who has days can try again, and the time of an outage is given back."""
        return fail(StoreFailed())
