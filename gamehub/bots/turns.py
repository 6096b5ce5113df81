"""One house bot's play in one room."""

import math
import time
from contextlib import suppress
from typing import Any, NamedTuple

from twisted.internet import defer
from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.task import deferLater
from twisted.logger import Logger

from gamehub.bots import worker
from gamehub.bots.levels import strategy_for
from gamehub.bots.pool import Pool, WorkerFailed
from gamehub.bots.timeleft import TimeLeft, budget, longest_wait
from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.interfaces import JSON, IState, Move

RETRY_AFTER = 1.0
_SHORTEST_PAUSE = 0.02
_ATTEMPTS = 3

_log = Logger()


class Brain(NamedTuple):
    """Where a house bot's moves come from: a level, or an engine's command."""

    pool: Pool
    level: str = ""
    command: str = ""

    def request(self, room: Room, left: TimeLeft | None, patience: float) -> JSON:
        """``patience`` is the seconds for which the move will be awaited."""
        if not self.command:
            return worker.request(room.game, room.state, level=self.level)
        moves = [step.move for step in room.steps if step.departure is None]
        task: JSON = {"engine": self.command, "moves": moves, "clock": None}
        # Told of the hub's limit for a move, an engine would take minutes where there is no clock.
        if left and room.match.clock:
            clock = left._replace(seconds=min(left.seconds, patience)) if left.per_move else left
            task |= {"clock": clock, "read": time.monotonic(), "patience": patience}
        return worker.request(room.game, room.state, **task)


class Turns:
    """Whatever the workers do, a move is made before the clock runs out."""

    def __init__(self, room: Room, player: Player, brain: Brain, allowance: float) -> None:
        self._room = room
        self._player = player
        self._brain = brain
        self._allowance = allowance
        self._reactor = brain.pool.reactor
        self._strategy = strategy_for(room.game)
        self._playing = self._stopped = False
        self._awaited: Deferred[Any] | None = None

    def prompt(self) -> None:
        """The room has changed, so a thought about its old position is of no use."""
        if not self._playing:
            Deferred.fromCoroutine(self._play())
        elif self._awaited is not None:
            self._awaited.cancel()

    def stop(self) -> None:
        """Give up a thought or a pause. A move on its way to the store is left to arrive."""
        self._stopped = True
        self.prompt()

    async def _wait(self, awaited: Deferred[Any]) -> Any:
        self._awaited = awaited
        try:
            return await awaited
        finally:
            self._awaited = None

    def _time_left(self) -> TimeLeft | None:
        room, control = self._room, self._room.match.clock
        if room.clock is None or (seconds := room.clock.remaining) is None or control.by_day:
            return None
        return TimeLeft.under(control, seconds) if control else TimeLeft(seconds, per_move=True)

    def _longest_wait(self) -> float:
        if (left := self._time_left()) is None:
            return math.inf
        assert self._room.clock is not None
        free = self._allowance / 2 - self._room.clock.elapsed if self._room.match.clock else 0
        return max(longest_wait(left), free)

    async def _pause(self) -> None:
        seconds = min(RETRY_AFTER, max(_SHORTEST_PAUSE, self._longest_wait() / 4))
        await self._wait(deferLater(self._reactor, seconds))

    async def _play(self) -> None:
        room = self._room
        self._playing = True
        try:
            while not self._stopped and room.live and room.seats[room.state.turn] is self._player:
                with suppress(CancelledError):
                    await self._take_turn(room.state)
        except Exception:
            _log.failure("a bot failed in match {id}", id=room.id)
        self._playing = False

    async def _take_turn(self, state: IState) -> None:
        """Act until the room is past ``state``, by our move or by somebody else's doing."""
        room = self._room
        # Where a match goes on without those who leave, nobody is waiting for its end.
        deserted = len(room.players) < len(set(room.seats))
        resigns = deserted and all(player.is_bot for player in room.players)
        move = None if resigns else await self._choose(state)
        while room.live and room.state is state:
            try:
                await (room.resign(self._player) if move is None else room.play(self._player, move))
            except Refused as refusal:
                if self._stopped:
                    return
                if room.live and room.state is state:
                    if refusal.reason is Reason.ILLEGAL_MOVE:
                        move = next(state.moves())
                    await self._pause()

    async def _choose(self, state: IState) -> Move | None:
        """None resigns."""
        if (move := self._strategy.formality(state)) is not None:
            return move
        room = self._room
        deadline = self._reactor.seconds() + self._longest_wait()
        for _ in range(_ATTEMPTS):
            if (patience := deadline - self._reactor.seconds()) <= 0:
                break
            left = self._time_left()
            answer = self._brain.pool.ask(self._brain.request(room, left, patience), budget(left))
            if patience < math.inf:
                answer.addTimeout(patience, self._reactor)
            try:
                chosen = await self._wait(answer)
                return None if chosen is None else room.game.decode_move(chosen)
            except defer.TimeoutError:
                break
            except WorkerFailed as error:
                _log.warn("a worker failed in match {id}: {error}", id=room.id, error=error)
                await self._pause()
        # A poor move is better than a loss on time, or an opponent who is kept waiting for ever.
        return next(state.moves())
