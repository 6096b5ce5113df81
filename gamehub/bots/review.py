"""What a review says: how each position stood, and which moves decided the match."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from gamehub.bots.levels import LEVELS, strategy_for
from gamehub.bots.montecarlo import MonteCarlo
from gamehub.bots.strategy import Budget
from gamehub.interfaces import JSON, IGame, IState

_MOST_DECISIVE = 5
_LEAST_DECISIVE_LOSS = 0.08


def assess(game: IGame, state: IState, seats: int, work: float) -> JSON:
    """Return each seat's chances and the best move. The same position gets the same answer."""
    strategy, chance = strategy_for(game), Random(0)
    budget = Budget(work, LEVELS["hard"].depth)
    if (found := strategy.assess(state, replace(budget), chance)) is not None:
        move, chances = found
    else:
        chances = MonteCarlo().assess(state, replace(budget), chance).chances
        if (move := strategy.formality(state)) is None:
            move = strategy.best_move(state, budget, chance)
    return position(chances or [0.5] * seats, None if move is None else game.encode_move(move))


def position(chances: Sequence[float], best: JSON = None) -> JSON:
    return {"chances": [round(chance, 3) for chance in chances], "best": best, "loss": 0}


def charge(before: JSON, after: JSON, seat: int, move: JSON) -> None:
    """Note in ``before`` what ``seat`` lost by its move. Against the best move, nothing."""
    if move != before["best"]:
        before["loss"] = round(max(0, before["chances"][seat] - after["chances"][seat]), 3)


def decisive(positions: Sequence[JSON]) -> list[int]:
    losses = {index: each["loss"] for index, each in enumerate(positions)}
    worst = sorted(losses, key=lambda index: -losses[index])[:_MOST_DECISIVE]
    return sorted(index for index in worst if losses[index] >= _LEAST_DECISIVE_LOSS)
