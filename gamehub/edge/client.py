"""What the clients of all protocols share: a plan, the match in hand, thinking and stopping.

A client needs no command line, and many can share a reactor::

    client = SomeClient(reactor, Plan("Ann", matches=3), choose)
    results = await client.run(endpoint)
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from random import randrange
from typing import Any, ClassVar

from twisted.internet.defer import Deferred, maybeDeferred
from twisted.internet.endpoints import connectProtocol
from twisted.internet.error import ConnectionClosed
from twisted.internet.interfaces import IReactorTime, IStreamClientEndpoint
from twisted.internet.protocol import Protocol
from twisted.python.failure import Failure

from gamehub.edge.failures import describe
from gamehub.edge.framing import ProtocolError
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import bot_key, scrub
from gamehub.foundation.timecontrol import TimeControl
from gamehub.foundation.timing import Backoff, Timer
from gamehub.interfaces import IGame, IllegalMove, Move, Options, Outcome

Choose = Callable[[Any], Any]
"""From a state to a legal move or None, which resigns.

It may return a Deferred, which is cancelled if no move is wanted any more.
"""

LOGIN_TIME = 30
CHALLENGE_TIME = 30
"""Seconds for which a challenge is repeated. Its target may have been started a little later."""

OUT_OF_TIME = "You took too long over your move."
"""A hub's words as it hangs up on a player who has lost on time."""

_RESEND_DELAY = 2
_MOST_REFUSALS = 3
_TOKEN_REFUSED = "the token is wrong, or is in use; one that can hand in bots needs --server URL"
_CLOCK_IN_WORDS = re.compile(
    r"(\d{1,6}(?:\.\d+)?) (minute|second)s? "
    r"(?:(for each move)|each(?:, and (\d{1,6}(?:\.\d+)?) seconds? more)?)"
)


class ClientError(SetupError):
    """A client cannot carry out its plan."""


class Unreachable(ClientError):
    """No connection could be made."""


class HungUp(ClientError):
    """The client has left as a match ended. A new client can play the rest of its plan."""


@dataclass(frozen=True, slots=True)
class Plan:
    """What a client is to do."""

    name: str | None = None
    matches: int = 1
    against: str | None = None
    password: str | None = field(default=None, repr=False)
    channel: str | None = None
    token: str | None = field(default=None, repr=False)
    clock: TimeControl | None = None
    """The one to ask for or, where the protocol cannot ask, to assume."""
    timed: bool = False
    """Whether to ask for a protocol's chat, in which a hub says what the clock is."""


@dataclass(slots=True)
class Match:
    """A match as one of its players knows it."""

    state: Any
    seat: int
    names: Sequence[str]
    moves: list[Move] = field(default_factory=list)
    movers: list[int] = field(default_factory=list)
    options: Options | None = None
    """None where the protocol does not tell them."""

    @property
    def opponent(self) -> str:
        others = (name for seat, name in enumerate(self.names) if seat != self.seat)
        return ", ".join(dict.fromkeys(others))

    def rival_score(self, scores: Sequence[int]) -> int:
        """Return the best of the other seats' scores."""
        return max((score for seat, score in enumerate(scores) if seat != self.seat), default=0)


class Verdict(StrEnum):
    WON = "won"
    LOST = "lost"
    DRAWN = "drawn"
    ABORTED = "aborted"


class Ending(StrEnum):
    """How a match ended before its rules had ended it."""

    FORFEIT = "by forfeit"
    TIME = "on time"
    RESIGNATION = "by resignation"
    UNTOLD = "by forfeit or on time"


