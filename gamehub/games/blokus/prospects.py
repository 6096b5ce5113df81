"""Blokus's evaluation: the score that each colour can expect, from the cells that it can reach.

``training/blokus.py`` fits the weights by self-play of the classic game.
"""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.resources import files
from math import sqrt
from operator import mul
from typing import NamedTuple

from gamehub.games.bitboards import indices
from gamehub.games.blokus.polyominoes import PIECE_COUNTS
from gamehub.games.blokus.rules import COLOURS, State

CLASSIC = 5
STAGES = PIECE_COUNTS[CLASSIC]

Weights = Sequence[Sequence[float]]
"""For each number of pieces played: a weight for each piece in hand, then for each feature."""


class Position(NamedTuple):
    covered: tuple[int, ...]
    hands: tuple[int, ...]
    stuck: frozenset[int]
    """The colours that are known to be out of play."""
    colour: int

    def play(self, piece: int, cells: int) -> Position:
        covered, hands = list(self.covered), list(self.hands)
        covered[self.colour] |= cells
        hands[self.colour] ^= 1 << piece
        return Position(tuple(covered), tuple(hands), self.stuck, (self.colour + 1) % 4)

    def skip(self) -> Position:
        return self._replace(stuck=self.stuck | {self.colour}, colour=(self.colour + 1) % 4)


def position_of(state: State) -> Position:
    gone = {colour for colour in COLOURS if state.owner(colour) in state.leavers}
    return Position(state.covered, state.hands, state.blocked | gone, state.colour)


@cache
def fitted() -> Weights:
    weights: Weights = json.loads(files(__package__).joinpath("weights.json").read_text())
    return weights


class Prospects:
    def __init__(self, state: State, weights: Weights) -> None:
        self._size = state.size
        self._weights = weights
        self._stride = state.board.stride
        self._board = state.board.everywhere
        # The four colours lie in one integer, an empty row apart, and so spread all at once.
        self._lane = self._stride * (state.side + 1) + 1
        self._hands: dict[int, tuple[float, Sequence[float]]] = {}

    def _pack(self, planes: Sequence[int]) -> int:
        lane = self._lane
        return ((planes[3] << lane | planes[2]) << lane | planes[1]) << lane | planes[0]

    def _reaches(self, position: Position) -> Iterator[tuple[int, ...]]:
        """Give each colour's corners, and what it might cover with one, two and three pieces."""
        covered, stride, lane, board = position.covered, self._stride, self._lane, self._board
        own = self._pack(covered)
        empty = board ^ sum(covered)
        free = self._pack([0 if each in position.stuck else empty for each in COLOURS])
        across = own << 1 | own >> 1
        free ^= free & (across | own << stride | own >> stride)
        reach = across << stride | across >> stride
        if not all(covered):
            homes = 1, 1 << stride * (stride - 2), 1 << board.bit_length() - 1, 1 << stride - 2
            reach |= self._pack(
                [0 if bits else home for bits, home in zip(covered, homes, strict=True)]
            )
        planes = [reach := reach & free]
        for steps in 1, 1, 2, 3, 3:
            if steps == 3:
                across = reach << 1 | reach >> 1
                reach |= (across << stride | across >> stride) & free
            for _ in range(steps):
                reach |= (reach << 1 | reach >> 1 | reach << stride | reach >> stride) & free
            planes.append(reach)
        shifts = 0, lane, 2 * lane, 3 * lane
        return (tuple([plane >> shift & board for plane in planes]) for shift in shifts)

    def features(self, position: Position) -> list[tuple[float, ...]]:
        """Return each colour's, or none if it cannot play. Its neighbours count as its rivals."""
        reaches = list(self._reaches(position))
        found: list[tuple[float, ...]] = [(), (), (), ()]
        for side in 0, 1:
            left, right = reaches[1 - side], reaches[3 - side]
            their_near, their_one, their_two = (
                left[2] | right[2],
                left[3] | right[3],
                left[4] | right[4],
            )
            for colour in side, side + 2:
                corners, beside, near, one, two, three = reaches[colour]
                if not (corners and position.hands[colour]):
                    continue
                wait = (colour - position.colour) % 4
                sooner = (0, reaches[colour - 1][3], reaches[colour - 1][3], their_one)[wait]
                counts = corners.bit_count(), one.bit_count(), two.bit_count(), three.bit_count()
                found[colour] = (
                    *counts,
                    *map(sqrt, counts),
                    beside.bit_count(),
                    near.bit_count(),
                    (corners & their_near).bit_count(),
                    (corners & their_one).bit_count(),
                    (corners & sooner).bit_count(),
                    (near & their_near).bit_count(),
                    (one & their_near).bit_count(),
                    (one & their_one).bit_count(),
                    (one & sooner).bit_count(),
                    (one & their_two).bit_count(),
                    (one & reaches[colour - 2][3]).bit_count(),
                    (two & their_one).bit_count(),
                    (two & their_two).bit_count(),
                    (two & reaches[colour - 2][4]).bit_count(),
                    (three & their_two).bit_count(),
                    wait,
                    wait & 1,
                )
        return found

    def _in_hand(self, hand: int) -> tuple[float, Sequence[float]]:
        """Return what the pieces are worth, and the weights of the features with so many left."""
        pieces = PIECE_COUNTS[self._size]
        weights = self._weights[(pieces - hand.bit_count()) * STAGES // pieces]
        worth = sum(weights[piece] for piece in indices(hand)) if self._size == CLASSIC else 0
        self._hands[hand] = worth, weights[STAGES:]
        return self._hands[hand]

    def scores(self, position: Position) -> list[float]:
        scores: list[float] = []
        for own, hand, features in zip(
            position.covered, position.hands, self.features(position), strict=True
        ):
            squares = own.bit_count()
            if features:
                worth, weights = self._hands.get(hand) or self._in_hand(hand)
                scores.append(squares + sum(map(mul, weights, features), worth))
            else:
                scores.append(squares if hand else squares + squares // 8)
        return scores
