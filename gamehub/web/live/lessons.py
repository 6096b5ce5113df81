"""What a game's lesson is made of: positions, each with one move to find."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from gamehub.interfaces import IGame, IState, Move, Options
from gamehub.parts import load_part


@dataclass(frozen=True, slots=True)
class Exercise:
    title: str
    task: str
    state: IState
    goal: Callable[[Any, Any], object]
    """Whether a move was right, given the states before and after it."""
    solved: str
    missed: str
    options: Options = field(default_factory=dict)

    def solution(self) -> Move:
        state = self.state
        return next(move for move in state.moves() if self.goal(state, state.play(move)))


def lesson_of(game: IGame) -> Sequence[Exercise]:
    lesson: Sequence[Exercise] = load_part(game, "lesson", ())
    return lesson


def played(state: IState, *moves: Move) -> IState:
    for move in moves:
        state = state.play(move)
    return state


def any_move(before: IState, after: IState) -> bool:
    return True


def wins(before: IState, after: IState) -> bool:
    return after.outcome is not None and after.outcome.winner == before.turn


def defends(before: IState, after: IState) -> bool:
    """Whether the opponent is left with no move that wins at once."""
    return not any(wins(after, after.play(reply)) for reply in after.moves())
