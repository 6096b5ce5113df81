"""Computer players of every game, by level."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from random import Random

from gamehub.bots.montecarlo import MonteCarlo
from gamehub.bots.strategy import Budget, Strategy
from gamehub.bots.timeleft import TimeLeft, budget
from gamehub.interfaces import IGame, IState, Move
from gamehub.parts import load_part


@dataclass(frozen=True, slots=True)
class Level:
    slips: float
    """The share of moves that are made at random."""

    depth: int
    work: int
    seconds: float


LEVELS = {
    "random": Level(slips=1, depth=0, work=0, seconds=0),
    "easy": Level(slips=0.3, depth=1, work=20_000, seconds=0.1),
    "medium": Level(slips=0, depth=2, work=60_000, seconds=0.3),
    "hard": Level(slips=0, depth=64, work=700_000, seconds=1),
}

# The rest of a level's time is for the search to unwind and answer.
_SEARCHING_SHARE = 0.85


def strategy_for(game: IGame) -> Strategy:
    strategy: Strategy = load_part(game, "strategy", MonteCarlo)()
    return strategy


def random_play(game: IGame, state: IState, chance: Random) -> Iterator[tuple[Move, IState]]:
    """Yield random moves, each with the state after it, until the match is over."""
    strategy = strategy_for(game)
    while state.outcome is None:
        move = strategy.any_move(state, chance)
        state = state.play(move)
        yield move, state


def think(strategy: Strategy, state: IState, level: Level, chance: Random, timed: bool) -> Move:
    """Choose a move on the board, once `Strategy.formality` has had nothing to say."""
    if chance.random() < level.slips:
        return strategy.any_move(state, chance)
    deadline = time.monotonic() + level.seconds * _SEARCHING_SHARE if timed else math.inf
    return strategy.best_move(state, Budget(level.work, level.depth, deadline), chance)


def chooser(game: IGame, level: str | Level, seed: int | None = None) -> Callable[..., Move]:
    """Return a function from a state to a move, for one seat of one match at a time.

    ``level`` is ``"random"``, ``"easy"``, ``"medium"`` or ``"hard"``. With a seed the level's
    time is ignored: its whole search is done, and the same states get the same moves. The
    function's second argument, if it is given a `TimeLeft`, cuts the search short in any case.
    """
    settings = LEVELS[level] if isinstance(level, str) else level
    strategy, chance = strategy_for(game), Random(seed)

    def choose(state: IState, left: TimeLeft | None = None) -> Move:
        if (move := strategy.formality(state)) is not None:
            return move
        seconds = min(budget(left), settings.seconds if seed is None else math.inf)
        return think(strategy, state, replace(settings, seconds=seconds), chance, timed=True)

    return choose
