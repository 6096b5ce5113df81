"""Othello: search with fitted patterns, and solve the end."""

from contextlib import suppress
from dataclasses import replace
from random import Random

from gamehub.bots.alphabeta import WIN, AlphaBeta, Search
from gamehub.bots.strategy import Budget, Exhausted
from gamehub.games.bitboards import indices
from gamehub.games.othello.endgame import Solver, play
from gamehub.games.othello.patterns import DISC, evaluate
from gamehub.games.othello.rules import PASS, State, playable

_WORK_TO_SOLVE = {13: 300_000, 14: 600_000}
"""Up to 12 empty squares the end is always tried for, and with more only given this much work."""

_BLUR = 5 * DISC
"""The patterns know too much for a beginner's opponent, so that level misjudges by about this."""

Discs = tuple[int, int]


def _decided(lead: int) -> int:
    return lead + WIN * ((lead > 0) - (lead < 0))


class Othello(AlphaBeta[Discs]):
    cost = 16
    scale = 8 * DISC
    selective = True

    def best_move(self, state: State, budget: Budget, chance: Random) -> int:
        if budget.depth > 1:
            move: int = super().best_move(state, budget, chance)
            return move
        own, other = state.discs
        return min(
            state.moves(),
            key=lambda move: self.value(play(own, other, move)) + chance.gauss(0, _BLUR),
        )

    def search(self, state: State, budget: Budget, chance: Random) -> tuple[int, float]:
        empty = 64 - sum(state.scores)
        if empty > min(14, budget.depth) or budget.work < _WORK_TO_SOLVE.get(empty, 0):
            return super().search(state, budget, chance)
        # A short search orders the moves for the solver, and stands in if that cannot finish.
        glance = replace(budget, depth=max(1, 2 * empty - 22))
        search, solver = Search(self, state.discs, glance, chance), Solver(glance)
        with suppress(Exhausted):
            search.deepen()
            solver.solve(*state.discs, search.moves)
        budget.work = glance.work
        if solver.best is None:
            return search.moves[0], search.value
        return solver.best[0], _decided(solver.best[1])

    def position(self, state: State) -> Discs:
        return state.discs

    def moves(self, position: Discs) -> list[int]:
        own, other = position
        return list(indices(playable(own, other))) or ([PASS] if playable(other, own) else [])

    def play(self, position: Discs, move: int) -> Discs:
        return play(position[0], position[1], move)

    def value(self, position: Discs) -> int:
        own, other = position
        if choices := playable(own, other):
            return evaluate(own, other, choices.bit_count())
        if choices := playable(other, own):
            return -evaluate(other, own, choices.bit_count())
        return _decided(own.bit_count() - other.bit_count())
