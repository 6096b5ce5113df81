"""Monte Carlo tree search, which needs only the rules and so can play any game."""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import islice, zip_longest
from random import Random

from gamehub.bots.strategy import MOST_MOVES, Assessment, Budget, Exhausted, Strategy
from gamehub.interfaces import IState, Move, Outcome

_EXPLORATION = 1.0
_LONGEST_PLAYOUT = 400


def _moves(state: IState, budget: Budget) -> list[Move]:
    moves = list(islice(state.moves(), MOST_MOVES))
    budget.spend(10 + len(moves))
    return moves


def rewards(outcome: Outcome) -> list[float]:
    """Return the share of the other seats that each seat beat, a tie counting half."""
    ranks = outcome.ranks
    if len(ranks) < 2:
        return [0.5]
    return [1 - (rank + (ranks.count(rank) - 1) / 2) / (len(ranks) - 1) for rank in ranks]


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
        self.totals: list[float] = []  # Each seat's rewards.

    def most_promising(self) -> _Node:
        seat, doubt = self.state.turn, _EXPLORATION * math.sqrt(math.log(self.visits))
        return max(
            self.children.values(),
            key=lambda child: child.totals[seat] / child.visits + doubt / math.sqrt(child.visits),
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
        earned = rewards(_play_out(path[-1].state, budget, chance))
        for node in path:
            node.visits += 1
            node.totals = [sum(pair) for pair in zip_longest(node.totals, earned, fillvalue=0)]


class MonteCarlo(Strategy):
    def best_move(self, state: IState, budget: Budget, chance: Random) -> Move:
        moves = list(islice(state.moves(), 2))
        return self.assess(state, budget, chance).move if moves[1:] else moves[0]

    def assess(self, state: IState, budget: Budget, chance: Random) -> Assessment:
        """The chances are empty if not one match could be played out."""
        children: dict[Move, _Node] = {}
        with suppress(Exhausted):
            root = _Node(state, budget, chance)
            children = root.children
            while True:
                root.simulate(budget, chance)
        tried = [(move, child) for move, child in children.items() if child.visits]
        if not tried:
            return Assessment(self.any_move(state, chance), [])
        move, best = max(tried, key=lambda pair: (pair[1].visits, pair[1].totals[state.turn]))
        return Assessment(move, [total / best.visits for total in best.totals])
