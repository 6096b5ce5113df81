"""Connect Four in a 4x4x4 cube. A move is the column ``(x, y)``; level 0 is the bottom."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from zope.interface import implementer

from gamehub.games.base import DRAW, LINE_WINS, Rules, match_over
from gamehub.games.bitboards import Cell, Layout, indices
from gamehub.interfaces import JSON, IGame, IllegalMove, IState, Options, Outcome

_LAYOUT = Layout(4, range(0, 64, 4))
_CUBE = _LAYOUT.everywhere()
_COLUMN = 0x0001_0001_0001_0001


def _index(x: int, y: int, z: int) -> int:
    return x + 4 * y + 16 * z


def _lines() -> list[int]:
    # Along a line each coordinate rises, falls or stays.
    courses = [(0, 1, 2, 3), (3, 2, 1, 0), *((n,) * 4 for n in range(4))]
    cell_sets = {frozenset(map(_index, *course)) for course in product(courses, repeat=3)}
    return sorted(sum(1 << index for index in cells) for cells in cell_sets if len(cells) == 4)


LINES = _lines()
"""The 76 winning lines, as bitboards in which (x, y, z) is bit x + 4y + 16z."""

LINES_THROUGH = [[line for line in LINES if line >> index & 1] for index in range(64)]


def _outcome(pieces: tuple[int, int], lines: Sequence[int]) -> Outcome | None:
    for own, win in zip(pieces, LINE_WINS, strict=True):
        for line in lines:
            if own & line == line:
                return win
    return DRAW if pieces[0] | pieces[1] == _CUBE else None


@implementer(IState)
@dataclass(frozen=True, slots=True)
class State:
    """A Connect Four position. ``state[x, y, z]`` is the seat whose piece is there, or None."""

    pieces: tuple[int, int] = (0, 0)
    """Each seat's bitboard."""

    turn: int = 0
    outcome: Outcome | None = None

    @classmethod
    def from_levels(cls, levels: Sequence[Sequence[str]], turn: int = 0) -> State:
        rows = [row for level in levels for row in level]
        pieces = _LAYOUT.read(rows, "x"), _LAYOUT.read(rows, "o")
        return cls(pieces, turn, _outcome(pieces, LINES))

    @property
    def levels(self) -> list[list[str]]:
        """The cube as ``levels[z][y][x]``: ``x`` is seat 0, ``o`` seat 1 and ``.`` empty."""
        rows = _LAYOUT.draw({"x": self.pieces[0], "o": self.pieces[1]})
        return [rows[start : start + 4] for start in range(0, 16, 4)]

    @property
    def scores(self) -> tuple[int, ...]:
        return ()

    @property
    def line(self) -> list[tuple[int, int, int]]:
        """The four cells that won the match, if it has been won."""
        won = (line for own in self.pieces for line in LINES if own & line == line)
        return [(index % 4, index // 4 % 4, index // 16) for index in indices(next(won, 0))]

    def height(self, x: int, y: int) -> int:
        """Return the number of pieces in a column, which is the level of the next."""
        if not (0 <= x < 4 and 0 <= y < 4):
            raise IndexError("The coordinates are 0 to 3.")
        return ((self.pieces[0] | self.pieces[1]) >> _index(x, y, 0) & _COLUMN).bit_count()

    def __getitem__(self, cell: tuple[int, int, int]) -> int | None:
        if not all(0 <= coordinate < 4 for coordinate in cell):
            raise IndexError("The coordinates are 0 to 3.")
        return next((seat for seat in (0, 1) if self.pieces[seat] >> _index(*cell) & 1), None)

    def __str__(self) -> str:
        """The levels side by side, the lowest on the left."""
        return "\n".join("   ".join(map(" ".join, rows)) for rows in zip(*self.levels, strict=True))

    def moves(self) -> Iterator[Cell]:
        if self.outcome is None:
            open_at_top = (_CUBE ^ self.pieces[0] ^ self.pieces[1]) >> _index(0, 0, 3)
            for index in indices(open_at_top):
                yield index % 4, index // 4

    def play(self, move: Cell) -> State:
        if self.outcome is not None:
            raise match_over()
        x, y = move
        try:
            z = self.height(x, y)
        except IndexError as error:
            raise IllegalMove("off-board", str(error)) from None
        if z == 4:
            raise IllegalMove("full", "That column is full.")
        index = _index(x, y, z)
        first, second = self.pieces
        pieces = (first, second | 1 << index) if self.turn else (first | 1 << index, second)
        return State(pieces, 1 - self.turn, _outcome(pieces, LINES_THROUGH[index]))

    def leave(self, seat: int) -> None:
        return None


@implementer(IGame)
class ConnectFour(Rules):
    name = "connect4"
    title = "Connect Four"

    def start(self, options: Options) -> State:
        return State()

    def encode_state(self, state: State) -> JSON:
        return {"levels": state.levels, "turn": state.turn, "line": list(map(list, state.line))}

    def decode_state(self, data: JSON) -> State:
        return State.from_levels(data["levels"], data["turn"])


GAME = ConnectFour()
