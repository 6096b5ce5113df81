"""Connect Four: follow forced moves to their end, then count the lines still open."""

from gamehub.bots.alphabeta import WIN, AlphaBeta
from gamehub.games.bitboards import Cell, indices
from gamehub.games.connect4.rules import LINES, State

_CUBE = (1 << 64) - 1
_BOTTOM = 0xFFFF
# A tally holds a player's number of pieces in each of the 76 lines, three bits a line.
_ONES = sum(1 << 3 * n for n in range(len(LINES)))
_TALLIES = [sum((line >> i & 1) << 3 * n for n, line in enumerate(LINES)) for i in range(64)]

Position = tuple[int, int, int]
"""The occupied cells, the mover's tally and the opponent's."""


def _open_lines(own: int, other: int) -> tuple[int, int]:
    """Return the low and the high bit of the counts of the lines that ``other`` has not spoilt."""
    unspoilt = _ONES & ~(other | other >> 1)
    return own & unspoilt, own >> 1 & unspoilt


def _threats(threes: int) -> int:
    cells = 0
    for index in indices(threes):
        cells |= LINES[index // 3]
    return cells


def _landing(occupied: int) -> int:
    return (occupied << 16 | _BOTTOM) & _CUBE & ~occupied


def _standing(low: int, high: int, threats: int) -> int:
    return low.bit_count() + 4 * high.bit_count() + 8 * threats.bit_count()


class ConnectFour(AlphaBeta[Position]):
    cost = 4
    scale = 40

    def in_rules(self, move: int) -> Cell:
        return move % 4, move // 4 % 4

    def position(self, state: State) -> Position:
        tallies = [sum(_TALLIES[index] for index in indices(own)) for own in state.pieces]
        return sum(state.pieces), tallies[state.turn], tallies[1 - state.turn]

    def moves(self, position: Position) -> list[int]:
        occupied, own, other = position
        if other >> 2 & _ONES:
            return []
        landing = _landing(occupied)
        for low, high in _open_lines(own, other), _open_lines(other, own):
            if urgent := _threats(low & high) & landing:
                return [urgent.bit_length() - 1]
        return list(indices(landing))

    def play(self, position: Position, move: int) -> Position:
        occupied, own, other = position
        return occupied | 1 << move, other, own + _TALLIES[move]

    def value(self, position: Position) -> float:
        occupied, own, other = position
        if other >> 2 & _ONES:
            return -WIN
        landing = _landing(occupied)
        low, high = _open_lines(own, other)
        ours = _threats(low & high) & ~occupied
        if ours & landing:
            return WIN
        their_low, their_high = _open_lines(other, own)
        theirs = _threats(their_low & their_high) & ~occupied
        if forced := theirs & landing:
            return -self.value(self.play(position, forced.bit_length() - 1))
        return _standing(low, high, ours) - _standing(their_low, their_high, theirs)