@dataclass(frozen=True, slots=True)
class Result:
    match: Match
    verdict: Verdict
    scores: tuple[int, ...]
    early: bool
    """Whether somebody left or resigned before the rules had ended the match."""

    ending: Ending = Ending.FORFEIT
    """It applies only to a match that was ``early``."""

    @property
    def ranks(self) -> tuple[int, ...] | None:
        """Each seat's. Of a match that was not played out, only the client's own is sure."""
        if (outcome := self.match.state.outcome) and not self.early:
            return tuple(outcome.ranks)
        lead = {Verdict.WON: 1, Verdict.DRAWN: 0, Verdict.LOST: -1}.get(self.verdict)
        merits = [(lead or 0) * (seat == self.match.seat) for seat in range(len(self.match.names))]
        return None if lead is None else Outcome.by_score(merits).ranks


class Observer:
    """Hears what a client does. Text may be a server's or an opponent's, and is not cleaned."""

    def began(self, match: Match) -> None:
        """A match has started, or goes on from a position that the server has sent."""

    def moved(self, match: Match, seat: int, move: Move) -> None:
        """``match.state`` is the position after the move, which is None if it was not told."""

    def ended(self, result: Result) -> None:
        pass

    def note(self, text: str) -> None:
        pass


class Client(ABC):
    """Plays two-player matches. A subclass translates its protocol into the calls below."""

    game: IGame
    port: ClassVar[int]
    """Where a hub listens unless it is told otherwise."""

    section: ClassVar[str] = ""
    """The section of a hub's configuration that says where, if it is not the game's own."""
    has_challenges: ClassVar[bool] = False
    has_accounts: ClassVar[bool] = False

    def __init__(
        self, clock: IReactorTime, plan: Plan, choose: Choose, observer: Observer | None = None
    ) -> None:
        if plan.against is not None and not self.has_challenges:
            raise ClientError(
                f"{self.game.title} has no challenges, so no opponent can be named but over HTTP"
            )
        if (plan.password, plan.channel) != (None, None) and not self.has_accounts:
            raise ClientError(f"{self.game.title} has neither passwords nor channels")
        for name in (plan.name, plan.against):
            if name is not None and (rule := self.fault_in_name(name)):
                raise ClientError(f"{name!r} is not a name in {self.game.title}, where {rule}")
        if plan.against is not None and self.same(plan.against, plan.name or ""):
            raise ClientError("you cannot challenge yourself")
        self.clock = clock
        self.plan = plan
        self.observer = observer or Observer()
        self.name = plan.name or f"Anon{randrange(10_000, 100_000)}"
        if plan.token and not self.has_accounts:
            self.name = plan.token
        self.admitted = False
        """Whether it has ever been logged in."""
        self.time_control = plan.clock
        self.match: Match | None = None
        self.results: list[Result] = []
        self.stopped = False
        self.challenges = Backoff(clock, CHALLENGE_TIME)
        self.timer = Timer(clock, self.stop)
        """Any progress in a match cancels it."""
        self.busy: Callable[[], bool] = lambda: False
        """Whether the player is not fit for a match, as when it still thinks about the last."""
        self.concluded: Callable[[Result], None] = lambda result: None
        """Is given each result, while `time_control` is still that of its match."""
        self._choose = choose
        self.error: BaseException | None = None
        self._pending: Deferred[Any] | None = None
        self._thought: Deferred[Any] | None = None
        self._unconfirmed: Move = None
        self._refusals = 0
        self._thinking_since = 0.0
        self._times: list[float] = []

    async def run(
        self, endpoint: IStreamClientEndpoint, ready: Deferred[None] | None = None
    ) -> list[Result]:
        """Carry out the plan and hang up. Raise `ClientError`, or whatever ``choose`` raised.

        It does not connect until ``ready`` has fired.
        """
        try:
            if ready is not None:
                await self.wait(ready)
            await self.attend(endpoint)
        except Exception as error:
            self.stop(error)
        self.timer.cancel()
        if self.error is not None:
            raise self.error
        return self.results

    def stop(self, error: BaseException | None = None) -> None:
        """Leave politely. `run` ends, with ``error`` if there is one, once the server knows."""
        if not self.stopped:
            self.stopped, self.error = True, error
            self.forget()
            if self._pending is not None:
                self._pending.cancel()
            else:
                self.hang_up()

    def time_left(self) -> float | None:
        """Return the seconds on the player's clock while it thinks, if there is known to be one."""
        if not (control := self.time_control):
            return None
        left = control.base
        for spent in self._times:
            left = control.after_move(left - spent)
        return max(0, left - self.time_thought)

    @property
    def time_thought(self) -> float:
        return self.clock.seconds() - self._thinking_since

    # What a subclass provides

    @abstractmethod
    def fault_in_name(self, name: str) -> str | None:
        """Return the rule that ``name`` breaks, if the protocol cannot carry it."""

    @abstractmethod
    async def attend(self, endpoint: IStreamClientEndpoint) -> None:
        """`connect`, and return when the last connection has closed."""

    @abstractmethod
    def hang_up(self) -> None:
        """Say goodbye and close the connection, if there is one."""

    @abstractmethod
    def seek(self) -> None:
        """Look for the next match."""

    @abstractmethod
    def send_move(self, move: Move) -> None:
        pass

    def same(self, name: str, other: str) -> bool:
        return name == other

    def resign(self) -> None:
        """Give the match up. Most protocols have no other way than to leave."""
        self._lose_and_leave(Ending.RESIGNATION, "the player has resigned")

    # What a subclass uses

    async def connect(self, endpoint: IStreamClientEndpoint, protocol: Protocol) -> None:
        try:
            await self.wait(connectProtocol(endpoint, protocol))
        except Exception as error:
            raise Unreachable(describe(error)) from None

    async def wait(self, pending: Deferred[Any]) -> None:
        """Wait, while there is no connection, for something that `stop` may cancel."""
        self._pending = pending
        try:
            await pending
        finally:
            self._pending = None

    def fail(self, why: str) -> None:
        if self.name == self.plan.token:
            why = why.replace(f"the name {self.name} is taken", _TOKEN_REFUSED)
        self.stop(ClientError(scrub(why)))

    def hear_clock(self, text: str) -> None:
        """Note the clock, if a line from the server itself is `TimeControl.describe` of one."""
        if found := _CLOCK_IN_WORDS.search(text):
            amount, unit, per_move, increment = found.groups()
            base = float(amount) * (60 if unit == "minute" else 1)
            self.time_control = TimeControl(base, float(increment or 0), bool(per_move))

    def forget(self) -> None:
        """Drop the timer, and any move that is being thought of or has had no answer."""
        self.timer.cancel()
        thought, self._thought, self._unconfirmed = self._thought, None, None
        if thought is not None:
            thought.cancel()

    def welcomes(self, challenger: str) -> bool:
        return self.plan.against is None or self.same(challenger, self.plan.against)

    def turned_down(self) -> None:
        """`seek` has come to nothing. Protocols do not say why, so try again for a while."""
        if self.match is not None:
            return
        if (pause := self.challenges.next()) is not None:
            self.timer.set(pause, self.seek)
        elif self.plan.against is None:
            self.fail("the server cannot start a match")
        elif bot_key(self.plan.against):
            self.fail(f"{self.plan.against} is not there, or no runner is connected to play it")
        else:
            self.fail(f"{self.plan.against} is not there, or does not accept the challenge")

    def announce(self) -> None:
        """Say, once logged in, what the client is waiting for."""
        self.timer.cancel()
        aim = f"Challenging {self.plan.against}" if self.plan.against else "Waiting for an opponent"
        who = "with a token" if self.name == self.plan.token else f"as {self.name}"
        self.admitted = True
        self.observer.note(f"Playing {self.game.title} {who}. {aim}.")

    def begin(self, state: Any, seat: int, names: Sequence[str]) -> None:
        self.forget()
        self.challenges = Backoff(self.clock, CHALLENGE_TIME)
        self.match = Match(state, seat, names)
        self.observer.began(self.match)

    def advance(self, match: Match, seat: int, move: Move, after: Any = None) -> None:
        """Adopt a move. ``after`` is its result, where the server has sent that too."""
        try:
            match.state = match.state.play(move) if after is None else after
        except IllegalMove as error:
            raise ProtocolError(f"It sent an illegal move. {error}") from None
        match.moves.append(move)
        match.movers.append(seat)
        self.forget()
        if seat != match.seat:
            self._refusals = 0
        self.observer.moved(match, seat, move)

    def prompt(self) -> None:
        """Think, if by the rules it is the client's turn."""
        match = self.match
        if match and match.state.outcome is None and match.state.turn == match.seat:
            self.think(match.state)

    def think(self, state: Any) -> None:
        self.forget()
        if not self.stopped:
            self._thinking_since = self.clock.seconds()
            self._thought = thought = maybeDeferred(self._choose, state)
            thought.addBoth(self._decided, thought).addErrback(lambda f: self.stop(f.value))

    def _decided(self, move: Move, thought: Deferred[Any]) -> Move:
        if thought is not self._thought:
            return None
        self._thought = None
        if move is None:
            self.resign()
        elif not isinstance(move, Failure):
            self._unconfirmed = move
            self._times.append(self.time_thought)
            self.send_move(move)
        return move

    @property
    def awaits_echo(self) -> bool:
        """Whether a move has been sent and has not been heard back."""
        return self._unconfirmed is not None

    def count_refusal(self, why: str = "") -> None:
        """A store that fails for a moment may refuse a legal move, but not time after time."""
        self._refusals += 1
        if self._refusals == _MOST_REFUSALS:
            raise ClientError(f"the server keeps refusing a legal move{why and ': '}{why}")

    def resend_move(self, why: str = "") -> None:
        """Answer an error that may concern the last move. If it did not, the echo comes first."""
        if self.awaits_echo:
            self.count_refusal(why)
            self.timer.set(_RESEND_DELAY, self.send_move, self._unconfirmed)

    def finish(
        self,
        winner: int | None,
        scores: tuple[int, ...] | None = None,
        ending: Ending | None = None,
    ) -> None:
        """End the match in hand. With no ``winner`` it is a draw.

        Give the ``ending`` of a match that was not played out, if the server has told it.
        """
        if (match := self.match) is not None:
            verdict = {None: Verdict.DRAWN, match.seat: Verdict.WON}.get(winner, Verdict.LOST)
            early = scores is None and match.state.outcome is None
            untold = Ending.UNTOLD if self.time_control else Ending.FORFEIT
            scores = scores or match.state.scores
            self._record(Result(match, verdict, scores, early or bool(ending), ending or untold))

    def lose_on_time(self) -> None:
        """The server has said that the time is up, and hangs up."""
        self._lose_and_leave(Ending.TIME, "the time for a move has run out")

    def _lose_and_leave(self, ending: Ending, why: str) -> None:
        if (match := self.match) is None:
            self.fail(why)
        else:
            self._record(Result(match, Verdict.LOST, match.state.scores, True, ending), HungUp(why))

    def abort(self) -> None:
        """End the match in hand with no result."""
        if (match := self.match) is not None:
            self._record(Result(match, Verdict.ABORTED, match.state.scores, early=True))

    def _record(self, result: Result, leaving: HungUp | None = None) -> None:
        self.forget()
        self.concluded(result)
        self.match, self._refusals = None, 0
        self.time_control, self._times = self.plan.clock, []
        self.results.append(result)
        self.observer.ended(result)
        if leaving or len(self.results) == self.plan.matches:
            self.stop(leaving)
        elif self.busy():
            # Some servers seat whoever is there, and the clock would run while the player is busy.
            self.stop(HungUp("the player still thinks about the last match"))
        elif not self.stopped:
            self.seek()


def describe_loss(reason: Failure) -> str:
    if reason.check(ConnectionClosed):
        return "the server closed the connection"
    return f"the connection was lost ({describe(reason.value or Exception())})"
