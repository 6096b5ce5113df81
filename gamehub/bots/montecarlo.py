"""Monte Carlo tree search, which needs only the rules and so can play any game."""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import islice, pairwise
from random import Random

from gamehub.bots.strategy import MOST_MOVES, Budget, Exhausted, Strategy
from gamehub.interfaces import IState, Move, Outcome

_EXPLORATION = 1.0
_LONGEST_PLAYOUT = 400


def _moves(state: IState, budget: Budget) -> list[Move]:
    moves = list(islice(state.moves(), MOST_MOVES))
    budget.spend(10 + len(moves))
    return moves


def _reward(outcome: Outcome, seat: int) -> float:
    """Return the share of the other seats that ``seat`` beat, a tie counting half."""
    ranks = outcome.ranks
    if len(ranks) < 2:
        return 0.5
    return 1 - (ranks[seat] + (ranks.count(ranks[seat]) - 1) / 2) / (len(ranks) - 1)


def _play_out(state: IState, budget: Budget, chance: Random) -> Outcome:
    for _ in range(_LONGEST_PLAYOUT):
        if state.outcome is not None:
            return state.outcome
        state = state.play(chance.choice(_moves(state, budget)))
    return state.outcome or Outcome.by_score(state.scores)


class _Node:
    def __init__(self, state: IState, budget: Budget, chance: Random) -> None:
        self.state = state
        self.untried = _moves(state, budget)
        chance.shuffle(self.untried)
        self.children: dict[Move, _Node] = {}
        self.visits = 0
        self.reward = 0.0  # Summed, for the seat that moved here.

    def most_promising(self) -> _Node:
        doubt = _EXPLORATION * math.sqrt(math.log(self.visits))
        return max(
            self.children.values(),
            key=lambda child: child.reward / child.visits + doubt / math.sqrt(child.visits),
        )

    def simulate(self, budget: Budget, chance: Random) -> None:
        path = [node := self]
        while node.children and not node.untried:
            budget.spend(len(node.children))
            path.append(node := node.most_promising())
        if node.untried:
            move = node.untried.pop()
            node.children[move] = _Node(node.state.play(move), budget, chance)
            path.append(node.children[move])
        budget.spend(2 * len(path))
        outcome = _play_out(path[-1].state, budget, chance)
        self.visits += 1
        for parent, child in pairwise(path):
            child.visits += 1
            child.reward += _reward(outcome, parent.state.turn)


class MonteCarlo(Strategy):
    def best_move(self, state: IState, budget: Budget, chance: Random) -> Move:
        children: dict[Move, _Node] = {}
        with suppress(Exhausted):
            root = _Node(state, budget, chance)
            children = root.children
            while len(root.untried) + len(children) > 1:
                root.simulate(budget, chance)
        if not children:
            return self.any_move(state, chance)
        return max(children, key=lambda move: (children[move].visits, children[move].reward))
