"""Blokus: search a round of the four colours, each trying the moves that look best alone."""

import math
from collections.abc import Iterator
from contextlib import suppress
from heapq import nlargest
from operator import mul
from random import Random
from statistics import mean

from gamehub.bots.strategy import Assessment, Budget, Exhausted, Strategy, two_chances
from gamehub.games.bitboards import indices
from gamehub.games.blokus.geometry import Board
from gamehub.games.blokus.polyominoes import orientations, shape_of
from gamehub.games.blokus.prospects import Position, Prospects, fitted, position_of
from gamehub.games.blokus.rules import COLOURS, Move, State

_PLACEMENTS_A_PIECE = 150
_ENOUGH_MOVES = 400
"""With so many moves of larger pieces, the smaller ones are not looked at."""

_CORNER = 0.7
"""What a move is taken to gain, in choosing those to try, for each new corner that it covers."""

# The depth and the width of each search: the first, then with many moves on the board or with few.
_REPLY = 2, 6
_WIDENING = (4, 3), (4, 8), (4, 16), (4, 28), (4, 50)
_DEEPENING = (4, 4), (4, 12), (8, 5), (8, 9), (12, 8), (16, 10), (32, 16)
_FEW_MOVES = 160

Rated = tuple[float, int, int]
"""What a move is worth to its own colour's side, its piece, and its cells."""


def _stakes(state: State, seat: int) -> list[float]:
    """Say how much each colour's score matters to ``seat``."""
    if state.players == 3:
        return [1 if colour == seat else -0.5 for colour in range(3)] + [0]
    own = [state.owner(colour) == seat for colour in COLOURS]
    return [1 if ours else -sum(own) / (4 - sum(own)) for ours in own]


def placements(board: Board, position: Position, chance: Random) -> Iterator[tuple[int, list[int]]]:
    """Yield the mover's pieces, the largest first, each with the cells of its legal moves."""
    colour = position.colour
    room = board.room(colour, position.covered[colour], sum(position.covered))
    pieces = list(indices(position.hands[colour])) if room[1] else []
    chance.shuffle(pieces)
    for piece in sorted(pieces, key=lambda piece: -len(shape_of(piece))):
        found = []
        for transform in orientations(piece):
            shape = shape_of(piece, transform)
            if places := board.locations(shape, *room):
                cells = board.bits(shape)
                found += [(cells, index) for index in indices(places)]
        if len(found) > _PLACEMENTS_A_PIECE:
            found = chance.sample(found, _PLACEMENTS_A_PIECE)
        yield piece, [cells << index for cells, index in found]


