"""Thud's board as the search sees it: `Tactics` for any level, and a `Plan` for the strongest."""

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from heapq import nlargest, nsmallest
from operator import lshift, rshift
from random import Random

from gamehub.bots.alphabeta import AlphaBeta, Search
from gamehub.bots.strategy import Budget, Exhausted
from gamehub.games.bitboards import indices
from gamehub.games.thud import geometry as board
from gamehub.games.thud.rules import DWARFS, Move, State

POINT = 100

_AROUND = {index: board.around(1 << index) for index in board.CELL}
_DIRECTIONS = [(step, lshift if step > 0 else rshift, abs(step)) for step in board.STEPS]
_RADII = 1.5, 2.3, 3.2, 4.2, 5.5, 7, 9, 11
_FIRST_MOVES = 28

Position = tuple[int, int, bool]
"""The Dwarfs, the Trolls, and whether the Dwarfs are to move."""

Path = tuple[int, int]


def _throws(friends: int, empty: int, targets: int) -> Iterator[Path]:
    """Yield the hurls, steps or shoves that end on one of ``targets``, all pieces at once."""
    for step, shift, bits in _DIRECTIONS if targets else ():
        heads, flying, distance = friends, shift(friends, bits), 1
        while flying:
            if flying & targets:
                for target in indices(flying & targets):
                    yield target - distance * step, target
            # Only a piece with one more friend in its line may fly one cell further.
            heads = friends & shift(heads, bits)
            flying = shift(flying & empty & shift(heads, distance * bits), bits) if heads else 0
            distance += 1


def _pairs(pieces: int) -> int:
    return (
        (pieces & pieces >> 1).bit_count()
        + (pieces & pieces >> 15).bit_count()
        + (pieces & pieces >> 16).bit_count()
        + (pieces & pieces >> 17).bit_count()
    )


class Tactics(AlphaBeta[Position]):
    """Every move is tried. Dwarfs like neighbours, and Trolls close in."""

    cost = 8
    scale = 5 * POINT

    def in_rules(self, move: Path) -> Move:
        origin, target = move
        return Move(*board.CELL[origin], *board.CELL[target])

    def position(self, state: State) -> Position:
        return state.dwarf_bits, state.troll_bits, state.side == DWARFS

    def moves(self, position: Position) -> list[Path]:
        dwarfs, trolls, dwarfs_move = position
        targets = board.dwarf_targets if dwarfs_move else board.troll_targets
        return [
            (origin, target)
            for origin in indices(dwarfs if dwarfs_move else trolls)
            for target in targets(dwarfs, trolls, origin)
        ]

    def play(self, position: Position, move: Path) -> Position:
        (dwarfs, trolls, dwarfs_move), (origin, target) = position, move
        path = 1 << origin | 1 << target
        if dwarfs_move:
            return dwarfs ^ path, trolls & ~path, False
        return dwarfs & ~_AROUND[target], trolls ^ path, True

    def captures(self, position: Position) -> Iterator[Path]:
        dwarfs, trolls, dwarfs_move = position
        empty = board.FLOOR ^ dwarfs ^ trolls
        if dwarfs_move:
            return _throws(dwarfs, empty, trolls)
        return _throws(trolls, empty, board.around(dwarfs) & empty)

    def value(self, position: Position) -> float:
        dwarfs, trolls, dwarfs_move = position
        near = board.around(board.around(dwarfs))
        lead = POINT * (dwarfs.bit_count() - 4 * trolls.bit_count())
        lead += 2 * _pairs(dwarfs)
        lead -= 3 * ((trolls & near).bit_count() + (trolls & board.around(near)).bit_count())
        return lead if dwarfs_move else -lead


@cache
def _circles(centre: int) -> list[int]:
    away = {index: math.dist(cell, board.CELL[centre]) for index, cell in board.CELL.items()}
    return [sum(1 << index for index in away if away[index] <= radius) for radius in _RADII]


