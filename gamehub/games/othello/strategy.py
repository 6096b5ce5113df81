"""Othello: keep your choices and the corners, and give the opponent few."""

from __future__ import annotations

import math

from gamehub.bots.alphabeta import WIN, AlphaBeta
from gamehub.games.bitboards import indices
from gamehub.games.othello.rules import PASS, State, flips, playable

_CORNERS = 0x8100000000000081
_TOP_AND_BOTTOM = 0xFF000000000000FF
_LEFT_AND_RIGHT = 0x8181818181818181
_NOT_LEFT = 0xFEFEFEFEFEFEFEFE
_NOT_RIGHT = 0x7F7F7F7F7F7F7F7F
_BOARD = _NOT_LEFT | _NOT_RIGHT

Discs = tuple[int, int]


def _around(squares: int) -> int:
    squares |= squares << 1 & _NOT_LEFT | squares >> 1 & _NOT_RIGHT
    return squares | squares << 8 | squares >> 8


def _anchored(discs: int) -> int:
    """Count the discs on an edge that are joined to a corner, and so can never be flipped."""
    found, grown = 0, discs & _CORNERS
    while grown != found:
        found = grown
        across = (found << 1 & _NOT_LEFT | found >> 1 & _NOT_RIGHT) & _TOP_AND_BOTTOM
        grown |= discs & (across | (found << 8 | found >> 8) & _LEFT_AND_RIGHT)
    return found.bit_count()


def _standing(discs: int, choices: int, exposed: int, risky: int) -> float:
    risky &= discs
    return (
        60 * math.sqrt(choices.bit_count())
        + 40 * bool(choices & _CORNERS)
        + 100 * (discs & _CORNERS).bit_count()
        + 20 * _anchored(discs)
        - 7 * (discs & exposed).bit_count()
        - 20 * risky.bit_count()
        - 45 * (risky & ~(_TOP_AND_BOTTOM | _LEFT_AND_RIGHT)).bit_count()
    )


class Othello(AlphaBeta[Discs]):
    cost = 10

    def position(self, state: State) -> Discs:
        return state.discs

    def moves(self, position: Discs) -> list[int]:
        own, other = position
        return list(indices(playable(own, other))) or ([PASS] if playable(other, own) else [])

    def play(self, position: Discs, move: int) -> Discs:
        own, other = position
        if move == PASS:
            return other, own
        flipped = flips(own, other, move)
        return other ^ flipped, own | flipped | 1 << move

    def value(self, position: Discs) -> float:
        own, other = position
        ours, theirs = playable(own, other), playable(other, own)
        if not ours | theirs:
            lead = own.bit_count() - other.bit_count()
            return lead + WIN * ((lead > 0) - (lead < 0))
        empty = _BOARD ^ own ^ other
        exposed, risky = _around(empty), _around(empty & _CORNERS)
        return _standing(own, ours, exposed, risky) - _standing(other, theirs, exposed, risky)