class _Search:
    """Alpha-beta, in which every colour that is not the mover's own plays against it."""

    def __init__(self, state: State, budget: Budget, chance: Random) -> None:
        self.root = position_of(state)
        self.prospects = Prospects(state, fitted())
        self.moves: list[Rated] = []
        """The best so far is first, once `run` has ended."""
        self._board = state.board
        self._budget = budget
        self._chance = chance
        self._cost = 40 + state.side**2 / 20
        self._stakes = _stakes(state, state.turn)
        self._signs = [1 if state.owner(colour) == state.turn else -1 for colour in COLOURS]
        self._rated: dict[tuple[int, int, int], list[Rated]] = {}
        self._refutations: dict[int, Rated] = {}
        self._width = 0

    def run(self) -> None:
        """Search until there is no more to do, or raise `Exhausted`."""
        try:
            for move in self._rate(self.root):
                self.moves.append(move)
        finally:
            self.moves.sort(reverse=True)
        if len(self.moves) > 1 and self._budget.depth > 1:
            self._search_to(*_REPLY)
            if self._budget.depth > 2:
                count = sum(len(self._candidates(self.root._replace(colour=c))) for c in COLOURS)
                for depth, width in _DEEPENING if count < _FEW_MOVES else _WIDENING:
                    self._search_to(depth, width)

    def _search_to(self, depth: int, width: int) -> None:
        self._width, best = width, -math.inf
        for move in self.moves[: 3 * width]:
            if (value := self._after(self.root, move, depth, best, math.inf)) > best:
                best = value
                self.moves.insert(0, self.moves.pop(self.moves.index(move)))

    def _static(self, position: Position) -> float:
        self._budget.spend(self._cost)
        value: float = sum(map(mul, self._stakes, self.prospects.scores(position)))
        return value

    def _rate(self, position: Position) -> Iterator[Rated]:
        sign, count, size = self._signs[position.colour], 0, 0
        for piece, moves in placements(self._board, position, self._chance):
            if count > _ENOUGH_MOVES * (1 if len(shape_of(piece)) < size else 3):
                return
            count, size = count + len(moves), len(shape_of(piece))
            self._budget.spend(self._cost / 3)
            for cells in moves:
                yield sign * self._static(position.play(piece, cells)), piece, cells

    def _candidates(self, position: Position) -> list[Rated]:
        """Moves are rated once, as if only their own colour had played since the root."""
        colour = position.colour
        if colour in position.stuck:
            return []
        key = colour, position.covered[colour], position.hands[colour]
        if key not in self._rated:
            covered, hands = list(self.root.covered), list(self.root.hands)
            _, covered[colour], hands[colour] = key
            alone = Position(tuple(covered), tuple(hands), self.root.stuck, colour)
            self._rated[key] = self.moves if alone == self.root else list(self._rate(alone))
        return self._rated[key]

    def _shortlist(self, position: Position, depth: int) -> list[Rated]:
        board, covered, rated = self._board, position.covered, self._candidates(position)
        self._budget.spend(15 + len(rated) * self._cost / 150)
        occupied, corners = sum(covered), 0
        for colour, (now, then) in enumerate(zip(covered, self.root.covered, strict=True)):
            if now != then and self._signs[colour] != self._signs[position.colour]:
                corners |= board.diagonal(now ^ then) & ~board.beside(now)
        legal = [move for move in rated if not move[2] & occupied]
        moves = nlargest(
            self._width, legal, key=lambda move: move[0] + _CORNER * (move[2] & corners).bit_count()
        )
        if (refutation := self._refutations.get(depth)) in moves:
            moves.insert(0, moves.pop(moves.index(refutation)))
        return moves

    def _after(
        self, position: Position, move: Rated, depth: int, alpha: float, beta: float
    ) -> float:
        return self._value(position.play(move[1], move[2]), depth - 1, alpha, beta)

    def _value(self, position: Position, depth: int, alpha: float, beta: float) -> float:
        if not depth or len(position.stuck) == 4:
            return self._static(position)
        if not (moves := self._shortlist(position, depth)):
            return self._value(position.skip(), depth - 1, alpha, beta)
        ours = self._signs[position.colour] > 0
        for move in moves:
            value = self._after(position, move, depth, alpha, beta)
            if value > alpha if ours else value < beta:
                alpha, beta = (value, beta) if ours else (alpha, value)
                self._refutations[depth] = move
                if alpha >= beta:
                    break
        return alpha if ours else beta


class Blokus(Strategy):
    def any_move(self, state: State, chance: Random) -> Move:
        # The largest board has too many moves to list.
        return chance.choice(list(state.placements(chance.choice(list(state.placeable())))))

    def best_move(self, state: State, budget: Budget, chance: Random) -> Move:
        search = _Search(state, budget, chance)
        with suppress(Exhausted):
            search.run()
        if not search.moves:
            return self.any_move(state, chance)
        return Move.covering(state.board.cells(search.moves[0][2]))

    def assess(self, state: State, budget: Budget, chance: Random) -> Assessment:
        move = self.best_move(state, budget, chance)
        after = state.play(move)
        scores = Prospects(state, fitted()).scores(position_of(after))
        counted = scores[:3] if state.players == 3 else scores
        totals = [sum(counted[seat :: state.players]) for seat in range(state.players)]
        # The more is still to be placed, the less a lead says.
        doubt = 1 + max(0, sum(scores) - sum(after.covered).bit_count()) / 30
        for seat in state.leavers:
            totals[seat] = -1e9
        chances = []
        for seat, total in enumerate(totals):
            others = totals[:seat] + totals[seat + 1 :] or [total]
            chances.append(mean(two_chances(0, (total - each) / doubt)[0] for each in others))
        return Assessment(move, chances)