def _threats(dwarfs: int, trolls: int) -> int:
    """Return the empty cells on which one more Dwarf would make a line long enough to hurl."""
    empty, found = board.FLOOR ^ dwarfs ^ trolls, 0
    for _, shift, bits in _DIRECTIONS:
        gap, width = shift(trolls, bits) & empty, 1
        while gap:
            line = shift(gap, bits) & dwarfs
            for length in range(1, width + 1):
                if not line:
                    break
                if length == width - 1:
                    found |= (rshift if shift is lshift else lshift)(line, length * bits)
                line = shift(line, bits)
                if length == width:
                    found |= line & empty
                line &= dwarfs
            gap, width = shift(gap, bits) & empty, width + 1
    return found


class Plan(Tactics):
    """The Dwarfs gather in one block, where most of them are now, and the Trolls hunt the rest.

    The Dwarfs have hundreds of moves, so only those are tried that take, threaten, flee or gather.
    """

    cost = 32

    def __init__(self, state: State) -> None:
        dwarfs, trolls = state.dwarf_bits, state.troll_bits

        def merit(centre: int) -> int:
            near = _circles(centre)[1:4]
            return sum((dwarfs & each).bit_count() - (trolls & each).bit_count() for each in near)

        self._circles = _circles(max(indices(dwarfs), key=merit))
        self._nearness = {i: sum(each >> i & 1 for each in self._circles) for i in board.CELL}

    def search(self, state: State, budget: Budget, chance: Random) -> tuple[Path, float]:
        root = self.position(state)
        search, rated = Search(self, root, budget, chance), []
        with suppress(Exhausted):
            if state.side == DWARFS:
                for move in super().moves(root):
                    value = -search.exchange(self.play(root, move), 3, -math.inf, math.inf)
                    rated.append((value + chance.random(), move))
                best = [move for _, move in nlargest(_FIRST_MOVES, rated)]
                search.moves = list(dict.fromkeys(best + search.moves))
            search.deepen()
        return search.moves[0], search.value

    def moves(self, position: Position) -> list[Path]:
        dwarfs, trolls, dwarfs_move = position
        if not dwarfs_move:
            return super().moves(position)
        danger = board.around(board.around(trolls) & ~dwarfs)
        standing: dict[int, int] = {}

        def rate(cell: int) -> int:
            if cell not in standing:
                friends = (_AROUND[cell] & dwarfs).bit_count()
                standing[cell] = self._nearness[cell] + friends - 8 * (danger >> cell & 1)
            return standing[cell]

        moves = list(self.captures(position))
        for origin in nsmallest(6, indices(dwarfs), key=rate):
            targets = nlargest(2, board.dwarf_targets(dwarfs, trolls, origin), key=rate)
            moves += [(origin, target) for target in targets]
        for target in indices(_threats(dwarfs, trolls)):
            origins = board.in_sight(dwarfs | trolls, target) & dwarfs
            moves += [(origin, target) for origin in nsmallest(2, indices(origins), key=rate)]
        return list(dict.fromkeys(moves)) or super().moves(position)

    def value(self, position: Position) -> float:
        dwarfs, trolls, dwarfs_move = position
        # The circles give back what is taken off each Dwarf here, the more the nearer it stands.
        lead = (POINT - 22) * dwarfs.bit_count() - 4 * POINT * trolls.bit_count()
        for circle in self._circles:
            lead += 3 * (dwarfs & circle).bit_count()
        lead += 2 * _pairs(dwarfs) - 2 * _pairs(trolls)
        reach = board.around(board.around(trolls) & ~dwarfs)
        lead -= 10 * (dwarfs & reach).bit_count()
        reach = board.around(reach)
        lead -= 3 * (dwarfs & reach).bit_count()
        near = board.around(board.around(board.around(dwarfs)))
        lead -= 3 * (trolls & near).bit_count()
        near = board.around(near)
        lead -= 2 * (
            (trolls & near).bit_count() + (trolls & board.around(board.around(near))).bit_count()
        )
        return lead if dwarfs_move else -lead
