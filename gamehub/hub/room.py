"""A live match. Each change is judged, then stored, then told, and one at a time."""

from __future__ import annotations

from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar

from twisted.internet.defer import Deferred
from twisted.logger import Logger

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.lock import Lock
from gamehub.foundation.timing import wall_time
from gamehub.hub.claims import too_soon
from gamehub.hub.clock import Clock
from gamehub.hub.events import Ended, Event, Left, Listener, Moved, PlayerChanged, TakenBack, tell
from gamehub.hub.players import Ability, Player
from gamehub.hub.progress import MOST_STEPS, Progress
from gamehub.hub.replay import advance, last_state
from gamehub.hub.results import conclude, unmoved
from gamehub.hub.table import Table
from gamehub.interfaces import IllegalMove, IState, Move, Outcome
from gamehub.store import matches
from gamehub.store.records import Departure, Hold, Match, Status, Step
from gamehub.store.service import StoreFailed

if TYPE_CHECKING:
    from gamehub.hub.rooms import Rooms

_log = Logger()
_T = TypeVar("_T")
_listener_of = attrgetter("listener")
# Free for answering an offer: else a quick client could run a person's clock down with them.
_ANSWER_TIME = 10


class Room:
    state: IState
    """The position after the last stored step. There is none before `Started`."""

    def __init__(self, rooms: Rooms, table: Table, match: Match, observers: set[Listener]) -> None:
        self.game = table.game
        self.terms = table.terms
        self.tournament = table.tournament
        self.match = match
        self.seats = table.players
        self.steps: list[Step] = []
        self.last: tuple[int, Move, IState] | None = None
        """The latest move made in this room: its seat, itself, and the state before it."""
        self.live = False
        """True from `Started` until the step or the hold that ends it has been stored."""
        self.watchers: set[Listener] = set()
        """Add a listener to watch, and discard it to stop."""
        self.clock: Clock | None = None
        self.lock = Lock()
        self._rooms = rooms
        self._observers = observers
        self._players = list(dict.fromkeys(self.seats))
        self._unmoved: set[int] = set()
        self._departures: list[int] = []
        """The numbers of the steps that are no moves."""
        self._progress: Progress | None = None
        self._most_steps = inf
        self._earlier_hold: Hold | None = None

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

    @property
    def ply(self) -> int:
        """The number of moves so far."""
        return len(self.steps) - len(self._departures)

    @property
    def adjournable(self) -> bool:
        return self.game.adjournable and self.tournament is None

    @property
    def abortable(self) -> bool:
        """Whether some seat has yet to move, so that an end now would be unrated."""
        return bool(self._unmoved)

    def seat_of(self, player: Player) -> int:
        """Return the player's seat. A house bot may have several: then the one that is to move."""
        if self.live and self.seats[turn := self.state.turn] is player:
            return turn
        return self.seats.index(player)

    def times_left(self) -> list[float] | None:
        """Return each seat's seconds, if the match is live and has a clock."""
        return self.clock.times_left() if self.clock else None

    def against_computer(self, player: Player) -> bool:
        """Whether ``player`` is the only one here who is no house bot, outside a tournament."""
        people = {each for each in self.seats if not each.is_house_bot}
        return people == {player} and self.tournament is None

    def may_take_back(self, player: Player) -> bool:
        return (
            self.live
            and not self.match.rated
            and self.against_computer(player)
            and self.seat_of(player) not in self._unmoved
        )

    def barred_moves(self) -> list[Move]:
        """Return the legal moves that the mover may not make, for it has used up its offers."""
        state, progress = self.state, self._progress
        if progress is None or progress.may_offer(state, state.turn):
            return []
        return [move for move in state.moves() if progress.is_offer(state, state.turn, move)]

    def claim_wait(self, player: Player) -> float | None:
        """Return the seconds until ``player`` may `claim`, or None if it has nothing to claim."""
        clock = self.clock
        if clock is None or clock.remaining is not None or self.seats[self.state.turn] is player:
            return None
        return max(0.0, self._rooms.claim_time - clock.elapsed)

    def begin(self, state: IState, steps: list[Step], hold: Hold | None = None) -> None:
        rooms, self.live = self._rooms, True
        limit = inf if self.adjournable else rooms.move_timeout
        self.clock = Clock(
            rooms.stopwatch, self.match.clock, rooms.clocks.allowance, limit, self._time_out
        )
        if self.match.clock or limit < inf:
            self._progress, self._most_steps = Progress.of(state, len(self.seats)), MOST_STEPS
        self._set_position(state, steps, hold.spent / 1000 if hold else 0)
        self._earlier_hold = hold
        self._release_leavers()

    def _set_position(self, state: IState, steps: list[Step], spent: float = 0) -> None:
        assert self.clock is not None
        self.state, self.steps, self.last = state, steps, None
        self._unmoved = unmoved(self.match, steps)
        self._departures = [number for number, step in enumerate(steps) if step.departure]
        self.clock.set(len(self.seats), steps)
        self._start_turn(spent=spent)

    def _start_turn(self, free: float = 0, spent: float = 0) -> None:
        assert self.clock is not None
        turn = self.state.turn
        most = self._rooms.clocks.first_move if self._is_hurried(turn) else inf
        self.clock.start(turn, most, free, spent)

    def _is_hurried(self, seat: int) -> bool:
        """Whether the match ends unless ``seat`` makes its first move soon."""
        return (
            seat in self._unmoved
            and bool(self.match.clock)
            and not self.match.rated
            and self.tournament is None
        )

    def tell(self, event: Event) -> None:
        tell(self._listeners(), event)

    def announce(self, event: Event) -> None:
        """Tell the lobby's observers too."""
        tell([*self._listeners(), *self._observers], event)

    def _listeners(self) -> list[Listener]:
        return [*map(_listener_of, self._players), *self.watchers]

    async def play(self, player: Player, move: Move, ply: int | None = None) -> None:
        """Make a move, or raise `Refused` and leave everything as it was.

        With ``ply`` it must follow that many moves, and to repeat it changes nothing.
        """
        async with self.lock:
            if ply is not None and self._was_played(player, move, ply):
                return
            self._check_playing(player)
            try:
                await self._move(self.seat_of(player), move)
                if self._progress and self.live:
                    for closing in self._progress.closing_moves(self.state):
                        await self._move(self.state.turn, closing, forced=True)
            except IllegalMove as error:
                raise Refused(Reason.ILLEGAL_MOVE, str(error), error.reason) from None
            except Refused:
                raise
            except Exception:
                await self._break_off()
                raise Refused(Reason.UNAVAILABLE, "The game's rules failed.") from None

    async def _move(self, seat: int, move: Move, forced: bool = False) -> None:
        before, progress = self.state, self._progress
        after = advance(before, seat, move)
        offer = progress is not None and progress.is_offer(before, seat, move)
        if progress and offer and not forced:
            progress.check_offer(before, seat)
        # Were an offer to earn time, a seat could make one after another and never move.
        earns = seat == before.turn and not (offer and self.match.clock)
        step = Step(seat, self.game.encode_move(move), None, *self._reading(seat, earns))
        ends = after.outcome is not None or len(self.steps) + 1 >= self._most_steps
        await self._commit(step, after, ends, earns)
        if progress and offer:
            progress.count_offer(before, seat)
        elif progress:
            progress.count_move(before, after)
        self._rooms.moves += 1
        self.last = (seat, move, before)
        self.tell(Moved(self, seat, move, before, after, forced))
        if not self.live:
            self._tell_end()

    def _was_played(self, player: Player, move: Move, ply: int) -> bool:
        """Tell a repeat from the next move, and refuse what is neither."""
        if ply == self.ply:
            return False
        if 0 <= ply < self.ply:
            for number in self._departures:
                ply += number <= ply
            made = self.steps[ply]
            if self.seats[made.seat] is player and self.game.decode_move(made.move) == move:
                return True
        raise Refused(Reason.NOT_YOUR_TURN, f"The match is at ply {self.ply}.", "ply")

    async def resign(self, player: Player) -> None:
        """Give the match up, or raise `Refused`."""
        async with self.lock:
            self._check_playing(player)
            await self._depart(self.seat_of(player), Departure.RESIGNED)

    async def claim(self, player: Player) -> None:
        """Have a mover lose who has had no limit and has been silent for days; or `Refused`."""
        async with self.lock:
            self._check_playing(player)
            if (wait := self.claim_wait(player)) is None:
                why = "It is your move." if self.seats[self.state.turn] is player else None
                raise Refused(Reason.NOT_YOUR_TURN, why or "That match ends by its clock.")
            if wait:
                raise too_soon(wait)
            await self._depart(self.state.turn, Departure.TIMEOUT)

    async def hold(self, player: Player) -> None:
        """Put on hold a match that is adjournable or against the computer, or raise `Refused`."""
        async with self.lock:
            self._check_playing(player)
            if not (self.adjournable or self.against_computer(player)):
                raise Refused(Reason.NOT_PLAYING, "That match cannot be put on hold.")
            await self._hold(player)

    async def take_back(self, player: Player) -> None:
        """Undo the player's last move and the computer's since, or raise `Refused`."""
        async with self.lock:
            self._check_playing(player)
            if not self.may_take_back(player):
                raise Refused(Reason.ILLEGAL_MOVE, "You cannot take a move back here.")
            assert self.clock is not None
            own = [n for n, step in enumerate(self.steps) if self.seats[step.seat] is player]
            kept, rooms = self.steps[: own[-1]], self._rooms
            self.clock.pause()
            try:
                state = await rooms.builders.run(last_state, self.game, self.match.options, kept)
                await rooms.store.write(matches.truncate, self.id, len(kept))
            finally:
                self.clock.resume()
            self._set_position(state, kept)
            self.tell(TakenBack(self))

    async def interrupt(self) -> None:
        """Break the match off with no result, or raise `Refused`."""
        async with self.lock:
            if not self.live:
                raise Refused(Reason.NOT_PLAYING, "That match is not running.")
            await self._suspend(self._suspended(Status.INTERRUPTED))

    def player_left(self, player: Player) -> None:
        """Act on a player's having left the lobby."""

        async def act() -> None:
            if self.adjournable or self._waits_for(player):
                await self._hold(player)
            elif player in self._players:
                await self._depart(self.seat_of(player), Departure.LEFT)

        self._enqueue(act)

    def _waits_for(self, player: Player) -> bool:
        return Ability.ADJOURN in player.abilities and self.against_computer(player)

    async def shut(self) -> None:
        """End the room because the hub is stopping."""
        async with self.lock:
            if self.live:
                # If this is not stored, the next start comes to the same status.
                with suppress(StoreFailed):
                    await self._suspend(self._cut_off())

    async def disown(self) -> None:
        """End the room because another hub has stored that this one died."""
        async with self.lock:
            if self.live:
                self._end_unstored(self._cut_off())

    def _cut_off(self) -> Match:
        return self._suspended(Status.HELD if self.match.resumable else Status.INTERRUPTED)

    def _check_playing(self, player: Player) -> None:
        if not self.live or player not in self._players:
            raise Refused(Reason.NOT_PLAYING, "You are not playing in that match.")

    def _time_out(self) -> None:
        async def act() -> None:
            # A move that was read before this had its turn was in time.
            if not (self.clock and self.clock.run_out):
                return
            seat = self.state.turn
            if not (self.match.clock or self.match.rated) and self._waits_for(self.seats[seat]):
                await self._hold(self.seats[seat])
            else:
                await self._depart(seat, Departure.TIMEOUT, ends=self._is_hurried(seat))

        self._enqueue(act)

    async def _break_off(self) -> None:
        """End the match over the exception that its rules have just raised."""
        _log.failure("the rules of {game} failed in match {id}", game=self.game.name, id=self.id)
        await self._suspend(self._suspended(Status.INTERRUPTED))

    def _end_unstored(self, match: Match) -> None:
        self.match = match
        self._close()
        self._tell_end()

    def _enqueue(self, act: Callable[[], Awaitable[None]]) -> None:
        """Do in its turn what nobody has asked for, and so cannot be refused."""

        async def run() -> None:
            async with self.lock:
                if self.live:
                    with suppress(StoreFailed):
                        await act()

        Deferred.fromCoroutine(run())

    async def _write_again(self, write: Callable[[], Awaitable[_T]]) -> _T:
        """Wait for a store that has failed. If it stays so, stop the match, which nobody loses."""
        rooms = self._rooms
        try:
            return await rooms.store.retry(write, rooms.reactor.seconds() + rooms.patience)
        except StoreFailed:
            # Told before it is stored, for a crash would now come to the same.
            self._end_unstored(self._cut_off())
            rooms.record_stop(self.match)
            raise

    async def _depart(self, seat: int, why: Departure, ends: bool = False) -> None:
        before = self.state
        try:
            after = None if ends else before.leave(seat)
            step = Step(seat, None, why, *self._reading(seat, False))
            await self._commit(step, after or before, after is None or after.outcome is not None)
        except Refused:
            raise
        except Exception:
            await self._break_off()
            return
        listeners = self._listeners()
        if self.live:
            self._release_leavers()
        tell(listeners, Left(self, seat, why, before))
        if not self.live:
            self._tell_end()
        elif self.seats[seat].present:
            tell(self._observers, PlayerChanged(self.seats[seat]))

    def _release_leavers(self) -> None:
        gone = {step.seat for step in self.steps if step.departure}
        staying = [player for seat, player in enumerate(self.seats) if seat not in gone]
        self._players = list(dict.fromkeys(staying))
        for player in set(self.seats) - set(staying):
            player.vacate(self)

    def _reading(self, seat: int, earns: bool) -> tuple[int, int | None]:
        """Stop the clock while a step is stored, and return that step's times."""
        assert self.clock is not None
        self.clock.pause()
        return self.clock.reading(seat, earns)

    async def _commit(self, step: Step, after: IState, ends: bool, earns: bool = True) -> None:
        """Store a step, with the result if it ``ends`` the match, and only then adopt it."""
        rooms, clock, turn = self._rooms, self.clock, self.state.turn
        assert clock is not None
        write: Callable[[], Deferred[Any]]
        if ends:
            ended = conclude(self.match, [*self.steps, step], after, wall_time(rooms.reactor))
            row = matches.step_row(self.id, len(self.steps), step)
            ending = matches.Ending(ended, row, rooms.webhooks)
            write = partial(rooms.store.write_in_bulk, matches.finish_all, ending, urgent=True)
        else:
            write = partial(rooms.store.append, self.match.id, len(self.steps), step)
        try:
            stored: Any = await write()
        except StoreFailed:
            stored = await self._write_again(write)
        self.state, self._earlier_hold = after, None
        self.steps.append(step)
        clock.adopt(step)
        if step.departure:
            self._departures.append(len(self.steps) - 1)
        else:
            self._unmoved.discard(step.seat)
        if ends:
            self.match = stored
            self._close()
        elif step.seat == turn or after.turn != turn:
            self._start_turn(0 if earns else _ANSWER_TIME)
        else:
            # What another does out of turn gives the mover no more time.
            clock.resume()

    async def _hold(self, by: Player) -> None:
        assert self.clock is not None
        self.clock.pause()
        now, spent = wall_time(self._rooms.reactor), self.clock.elapsed
        seat = self.seat_of(by)
        if seat == self.state.turn:
            hold = Hold(now - spent, seat, round(spent * 1000))
        else:
            # Nobody is blamed for not sitting out a long silence.
            silent = spent >= self._rooms.move_timeout and not self.match.clock
            hold = Hold(now, None if silent else seat, round(spent * 1000))
        # To come back and go again, with no move made, gains no time.
        if self._earlier_hold and self._earlier_hold.awaited == seat:
            hold = hold._replace(since=min(hold.since, self._earlier_hold.since))
        await self._suspend(replace(self.match, status=Status.HELD, hold=hold), by)

    def _suspended(self, status: Status) -> Match:
        """Return the match as stopped by the hub, which gives the mover its whole turn again."""
        now = wall_time(self._rooms.reactor)
        if status is Status.HELD:
            return replace(self.match, status=status, hold=Hold(now))
        return replace(self.match, status=status, ended=now)

    async def _suspend(self, match: Match, by: Player | None = None) -> None:
        assert self.clock is not None
        self.clock.pause()
        write = partial(self._rooms.store.write, matches.suspend, match)
        try:
            await write()
        except StoreFailed:
            await self._write_again(write)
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
