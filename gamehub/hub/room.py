"""A match that is loaded. Each request is judged, then stored, then told, and one at a time."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from math import inf
from operator import attrgetter
from typing import Any

from twisted.internet.defer import Deferred
from twisted.logger import Logger

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.moves import advance
from gamehub.foundation.names import printable, scrub
from gamehub.foundation.threads import Threads
from gamehub.hub.absence import Absence, held_by, too_soon
from gamehub.hub.clock import Clock, Timekeeper
from gamehub.hub.events import Ended, Event, Left, Listener, Moved, PlayerChanged, TakenBack, tell
from gamehub.hub.players import Player
from gamehub.hub.progress import MOST_STEPS, Progress
from gamehub.hub.recorder import Recorder
from gamehub.hub.replay import last_state
from gamehub.hub.requests import Change, Judge, Requests, Write
from gamehub.hub.results import conclude, unmoved
from gamehub.hub.spec import MatchSpec
from gamehub.interfaces import JSON, IllegalMove, IState, Move, Outcome
from gamehub.store.records import Departure, Hold, Incident, Match, Status, Step
from gamehub.store.service import StoreFailed

_log = Logger()
_listener_of = attrgetter("listener")
# Free for answering an offer: else a quick client could run a person's clock down with them.
_ANSWER_TIME = 10
_LONGEST_MOVE, _LONGEST_REASON = 80, 200


class Room:
    """Its requests return a Deferred. If that fails with `Refused`, nothing has changed."""

    state: IState
    """The position after the last stored step. There is none before `Started`."""

    def __init__(
        self,
        spec: MatchSpec,
        match: Match,
        players: list[Player],
        recorder: Recorder,
        timekeeper: Timekeeper,
        observers: set[Listener],
        unloaded: Callable[["Room"], None],
    ) -> None:
        self.game, self.terms, self.purpose = spec.game, spec.terms, spec.purpose
        self.match = match
        self.absence = Absence.in_match(spec, players)
        self.seats = players
        """The player through whom each of the match's identities acts."""
        self.steps: list[Step] = []
        self.last: tuple[int, Move, IState] | None = None
        """The latest move made in this room: its seat, itself, and the state before it."""
        self.live = False
        """True from `Started` until the step or the hold that ends it has been stored."""
        self.watchers: set[Listener] = set()
        """Add a listener to watch, and discard it to stop. The match's end discards them all."""
        self.was_unloaded = False
        self.clock: Clock | None = None
        self.requests = Requests(self._retry)
        self._recorder = recorder
        self._timekeeper = timekeeper
        self._observers = observers
        self._unloaded = unloaded
        self._players = list(dict.fromkeys(players))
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
    def abortable(self) -> bool:
        """Whether some seat has yet to move, in a match that its players arranged themselves."""
        return bool(self._unmoved) and self.purpose is None

    @property
    def awaits_first_move(self) -> bool:
        """Whether the match is aborted unless the mover begins soon."""
        return self.live and self._must_start_soon(self.state.turn)

    def seat_of(self, player: Player) -> int:
        """Return the player's seat. A bot may have several: then the one that is to move."""
        if self.live and self.seats[turn := self.state.turn] is player:
            return turn
        return self.seats.index(player)

    def times_left(self) -> list[float] | None:
        """Return each seat's seconds, if the match is live and has a clock."""
        return self.clock.times_left() if self.clock else None

    def against_computer(self, player: Player) -> bool:
        """Whether ``player`` has chosen a match in which all the others are house bots."""
        people = {each for each in self.seats if not each.is_house_bot}
        return people == {player} and self.purpose is None

    def may_take_back(self, player: Player) -> bool:
        return (
            self.live
            and not self.match.rated
            and self.against_computer(player)
            and self.seat_of(player) not in self._unmoved
        )

    def barred_moves(self) -> list[Move]:
        return self._progress.barred_moves(self.state) if self._progress else []

    def claim_wait(self, player: Player) -> float | None:
        """Return the seconds until ``player`` may `claim`, or None if it has nothing to claim."""
        clock = self.clock
        if clock is None or clock.remaining is not None:
            return None
        if (mover := self.seats[self.state.turn]) is player or mover.is_hosted:
            return None
        return max(0.0, self._timekeeper.claim_time - clock.elapsed)

    def begin(self, state: IState, steps: list[Step], hold: Hold | None) -> None:
        self.live = True
        limit = inf if self.absence is Absence.ADJOURN else self._timekeeper.move_timeout
        hosted = {seat for seat, player in enumerate(self.seats) if player.is_hosted}
        self.clock = self._new_clock(limit, hosted)
        if self.match.clock or limit < inf or hosted:
            self._progress, self._most_steps = Progress.of(state, len(self.seats)), MOST_STEPS
        self._set_position(state, steps, hold.spent / 1000 if hold else 0)
        self._earlier_hold = hold
        self._release_leavers()

    def _new_clock(self, limit: float, metered: set[int]) -> Clock:
        time_out = partial(self._submit_unasked, self._judge_time_out)
        return self._timekeeper.new_clock(self.match.clock, limit, time_out, metered)

    def attach(self, player: Player) -> None:
        """After the match, give an identity's seats to its new player if the old one has left."""

        def successor(each: Player) -> Player:
            return player if each.identity == player.identity and not each.present else each

        if not self.live:
            self.seats = list(map(successor, self.seats))
            self._players = list(map(successor, self._players))

    def note_refusal(self, player: Player, refusal: Refused, move: JSON = None) -> None:
        """Keep a seat's last refused move, which is stored when the match stops."""
        if self.live and player in self._players:
            seat, reason = self.seat_of(player), printable(scrub(str(refusal)))[:_LONGEST_REASON]
            new = Incident(self._recorder.now, seat, self.ply, None, _excerpt(move), reason)
            kept = (each for each in self.match.incidents if each.departure or each.seat != seat)
            self.match = replace(self.match, incidents=(*kept, new))

    def explain_time_out(self, seat: int) -> str:
        """Return a sentence to add for a seat whose time ran out after a refused move."""
        if (last := self.match.refused(seat)) and last.ply == self.ply:
            return f" Your last move was refused: {last.reason}"
        return ""

    def tell(self, event: Event) -> None:
        tell(self._listeners(), event)

    def _listeners(self) -> list[Listener]:
        return [*map(_listener_of, self._players), *self.watchers]

    # Requests

    def play(self, player: Player, move: Move, ply: int | None = None) -> Deferred[None]:
        """Make a move. With ``ply`` it must follow so many, and to repeat it changes nothing."""
        return self.requests.submit(self._judge_play, player, move, ply)

    def end_metered_turn(
        self, seat: int, ply: int, spent: float, deed: Move | Departure
    ) -> Deferred[None]:
        """Make a hosted bot's move or departure, unless the match has gone on without it."""

        def judge() -> Change | None:
            if not self.live or (self.state.turn, self.ply) != (seat, ply):
                return None
            self._running_clock.charge(spent)
            if isinstance(deed, Departure):
                return self._departure(seat, deed)
            return self._move(seat, deed)

        return self.requests.submit(judge)

    def resign(self, player: Player) -> Deferred[None]:
        def judge() -> Change:
            return self._departure(self._playing_seat(player), Departure.RESIGNED)

        return self.requests.submit(judge)

    def abort(self, player: Player) -> Deferred[None]:
        """End the match for all its seats, unrated, while it is `abortable`."""

        def judge() -> Change:
            seat = self._playing_seat(player)
            if not self.abortable:
                raise Refused(Reason.ILLEGAL_MOVE, "It is too late to abort; you can resign.")
            return self._departure(seat, Departure.RESIGNED, ends=True)

        return self.requests.submit(judge)

    def claim(self, player: Player) -> Deferred[None]:
        """Claim the win from an opponent who has no time limit, and has not moved for days."""

        def judge() -> Change:
            if self._playing_seat(player) == self.state.turn:
                raise Refused(Reason.NOT_YOUR_TURN, "It is your move.")
            if (wait := self.claim_wait(player)) is None:
                raise Refused(Reason.NOT_YOUR_TURN, "That match ends by its clock.")
            if wait:
                raise too_soon(wait)
            return self._departure(self.state.turn, Departure.TIMEOUT)

        return self.requests.submit(judge)

    def hold(self, player: Player) -> Deferred[None]:
        """Put the match on hold, if the player's leaving would."""

        def judge() -> Change:
            self._playing_seat(player)
            if self.absence is Absence.LOSE:
                raise Refused(Reason.NOT_PLAYING, "That match cannot be put on hold.")
            return self._hold(player)

        return self.requests.submit(judge)

    def take_back(
        self, player: Player, builders: Threads, ply: int | None = None
    ) -> Deferred[None]:
        """Undo the player's last move and the computer's since. ``builders`` replay the rest.

        With ``ply``, to ask twice from one position takes back once.
        """

        def judge() -> Change | None:
            self._playing_seat(player)
            if ply is not None and self.ply < ply:
                return None
            if not self.may_take_back(player):
                raise Refused(Reason.ILLEGAL_MOVE, "You cannot take a move back here.")
            own = [n for n, step in enumerate(self.steps) if self.seats[step.seat] is player]
            kept = self.steps[: own[-1]]

            async def write() -> IState:
                state = await builders.run(last_state, self.game, self.match.options, kept)
                await self._recorder.truncate(self.match, len(kept))
                return state

            def adopt(state: IState) -> None:
                self._set_position(state, kept)
                self.tell(TakenBack(self))

            self._running_clock.pause()
            return Change(lambda: Deferred.fromCoroutine(write()), adopt)

        return self.requests.submit(judge)

    def interrupt(self) -> Deferred[None]:
        """Break the match off for good, with no result."""

        def judge() -> Change:
            if not self.live:
                raise Refused(Reason.NOT_PLAYING, "That match is not running.")
            return self._suspension(self._stopped(resumable=False))

        return self.requests.submit(judge)

    def player_left(self, player: Player) -> None:
        """Act on a player's having left the lobby."""

        def judge() -> Change | None:
            if player not in self._players:
                return None
            if self.absence is Absence.LOSE:
                return self._departure(self.seat_of(player), Departure.LEFT)
            return self._hold(player)

        if self.absence is Absence.AWAIT:
            self.unload()
        else:
            self._submit_unasked(judge)

    def unload(self) -> Deferred[None]:
        """Stop the match through no player's fault. It goes on later, if its clients can return."""
        self.was_unloaded = True
        return self._submit_unasked(lambda: self._suspension(self._stopped(self.match.resumable)))

    def disown(self) -> Deferred[None]:
        """Stop the match because another hub has stored that this one died."""
        return self._submit_unasked(lambda: self._end(self._stopped(self.match.resumable)))

    def settled(self) -> Deferred[None]:
        """Fire once the start, and every request so far, has been told."""
        return self.requests.submit(lambda: None)

    def _submit_unasked(self, judge: Judge, first: bool = False) -> Deferred[None]:
        """Submit what no player has asked for, and so cannot be refused."""
        done = self.requests.submit(lambda: judge() if self.live else None, first=first)
        return done.addErrback(lambda failure: failure.trap(Refused) and None)

    # Judging

    @property
    def _running_clock(self) -> Clock:
        assert self.clock is not None
        return self.clock

    def _playing_seat(self, player: Player) -> int:
        if not self.live or player not in self._players:
            raise Refused(Reason.NOT_PLAYING, "You are not playing in that match.")
        return self.seat_of(player)

    def _judge_play(self, player: Player, move: Move, ply: int | None) -> Change | None:
        if ply is not None and self._was_played(player, move, ply):
            return None
        seat = self._playing_seat(player)
        try:
            return self._move(seat, move)
        except Refused as refusal:
            # A game need not be able to encode a move that it does not allow.
            with suppress(Exception):
                self.note_refusal(player, refusal, self.game.encode_move(move))
            raise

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

    def _judge_time_out(self) -> Change | None:
        # A move that was read before this had its turn was in time.
        if not self._running_clock.run_out:
            return None
        seat, for_fun = self.state.turn, not (self.match.clock or self.match.rated)
        if for_fun and self.absence is Absence.HOLD and not self.seats[seat].is_house_bot:
            return self._hold(self.seats[seat])
        return self._departure(seat, Departure.TIMEOUT, ends=self._must_start_soon(seat))

    # Changes

    def _move(self, seat: int, move: Move, forced: bool = False) -> Change:
        before, progress = self.state, self._progress
        try:
            after = advance(before, seat, move)
            offer = progress is not None and progress.is_offer(before, seat, move)
            if progress and offer and not forced:
                progress.check_offer(before, seat)
            encoded = self.game.encode_move(move)
            ends = after.outcome is not None or len(self.steps) + 1 >= self._most_steps
        except IllegalMove as error:
            raise Refused(Reason.ILLEGAL_MOVE, str(error), error.reason) from None
        except Refused:
            raise
        except Exception:
            return self._rules_failed()
        # Were an offer to earn time, a seat could make one after another and never move.
        earns = seat == before.turn and not (offer and self.match.clock)
        step = Step(seat, encoded, None, *self._running_clock.stop_for(seat, earns))
        moved = Moved(self, seat, move, before, after, forced)
        adopt = partial(self._adopt_move, moved, step, earns, offer)
        return Change(self._write_of(self.match, step, after, ends), adopt)

    def _departure(self, seat: int, why: Departure, ends: bool = False) -> Change:
        before = self.state
        try:
            after = None if ends else before.leave(seat)
            ends = after is None or after.outcome is not None
        except Exception:
            return self._rules_failed()
        step = Step(seat, None, why, *self._running_clock.stop_for(seat, False))
        incident = Incident(self._recorder.now, seat, self.ply, why)
        match = replace(self.match, incidents=(*self.match.incidents, incident))

        def adopt(finished: Match | None) -> None:
            self.match, listeners = match, self._listeners()
            self._departures.append(len(self.steps))
            self._adopt(step, after or before, finished)
            if not finished:
                self._release_leavers()
            tell(listeners, Left(self, seat, why, before))
            if finished:
                self._tell_end()
            elif self.seats[seat].present:
                tell(self._observers, PlayerChanged(self.seats[seat]))

        return Change(self._write_of(match, step, after or before, ends), adopt)

    def _write_of(self, match: Match, step: Step, after: IState, ends: bool) -> Write:
        """Return the write of a step. If that ``ends`` the match, it gives the finished match."""
        recorder, number = self._recorder, len(self.steps)
        if not ends:
            return partial(recorder.append, match.id, number, step)
        finished = conclude(match, [*self.steps, step], after, recorder.now)
        return partial(recorder.finish, finished, number, step)

    def _hold(self, by: Player) -> Change:
        seat, spent = self.seat_of(by), self._running_clock.elapsed
        patience = inf if self.match.clock else self._timekeeper.move_timeout
        hold = held_by(seat, self.state.turn, spent, self._recorder.now, patience)
        # To come back and go again, with no move made, gains no time.
        if self._earlier_hold and self._earlier_hold.awaited == seat:
            hold = hold._replace(since=min(hold.since, self._earlier_hold.since))
        return self._suspension(replace(self.match, status=Status.HELD, hold=hold), by)

    def _suspension(self, match: Match, by: Player | None = None) -> Change:
        self._running_clock.pause()
        return Change(partial(self._recorder.suspend, match), lambda _: self._end(match, by))

    def _rules_failed(self) -> Change:
        """Log the exception that the rules have just raised, and break the match off."""
        _log.failure("the rules of {game} failed in match {id}", game=self.game.name, id=self.id)
        suspension = self._suspension(self._stopped(resumable=False))

        def adopt(stored: None) -> None:
            suspension.adopt(stored)
            raise Refused(Reason.UNAVAILABLE, "The game's rules failed.")

        return Change(suspension.write, adopt)

    def _stopped(self, resumable: bool) -> Match:
        """Return the match as stopped by the hub, which gives the mover its whole turn again."""
        if resumable:
            return replace(self.match, status=Status.HELD, hold=Hold(self._recorder.now))
        return replace(self.match, status=Status.INTERRUPTED, ended=self._recorder.now)

    def _retry(self, write: Write) -> Deferred[Any]:
        """Wait for a store that has failed. If it stays so, stop the match, which nobody loses."""

        async def retry() -> Any:
            try:
                return await self._recorder.retry(write)
            except StoreFailed:
                # Told before it is stored, for a crash would now come to the same.
                self._end(self._stopped(self.match.resumable))
                self._recorder.suspend_later(self.match)
                raise

        return Deferred.fromCoroutine(retry())

    # Adopting

    def _adopt_move(
        self, moved: Moved, step: Step, earns: bool, offer: bool, finished: Match | None
    ) -> None:
        before, after = moved.before, moved.after
        self._adopt(step, after, finished, earns)
        self._recorder.moves += 1
        self.last = (moved.seat, moved.move, before)
        self.tell(moved)
        if finished:
            self._tell_end()
        elif progress := self._progress:
            progress.count(before, after, moved.seat if offer else None)
            if closing := progress.closing_moves(after):
                self._submit_unasked(partial(self._move, after.turn, closing[0], True), True)

    def _adopt(self, step: Step, after: IState, finished: Match | None, earns: bool = True) -> None:
        clock, turn = self._running_clock, self.state.turn
        self.state, self._earlier_hold = after, None
        self.steps.append(step)
        clock.adopt(step)
        if self._unmoved and not step.departure:
            self._unmoved.discard(step.seat)
        if finished:
            self._close(finished)
        elif step.seat == turn or after.turn != turn:
            self._start_turn(0 if earns else _ANSWER_TIME)
        else:
            # What another does out of turn gives the mover no more time.
            clock.resume()

    def _set_position(self, state: IState, steps: list[Step], spent: float = 0) -> None:
        self.state, self.steps, self.last = state, steps, None
        self._unmoved = unmoved(self.match, steps)
        self._departures = [number for number, step in enumerate(steps) if step.departure]
        self._running_clock.set(len(self.seats), steps)
        self._start_turn(spent=spent)

    def _start_turn(self, free: float = 0, spent: float = 0) -> None:
        turn = self.state.turn
        soon = self._unmoved and self._must_start_soon(turn)
        self._running_clock.start(turn, self._timekeeper.first_move if soon else inf, free, spent)

    def _must_start_soon(self, seat: int) -> bool:
        """Whether the match ends unless ``seat`` makes its first move within ``first_move``."""
        casual = not self.match.rated and self.purpose is None
        return seat in self._unmoved and bool(self.match.clock) and casual

    def _release_leavers(self) -> None:
        gone = {self.steps[number].seat for number in self._departures}
        staying = [player for seat, player in enumerate(self.seats) if seat not in gone]
        self._players = list(dict.fromkeys(staying))
        for player in set(self.seats) - set(staying):
            player.vacate(self)

    def _end(self, match: Match, by: Player | None = None) -> None:
        self._close(match)
        self._tell_end(by)

    def _close(self, match: Match) -> None:
        self._running_clock.stop()
        self.match, self.live, self.clock = match, False, None
        self._unloaded(self)

    def _tell_end(self, by: Player | None = None) -> None:
        how = ""
        if outcome := self.outcome:
            who = "a draw" if outcome.winner is None else f"{self.seats[outcome.winner].name} won"
            how = f": {who} ({outcome.reason})"
        if last := self.match.incidents and self.match.refused():
            name = self.match.players[last.seat].name
            how += f"; at ply {last.ply}, the move {last.move} of {name} was refused: {last.reason}"
        _log.info("match {id} {status}{how}", id=self.id, status=self.match.status.value, how=how)
        listeners = [*self._listeners(), *self._observers]
        self.watchers.clear()
        tell(listeners, Ended(self, by))


def _excerpt(move: JSON) -> str:
    """Return the beginning of a move's JSON, which may be of any size and hold a token."""
    pieces = islice(json.JSONEncoder().iterencode(move), _LONGEST_MOVE)
    return "" if move is None else scrub("".join(pieces)[: 10 * _LONGEST_MOVE])[:_LONGEST_MOVE]
