"""Perfect play: the game is small enough to be searched to its end."""

from functools import cache
from random import Random

from gamehub.bots.strategy import Budget, Strategy
from tictactoe.rules import State


@cache
def value(state: State) -> int:
    """Return 1 if the mover can win, 0 if it can draw, and else -1."""
    if state.outcome is not None:
        return 0 if state.outcome.winner is None else -1
    return max(-value(state.play(move)) for move in state.moves())


class Perfect(Strategy):
    def best_move(self, state: State, budget: Budget, chance: Random) -> int:
        return min(state.moves(), key=lambda move: (value(state.play(move)), chance.random()))
