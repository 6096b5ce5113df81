"""A match at one moment, and the ways in which GameServ describes it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import cast

from gamehub.games.thud import notation as notation
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.rules import ACCEPT, DWARFS, OFFER, TROLLS, Score, State
from gamehub.hub.room import Room
from gamehub.hub.spec import Terms
from gamehub.interfaces import IState
from gamehub.irc.line import as_nick
from gamehub.store.records import Departure, Match, Status, Step

SIDE_NAMES = {DWARFS: "Dwarfs", TROLLS: "Trolls"}
_DEPARTURES = {
    Departure.LEFT: "has left",
    Departure.RESIGNED: "has given up",
    Departure.TIMEOUT: "has run out of time",
}


def side_of(state: IState, seat: int) -> m.Side:
    return cast(m.Side, cast(State, state).sides[seat])


def describe_terms(terms: Terms) -> str:
    """Return, say, ``with 5 minutes each, unrated``; nothing if there is nothing to say."""
    clock = f"with {terms.clock.describe()}" if terms.clock else ""
    return ", ".join(filter(None, [clock, "" if terms.rated else "unrated"]))


@dataclass(frozen=True, slots=True)
class Position:
    match: Match
    steps: list[Step]
    state: State
    times: list[float] | None = None
    """Each seat's seconds, while a clock runs."""

    @classmethod
    def of(cls, room: Room) -> "Position":
        return cls(room.match, list(room.steps), cast(State, room.state), room.times_left())

    @property
    def names(self) -> list[str]:
        return [as_nick(player.name) for player in self.match.players]

    def info(self, seat: int) -> m.GameInfo:
        state, board = self.state, self.match.options["board"]
        mine, to_move = side_of(state, seat), cast(m.Side, state.side)
        score = state.score.trolls, state.score.dwarfs
        return m.GameInfo(self.match.id, self.names[1 - seat], mine, to_move, *score, board)

    def data(self, content: m.Content) -> list[m.Data]:
        """This replays the match and compresses it, which is no work for the reactor."""
        if content == "UPDATE":
            return m.pack(self.match.id, content, notation.update(self.state))
        end = [None] if self.match.status is Status.INTERRUPTED else []
        moves = [*(step.move for step in self.steps), *end]
        return m.pack(self.match.id, content, notation.replay(moves))

    def early_end(self, seat: int) -> list[m.Reply]:
        """Tell of an end that no move made. Clients count the halves, so each has to end."""
        over, halfway = m.GameOver(self.match.id), []
        if self.state.half == 1:
            state = replace(self.state, offered_by=None).play(OFFER).play(ACCEPT)
            second = Position(self.match, self.steps, state)
            halfway = [over, m.message(second._first_half()), second.info(seat)]
        return [*halfway, over, m.message(self.summary())]

    def _first_half(self) -> str:
        (first, second), (dwarfs, trolls) = self.names, cast(Score, self.state.first_half)
        return f"Half time in match {self.match.id}: {first} {dwarfs}, {second} {trolls}."

    def time_left(self) -> str:
        seats = zip(self.names, self.times or (), strict=True)
        return f"Time left: {', '.join(f'{name} {left:.1f} s' for name, left in seats)}."

    def summary(self) -> str:
        """Sum up the first half, or the whole match once it has a result."""
        (first, second), result = self.names, self.match.result
        if self.match.status is Status.INTERRUPTED:
            return f"The server has broken match {self.match.id} off."
        if result is None:
            return f"{self._first_half()} {second} now plays the Dwarfs, and moves first."
        winner, (ours, theirs) = result.outcome.winner, result.scores
        verdict = "It is a draw" if winner is None else f"{self.names[winner]} wins"
        if winner is not None and (why := self.steps[-1].departure):
            verdict = f"{self.names[1 - winner]} {_DEPARTURES[why]}, so {verdict}"
        return f"Match {self.match.id} is over: {first} {ours}, {second} {theirs}. {verdict}."

    def drawing(self) -> Iterator[str]:
        yield " ".join(self._heading())
        # Clients may strip leading spaces, so each line starts with a mark.
        yield "y\\x" + "".join(f"{x:3}" for x in range(1, 16))
        for y, row in enumerate(self.state.rows, 1):
            yield (f"{y:02}|" + "".join(f"{cell:>3}" for cell in row)).rstrip()

    def _heading(self) -> Iterator[str]:
        state, status, names = self.state, self.match.status, self.names
        score = {DWARFS: state.score.dwarfs, TROLLS: state.score.trolls}
        players = ", ".join(
            f"{name} ({SIDE_NAMES[side]}) {score[side]}"
            for name, side in zip(names, state.sides, strict=True)
        )
        stage = {Status.PLAYING: f"{SIDE_NAMES[state.side]} to move", Status.HELD: "on hold"}
        yield f"Match {self.match.id}, half {state.half}: {players};"
        yield f"{stage.get(status, status.value)}."
        if self.match.result is not None:
            yield self.summary()
        elif (first := state.first_half) is not None:
            yield f"First half: {names[0]} {first.dwarfs}, {names[1]} {first.trolls}."
        if self.times:
            yield self.time_left()
        if status is Status.PLAYING and state.offered_by is not None:
            answers = "" if self.match.clock.by_day else ": ACCEPTRESIGN or REJECTRESIGN"
            yield f"{names[state.offered_by]} offers to end the half{answers}."
