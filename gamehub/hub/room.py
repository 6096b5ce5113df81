"""A live match. Each change is judged, then stored, then told, and one at a time."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter
from typing import TYPE_CHECKING

from twisted.internet.defer import Deferred
from twisted.logger import Logger

from gamehub.errors import Reason, Refused
from gamehub.hub.clock import MoveClock
from gamehub.hub.events import Ended, Event, Left, Listener, Moved, tell
from gamehub.hub.lock import Lock
from gamehub.hub.players import Player
from gamehub.hub.replay import advance
from gamehub.interfaces import IGame, IllegalMove, IState, Move, Outcome
from gamehub.store import matches
from gamehub.store.records import Departure, Match, Result, Status, Step
from gamehub.store.service import StoreFailed
from gamehub.timing import wall_time

if TYPE_CHECKING:
    from gamehub.hub.rooms import Rooms

_log = Logger()
_listener_of = attrgetter("listener")


class Room:
    state: IState
    """The position after the last stored step. There is none before `Started`."""

    def __init__(
        self,
        rooms: Rooms,
        game: IGame,
        match: Match,
        seats: list[Player],
        observers: set[Listener],
    ) -> None:
        self.game = game
        self.match = match
        self.seats = seats
        self.steps: list[Step] = []
        self.last: tuple[int, Move, IState] | None = None
        """The latest move made in this room: its seat, itself, and the state before it."""
        self.live = False
        """True from `Started` until the step or the hold that ends it has been stored."""
        self.watchers: set[Listener] = set()
        """Add a listener to watch, and discard it to stop."""
        self.clock: MoveClock | None = None
        self.lock = Lock()
        self._rooms = rooms
        self._observers = observers
        self._players = list(dict.fromkeys(seats))
        self._pending: list[Callable[[], Awaitable[None]]] = []
        self._stalled = False

    def __repr__(self) -> str:
        return f"<Room {self.id}>"

    @property
    def id(self) -> int:
        return self.match.id

    @property
    def outcome(self) -> Outcome | None:
        """How the match finished, by play or by forfeit; None if it has not."""
        return self.match.result.outcome if self.match.result else None

    @property
    def players(self) -> list[Player]:
        """Those who have not left the match, once each."""
        return list(self._players)

    def seat_of(self, player: Player) -> int:
        """Return the player's seat. A house bot may have several: then the one that is to move."""
        if self.live and self.seats[turn := self.state.turn] is player:
            return turn
        return self.seats.index(player)

    def begin(self, state: IState, steps: list[Step]) -> None:
        self.state, self.steps, self.live = state, steps, True
        self._release_leavers()
        if not self.game.adjournable:
            self.clock = MoveClock(self._rooms.reactor, self._rooms.move_timeout, self._time_out)
            self.clock.restart()

    def tell(self, event: Event) -> None:
        tell(self._listeners(), event)

    def announce(self, event: Event) -> None:
        """Tell the lobby's observers too."""
        tell([*self._listeners(), *self._observers], event)

    def _listeners(self) -> list[Listener]:
        return [*map(_listener_of, self._players), *self.watchers]

    async def play(self, player: Player, move: Move) -> None:
        """Make a move, or raise `Refused` and leave everything as it was."""
        async with self.lock:
            self._check_playing(player)
            before = self.state
            try:
                seat = self.seat_of(player)
                after = advance(before, seat, move)
                await self._commit(Step(seat, self.game.encode_move(move)), after, after.outcome)
            except IllegalMove as error:
                raise Refused(Reason.ILLEGAL_MOVE, str(error), error.reason) from None
            except Refused:
                raise
            except Exception:
                self._break_off()
                raise Refused(Reason.UNAVAILABLE, "The game's rules failed.") from None
            self._rooms.moves += 1
            self.last = (seat, move, before)
            self.tell(Moved(self, seat, move, before, after))
            if not self.live:
                self._tell_end()

    async def resign(self, player: Player) -> None:
        """Give the match up, or raise `Refused`."""
        async with self.lock:
            self._check_playing(player)
            await self._depart(player, Departure.RESIGNED)

    async def hold(self, player: Player) -> None:
        """Put an adjournable match on hold, or raise `Refused`."""
        async with self.lock:
            self._check_playing(player)
            await self._suspend(Status.HELD, player)

    def player_left(self, player: Player) -> None:
        """Act on a player's having left the lobby."""

        async def act() -> None:
            if self.game.adjournable:
                await self._suspend(Status.HELD, player)
            elif player in self._players:
                await self._depart(player, Departure.LEFT)

        self._enqueue(act)

    async def shut(self) -> None:
        """End the room because the hub is stopping."""
        async with self.lock:
            if self.live:
                # If this is not stored, the next start comes to the same status.
                with suppress(StoreFailed):
                    await self._suspend(self._cut_off_status)
                if self.live:
                    self._close()

    async def disown(self) -> None:
        """End the room because another hub has stored that this one died."""
        async with self.lock:
            if self.live:
                self.match = self._suspended(self._cut_off_status)
                self._close()
                self._tell_end()

    @property
    def _cut_off_status(self) -> Status:
        return Status.HELD if self.match.resumable else Status.INTERRUPTED

    def _check_playing(self, player: Player) -> None:
        if not self.live or player not in self._players:
            raise Refused(Reason.NOT_PLAYING, "You are not playing in that match.")
        if self._stalled:
            raise StoreFailed

    def _time_out(self) -> None:
        async def act() -> None:
            # A move that was on its way to the store as the time ran out was in time.
            if self.clock and not self.clock.remaining:
                await self._depart(self.seats[self.state.turn], Departure.TIMEOUT)

        self._enqueue(act)

    def _break_off(self) -> None:
        """End the match over the exception that its rules have just raised."""
        _log.failure("the rules of {game} failed in match {id}", game=self.game.name, id=self.id)
        self._stalled = True
        self._enqueue(lambda: self._suspend(Status.INTERRUPTED))

    def _enqueue(self, act: Callable[[], Awaitable[None]]) -> None:
        """Do what cannot be refused, as soon as the store allows. Nothing later overtakes it."""
        self._pending.append(act)
        Deferred.fromCoroutine(self._run_oldest_pending())

    async def _run_oldest_pending(self) -> None:
        async with self.lock:
            act = self._pending.pop(0)
            try:
                if self.live:
                    await act()
            except StoreFailed:
                self._pending.insert(0, act)
                self._stalled = True
                self._rooms.retry(lambda: Deferred.fromCoroutine(self._run_oldest_pending()))
            else:
                self._stalled &= bool(self._pending)

    async def _depart(self, player: Player, why: Departure) -> None:
        before = self.state
        try:
            seat = self.seat_of(player)
            after = before.leave(seat)
            outcome = Outcome((0,) * len(self.seats), why.value) if after is None else after.outcome
            await self._commit(Step(seat, None, why), after or before, outcome)
        except Refused:
            raise
        except Exception:
            self._break_off()
            return
        listeners = self._listeners()
        if self.live:
            self._release_leavers()
        tell(listeners, Left(self, seat, why, before))
        if not self.live:
            self._tell_end()

    def _release_leavers(self) -> None:
        gone = {step.seat for step in self.steps if step.departure}
        staying = [player for seat, player in enumerate(self.seats) if seat not in gone]
        self._players = list(dict.fromkeys(staying))
        for player in set(self.seats) - set(staying):
            player.vacate(self)

    async def _commit(self, step: Step, after: IState, outcome: Outcome | None) -> None:
        """Store a step, with the result if it is the last, and only then adopt it."""
        store, number = self._rooms.store, len(self.steps)
        try:
            if outcome is None:
                await store.append(self.match.id, number, step)
            else:
                outcome = _leavers_last(outcome, [*self.steps, step])
                result, now = Result(outcome, tuple(after.scores)), wall_time(self._rooms.reactor)
                ended = replace(self.match, status=Status.FINISHED, result=result, ended=now)
                row = matches.step_row(self.id, number, step)
                self.match = await store.write(matches.finish, ended, row, self._rooms.webhooks)
        except StoreFailed:
            # The hub's trouble must not cost the mover the match.
            if self.clock and not step.departure:
                self.clock.restart()
            raise
        # Somebody else's departure gives the mover no more time.
        if self.clock and (not step.departure or step.seat == self.state.turn):
            self.clock.restart()
        self.state = after
        self.steps.append(step)
        if outcome is not None:
            self._close()

    def _suspended(self, status: Status) -> Match:
        ended = None if status is Status.HELD else wall_time(self._rooms.reactor)
        return replace(self.match, status=status, ended=ended)

    async def _suspend(self, status: Status, by: Player | None = None) -> None:
        match = self._suspended(status)
        await self._rooms.store.write(matches.suspend, match)
        self.match = match
        self._close()
        self._tell_end(by)

    def _close(self) -> None:
        self.live = False
        if self.clock:
            self.clock.stop()
            self.clock = None
        self._rooms.discard(self)

    def _tell_end(self, by: Player | None = None) -> None:
        how = ""
        if outcome := self.outcome:
            who = "a draw" if outcome.winner is None else f"{self.seats[outcome.winner].name} won"
            how = f": {who} ({outcome.reason})"
        _log.info("match {id} {status}{how}", id=self.id, status=self.match.status.value, how=how)
        self.announce(Ended(self, by))
        self.watchers.clear()


def _leavers_last(outcome: Outcome, steps: list[Step]) -> Outcome:
    """Whatever the rules say, put those who gave up behind the rest, and the first to go last."""
    merits = [-rank for rank in outcome.ranks]
    for step in reversed(steps):
        if step.departure:
            merits[step.seat] = min(merits) - 1
    return Outcome.by_score(merits, outcome.reason)
