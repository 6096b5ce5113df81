"""Thud: Dwarfs keep together, Trolls close in, and both end a half in which nothing happens."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random

from gamehub.bots.alphabeta import AlphaBeta
from gamehub.games.bitboards import indices, shift
from gamehub.games.thud import geometry as board
from gamehub.games.thud.rules import ACCEPT, DECLINE, DWARFS, OFFER, Move, Score, State

ACCEPT_AFTER = 10
OFFER_EVERY = 15
"""Both are numbers of its own turns in which nothing was taken."""

SAFE_LEAD = 8
"""The lead at which it is content to end the first half. In the second, any lead wins."""

_POINT = 100
_AROUND = {index: board.around(1 << index) for index in board.CELL}

Position = tuple[int, int, bool]
"""The Dwarfs, the Trolls, and whether the Dwarfs are to move."""


def _throws(friends: int, empty: int, targets: int) -> Iterator[tuple[int, int]]:
    """Yield the hurls, steps or shoves that end on one of ``targets``, all pieces at once."""
    for step in board.STEPS:
        heads, flying, distance = friends, friends, 1
        while flying:
            flying = shift(flying, step)
            if flying & targets:
                for target in indices(flying & targets):
                    yield target - distance * step, target
            # Only a piece with one more friend in its line may fly one cell further.
            heads = friends & shift(heads, step)
            flying &= empty & shift(heads, distance * step)
            distance += 1


class Thud(AlphaBeta[Position]):
    cost = 8
    scale = 600

    def __init__(self) -> None:
        self._standing: tuple[Score | None, Score] | None = None
        self._quiet_turns = 0
        self._offered_in: State | None = None

    def formality(self, state: State) -> str | None:
        if self._standing != (state.first_half, state.score):
            self._standing, self._quiet_turns = (state.first_half, state.score), 0
        if state.offered_by is not None:
            lead = state.scores[state.turn] - state.scores[state.offered_by]
            content = lead >= (SAFE_LEAD if state.half == 1 else 1)
            return ACCEPT if content or self._quiet_turns >= ACCEPT_AFTER else DECLINE
        self._quiet_turns += 1
        return None if self._quiet_turns % OFFER_EVERY else OFFER

    def amend(self, state: State, move: Move | str) -> Move | str:
        if move == OFFER and state == self._offered_in:
            # It was declined a moment ago, and the two could go on like that for ever.
            move = self.any_move(state, Random())
        self._offered_in = state if move == OFFER else None
        return move

    def any_move(self, state: State, chance: Random) -> Move:
        return chance.choice(list(state.board_moves()))

    def in_rules(self, move: tuple[int, int]) -> Move:
        origin, target = move
        return Move(*board.CELL[origin], *board.CELL[target])

    def position(self, state: State) -> Position:
        return state.dwarf_bits, state.troll_bits, state.side == DWARFS

    def moves(self, position: Position) -> list[tuple[int, int]]:
        dwarfs, trolls, dwarfs_move = position
        targets = board.dwarf_targets if dwarfs_move else board.troll_targets
        return [
            (origin, target)
            for origin in indices(dwarfs if dwarfs_move else trolls)
            for target in targets(dwarfs, trolls, origin)
        ]

    def play(self, position: Position, move: tuple[int, int]) -> Position:
        (dwarfs, trolls, dwarfs_move), (origin, target) = position, move
        path = 1 << origin | 1 << target
        if dwarfs_move:
            return dwarfs ^ path, trolls & ~path, False
        return dwarfs & ~_AROUND[target], trolls ^ path, True

    def captures(self, position: Position) -> Iterator[tuple[int, int]]:
        dwarfs, trolls, dwarfs_move = position
        empty = board.FLOOR ^ dwarfs ^ trolls
        if dwarfs_move:
            return _throws(dwarfs, empty, trolls)
        return _throws(trolls, empty, board.around(dwarfs) & empty)

    def value(self, position: Position) -> float:
        dwarfs, trolls, dwarfs_move = position
        near = board.around(board.around(dwarfs))
        lead = _POINT * (dwarfs.bit_count() - 4 * trolls.bit_count())
        lead += 2 * sum((dwarfs & dwarfs >> step).bit_count() for step in (1, 15, 16, 17))
        lead -= 3 * ((trolls & near).bit_count() + (trolls & board.around(near)).bit_count())
        return lead if dwarfs_move else -lead
