"""Alpha-beta search, for games of two sides that move in turn and have an evaluation."""

import math
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Iterable
from contextlib import suppress
from random import Random
from typing import Any, ClassVar, Generic, TypeVar

from gamehub.bots.strategy import Assessment, Budget, Exhausted, Strategy, two_chances
from gamehub.interfaces import Move

WIN = 1_000_000
"""A value of at least this is a certain win for the mover."""

_LONGEST_EXCHANGE = 3
_SORTING_DEPTH = 3
_FULL_DEPTH_MOVES = 2

Position = TypeVar("Position", bound=Hashable)


class AlphaBeta(Strategy, Generic[Position]):
    """Subclass this with a game's knowledge. Positions may be anything quicker than states."""

    cost: ClassVar[float]
    """The work of visiting one position."""

    scale: ClassVar[float]
    """The value at which the mover wins about three matches in four."""

    selective: ClassVar[bool] = False
    """Whether `value` is good enough to order moves, and to look less far after the poor ones."""

    @abstractmethod
    def position(self, state: Any) -> Position: ...

    @abstractmethod
    def moves(self, position: Position) -> list[Move]:
        """Return the moves worth trying. There are none only when play is over."""

    @abstractmethod
    def play(self, position: Position, move: Move) -> Position: ...

    @abstractmethod
    def value(self, position: Position) -> float:
        """Return how good a position is for its mover, as a whole number."""

    def captures(self, position: Position) -> Iterable[Move]:
        """Return the moves that would make `value` wrong, and so are followed past the depth."""
        return ()

    def in_rules(self, move: Move) -> Move:
        """Return one of `moves` as the rules know it."""
        return move

    def search(self, state: Any, budget: Budget, chance: Random) -> tuple[Move, float]:
        """Return the best of `moves`, and its value."""
        search = Search(self, self.position(state), budget, chance)
        with suppress(Exhausted):
            search.deepen()
        return search.moves[0], search.value

    def best_move(self, state: Any, budget: Budget, chance: Random) -> Move:
        moves = self.moves(self.position(state))
        return self.in_rules(self.search(state, budget, chance)[0] if moves[1:] else moves[0])

    def assess(self, state: Any, budget: Budget, chance: Random) -> Assessment:
        move, value = self.search(state, budget, chance)
        return Assessment(self.in_rules(move), two_chances(state.turn, value / self.scale))


class Search(Generic[Position]):
    """Principal-variation search: a move after the first need only be shown to be no better."""

    def __init__(
        self, game: AlphaBeta[Position], root: Position, budget: Budget, chance: Random
    ) -> None:
        self.moves = game.moves(root)
        """The best so far is always first."""
        self.value = game.value(root)
        chance.shuffle(self.moves)
        self._game = game
        self._root = root
        self._budget = budget
        self._known: dict[Position, tuple[int, float, float, Move]] = {}
        """The depth to which a position was searched, bounds on its value, and its best move."""
        self._history: tuple[dict[Move, int], ...] = (defaultdict(int), defaultdict(int))
        self._cut_short = False

    def deepen(self) -> None:
        """Look ever further ahead, until the budget is spent or the end is in sight."""
        moves = self.moves
        for depth in range(self._budget.depth):
            self._cut_short, best, trusted = False, -math.inf, moves[0]
            for move in moves.copy():
                after = self._game.play(self._root, move)
                if (value := self._try(after, depth, best, math.inf, 1)) > best:
                    best = self.value = value
                    moves.insert(0, moves.pop(moves.index(move)))
            if best <= -WIN and depth and self._cut_short:
                # All is lost against perfect play, so take the move that loses latest.
                moves.insert(0, moves.pop(moves.index(trusted)))
            if abs(best) >= WIN or not self._cut_short:
                return

    def _try(self, after: Position, depth: int, alpha: float, beta: float, side: int) -> float:
        """Return the value of a move that probably is no better than ``alpha``."""
        if depth and beta - alpha > 1 and alpha > -math.inf:
            value = -self._value(after, depth, -alpha - 1, -alpha, side)
            if not alpha < value < beta:
                return value
        return -self._value(after, depth, -beta, -alpha, side)

    def _value(self, position: Position, depth: int, alpha: float, beta: float, side: int) -> float:
        game = self._game
        if depth == 0:
            self._cut_short = True
            return self.exchange(position, _LONGEST_EXCHANGE, alpha, beta)
        searched, least, most, best = self._known.get(position) or (0, 0, 0, None)
        if searched >= depth and (least >= beta or most <= alpha or least == most):
            return least if least >= beta else most
        moves = self._ordered(position, depth, side, best)
        if not moves:
            return self.exchange(position, 0, alpha, beta)
        selective = game.selective and depth >= _SORTING_DEPTH
        found, floor, other = -math.inf, alpha, 1 - side
        for tried, move in enumerate(moves):
            after = game.play(position, move)
            if not tried or depth == 1:
                value = -self._value(after, depth - 1, -beta, -alpha, other)
            elif not (
                selective
                and tried >= _FULL_DEPTH_MOVES
                and (value := -self._value(after, depth - 2, -alpha - 1, -alpha, other)) <= alpha
            ):
                value = self._try(after, depth - 1, alpha, beta, other)
            if value > found:
                found = value
                if value > alpha:
                    alpha, best = value, move
                    if alpha >= beta:
                        break
        if found > floor:
            self._history[side][best] += depth * depth
        least, most = found if found > floor else -math.inf, found if found < beta else math.inf
        self._known[position] = depth, least, most, best
        return found

    def _ordered(self, position: Position, depth: int, side: int, best: Move) -> list[Move]:
        """What was good before is tried first, which is what makes cut-offs come early."""
        game = self._game
        moves = game.moves(position)
        if game.selective and depth >= _SORTING_DEPTH:
            self._budget.spend(game.cost * (1 + len(moves)))
            moves.sort(key=lambda move: game.value(game.play(position, move)))
        else:
            self._budget.spend(game.cost + len(moves) / 2)
            moves.sort(key=self._history[side].__getitem__, reverse=True)
        if best is not None:
            moves.insert(0, moves.pop(moves.index(best)))
        return moves

    def exchange(self, position: Position, depth: int, alpha: float, beta: float) -> float:
        """Let each side in turn take something, or stand on what it has."""
        game = self._game
        self._budget.spend(game.cost)
        found = game.value(position)
        if depth and found < beta:
            for move in game.captures(position):
                after = game.play(position, move)
                found = max(found, -self.exchange(after, depth - 1, -beta, -max(alpha, found)))
                if found >= beta:
                    break
        return found
