"""Alpha-beta search, for games of two sides that move in turn and have an evaluation."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Iterable
from contextlib import suppress
from random import Random
from typing import Any, ClassVar, Generic, TypeVar

from gamehub.bots.strategy import Budget, Exhausted, Strategy
from gamehub.interfaces import Move

WIN = 1_000_000
"""A value of at least this is a certain win for the mover."""

_LONGEST_EXCHANGE = 3

Position = TypeVar("Position", bound=Hashable)


class AlphaBeta(Strategy, Generic[Position]):
    """Subclass this with a game's knowledge. Positions may be anything quicker than states."""

    cost: ClassVar[int]
    """The work of visiting one position."""

    @abstractmethod
    def position(self, state: Any) -> Position: ...

    @abstractmethod
    def moves(self, position: Position) -> list[Move]:
        """Return the moves worth trying. There are none only when play is over."""

    @abstractmethod
    def play(self, position: Position, move: Move) -> Position: ...

    @abstractmethod
    def value(self, position: Position) -> float:
        """Return how good a position is for its mover."""

    def captures(self, position: Position) -> Iterable[Move]:
        """Return the moves that would make `value` wrong, and so are followed past the depth."""
        return ()

    def best_move(self, state: Any, budget: Budget, chance: Random) -> Move:
        root = self.position(state)
        moves = self.moves(root)
        chance.shuffle(moves)
        if len(moves) > 1:
            with suppress(Exhausted):
                _Search(self, budget).deepen(root, moves)
        return moves[0]


class _Search(Generic[Position]):
    def __init__(self, game: AlphaBeta[Position], budget: Budget) -> None:
        self._game = game
        self._budget = budget
        # What was good before is tried first, which is what makes cut-offs come early.
        self._best: dict[Position, Move] = {}
        self._history: tuple[dict[Move, int], ...] = (defaultdict(int), defaultdict(int))
        self._cut_short = False

    def deepen(self, root: Position, moves: list[Move]) -> None:
        """Look ever further ahead, always keeping the best move so far first in ``moves``."""
        for depth in range(self._budget.depth):
            self._cut_short, best, trusted = False, -math.inf, moves[0]
            for move in moves.copy():
                value = -self._value(self._game.play(root, move), depth, -math.inf, -best, 1)
                if value > best:
                    best = value
                    moves.insert(0, moves.pop(moves.index(move)))
            if best <= -WIN and depth and self._cut_short:
                # All is lost against perfect play, so take the move that loses latest.
                moves.insert(0, moves.pop(moves.index(trusted)))
            if abs(best) >= WIN or not self._cut_short:
                return

    def _value(self, position: Position, depth: int, alpha: float, beta: float, side: int) -> float:
        game = self._game
        if depth == 0:
            self._cut_short = True
            return self._exchange(position, _LONGEST_EXCHANGE, alpha, beta)
        moves = game.moves(position)
        if not moves:
            return self._exchange(position, 0, alpha, beta)
        self._budget.spend(game.cost + len(moves) / 2)
        history = self._history[side]
        moves.sort(key=history.__getitem__, reverse=True)
        if position in self._best:
            moves.insert(0, moves.pop(moves.index(self._best[position])))
        best = None
        for move in moves:
            value = -self._value(game.play(position, move), depth - 1, -beta, -alpha, 1 - side)
            if value > alpha:
                alpha, best = value, move
                if alpha >= beta:
                    break
        if best is not None:
            self._best[position] = best
            history[best] += depth * depth
        return alpha

    def _exchange(self, position: Position, depth: int, alpha: float, beta: float) -> float:
        """Let each side in turn take something, or stand on what it has."""
        game = self._game
        self._budget.spend(game.cost)
        alpha = max(alpha, game.value(position))
        if depth and alpha < beta:
            for move in game.captures(position):
                after = game.play(position, move)
                alpha = max(alpha, -self._exchange(after, depth - 1, -beta, -alpha))
                if alpha >= beta:
                    break
        return alpha
