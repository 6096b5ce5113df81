"""Deriving a match's states from its options and its steps."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import Connection

from gamehub.foundation.moves import advance
from gamehub.foundation.names import Identity
from gamehub.interfaces import JSON, IGame, IInterjections, IState, Move, Options
from gamehub.store import history
from gamehub.store.records import Match, Step


def is_interjection(state: IState, seats: int, move: Move) -> bool:
    """Whether the mover's ``move`` is one that the next seat could make out of turn."""
    return move in IInterjections(state).interjections((state.turn + 1) % seats)


def states(game: IGame, options: Options, steps: Iterable[Step]) -> Iterator[IState]:
    """Yield the first state and the one after each step. This is no work for the reactor."""
    state = game.start(options)
    yield state
    for seat, move, departure, _, _ in steps:
        if departure is None:
            state = advance(state, seat, game.decode_move(move))
        else:
            state = state.leave(seat) or state
        yield state


def last_state(game: IGame, options: Options, steps: Iterable[Step]) -> IState:
    return deque(states(game, options, steps), maxlen=1)[0]


class Opening(NamedTuple):
    """The first moves of a match, which are given and cost no time, and the state after them."""

    options: Options
    steps: list[Step]
    state: IState

    @classmethod
    def of(cls, game: IGame, options: Options, moves: Iterable[JSON]) -> "Opening":
        """This is no work for the reactor."""
        state, steps = game.start(options), []
        for move in moves:
            steps.append(Step(state.turn, move, time=0))
            state = state.play(game.decode_move(move))
        return cls(options, steps, state)


@dataclass(frozen=True, slots=True)
class Replay:
    """A stored match, and the state in which it stopped."""

    match: Match
    steps: list[Step]
    state: IState

    @property
    def ply(self) -> int:
        """The number of moves."""
        return sum(step.departure is None for step in self.steps)

    @property
    def owners(self) -> list[Identity | None]:
        """Whose each seat is; None for one that has been given up."""
        gone = {step.seat for step in self.steps if step.departure}
        return [None if seat in gone else who for seat, who in enumerate(self.match.players)]


def load(connection: Connection, game: IGame, match_id: int) -> Replay | None:
    """A query for `Store.read`. Return None unless that is a match of ``game``."""
    found = history.load(connection, match_id)
    if found is None or found[0].game != game.name:
        return None
    match, steps = found
    return Replay(match, steps, last_state(game, match.options, steps))


def opening(connection: Connection, game: IGame, match_id: int, ply: int) -> Opening | None:
    """A query: a finished match's first moves, if all its seats were still playing after them."""
    found = history.load(connection, match_id)
    if found is None or found[0].game != game.name or found[0].result is None:
        return None
    match, first = found[0], found[1][:ply]
    if len(first) != ply or any(step.departure for step in first):
        return None
    state = last_state(game, match.options, first)
    steps = [Step(step.seat, step.move, time=0) for step in first]
    return None if state.outcome else Opening(match.options, steps, state)
