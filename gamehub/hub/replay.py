"""Deriving a match's states from its options and its steps."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from sqlalchemy import Connection

from gamehub.errors import Reason, Refused
from gamehub.interfaces import IGame, IInterjections, IState, Move, Options
from gamehub.store import history
from gamehub.store.records import Match, Step


def advance(state: IState, seat: int, move: Move) -> IState:
    """Return the state after ``seat`` makes ``move``, in or out of its turn."""
    if seat == state.turn:
        return state.play(move)
    if IInterjections.providedBy(state):
        return IInterjections(state).interject(seat, move)
    raise Refused(Reason.NOT_YOUR_TURN, "It is not your turn.")


def states(game: IGame, options: Options, steps: Iterable[Step]) -> Iterator[IState]:
    """Yield the first state and the one after each step. This is no work for the reactor."""
    state = game.start(options)
    yield state
    for seat, move, departure in steps:
        if departure is None:
            state = advance(state, seat, game.decode_move(move))
        else:
            state = state.leave(seat) or state
        yield state


def last_state(game: IGame, options: Options, steps: Iterable[Step]) -> IState:
    return deque(states(game, options, steps), maxlen=1)[0]


@dataclass(frozen=True, slots=True)
class Replay:
    """A stored match, and the state in which it stopped."""

    match: Match
    steps: list[Step]
    state: IState


def load(connection: Connection, game: IGame, match_id: int) -> Replay | None:
    """A query for `Store.read`. Return None unless that is a match of ``game``."""
    found = history.load(connection, match_id)
    if found is None or found[0].game != game.name:
        return None
    match, steps = found
    return Replay(match, steps, last_state(game, match.options, steps))
