"""Othello. A move is a square, 0 (A1) to 63 (H8) row by row, or `PASS`. Seat 0 is black."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import msgspec
from zope.interface import implementer

from gamehub.games.base import Rules, match_over
from gamehub.games.bitboards import Layout, indices
from gamehub.interfaces import JSON, IGame, IllegalMove, IState, Options, Outcome

PASS = 64

_LAYOUT = Layout(8, range(0, 64, 8))
_BOARD = _LAYOUT.everywhere()
_INNER_COLUMNS = 0x7E7E7E7E7E7E7E7E
# Each axis, and the squares on which a run along it can lie without wrapping round an edge.
_AXES = ((8, _BOARD), (1, _INNER_COLUMNS), (7, _INNER_COLUMNS), (9, _INNER_COLUMNS))


def _rays(square: int) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Yield the neighbour, and the squares behind it, in each direction with room to flip."""
    y, x = divmod(square, 8)
    for dx, dy in ((-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)):
        cells = ((x + n * dx, y + n * dy) for n in range(1, 8))
        ray = [1 << 8 * row + column for column, row in cells if 0 <= column < 8 and 0 <= row < 8]
        if len(ray) >= 2:
            yield ray[0], tuple(ray[1:])


_RAYS = [tuple(_rays(square)) for square in range(64)]


def flips(own: int, other: int, square: int) -> int:
    """Return the discs of ``other`` that a disc on ``square`` would outflank."""
    flipped = 0
    for run, behind in _RAYS[square]:
        if run & other:
            for bit in behind:
                if bit & other:
                    run |= bit
                else:
                    if bit & own:
                        flipped |= run
                    break
    return flipped


def playable(own: int, other: int, any_will_do: bool = False) -> int:
    """Return the squares on which ``own`` may play, or only some of them if any will do."""
    empty = _BOARD ^ own ^ other
    found = 0
    for step, lane in _AXES:
        lane &= other
        front = own << step & lane
        while front:
            front <<= step
            found |= front
            front &= lane
        front = own >> step & lane
        while front:
            front >>= step
            found |= front
            front &= lane
        if any_will_do and found & empty:
            break
    return found & empty


def _outcome(black: int, white: int) -> Outcome | None:
    if playable(black, white, True) or playable(white, black, True):
        return None
    return Outcome.by_score((black.bit_count(), white.bit_count()))


# A Struct, because the hub makes one for every move and a frozen dataclass is slower to make.
@implementer(IState)
class State(msgspec.Struct, frozen=True, gc=False):
    """An Othello position. ``state[square]`` is the seat whose disc is there, or None."""

    black: int = 1 << 28 | 1 << 35
    white: int = 1 << 27 | 1 << 36
    turn: int = 0
    outcome: Outcome | None = None

    @classmethod
    def from_rows(cls, rows: Sequence[str], turn: int = 0) -> State:
        black, white = _LAYOUT.read(rows, "x"), _LAYOUT.read(rows, "o")
        return cls(black, white, turn, _outcome(black, white))

    @property
    def rows(self) -> list[str]:
        """The board from the top: ``x`` is black, ``o`` white and ``.`` empty."""
        return _LAYOUT.draw({"x": self.black, "o": self.white})

    @property
    def scores(self) -> tuple[int, ...]:
        return self.black.bit_count(), self.white.bit_count()

    @property
    def discs(self) -> tuple[int, int]:
        """The bitboards of the mover and of the opponent."""
        return (self.white, self.black) if self.turn else (self.black, self.white)

    def __getitem__(self, square: int) -> int | None:
        if not 0 <= square < 64:
            raise IndexError("The squares are 0 to 63.")
        return 0 if self.black >> square & 1 else 1 if self.white >> square & 1 else None

    def __str__(self) -> str:
        return "\n".join(" ".join(row) for row in self.rows)

    def moves(self) -> Iterator[int]:
        if self.outcome is None:
            yield from indices(playable(*self.discs) or 1 << PASS)

    def play(self, move: int) -> State:
        if self.outcome is not None:
            raise match_over()
        if not 0 <= move < 64:
            return self._pass(move)
        black, white, disc = self.black, self.white, 1 << move
        if disc & (black | white):
            raise IllegalMove("occupied", "That square is taken.")
        if self.turn:
            flipped = flips(white, black, move)
            white |= disc
        else:
            flipped = flips(black, white, move)
            black |= disc
        if not flipped:
            raise IllegalMove("no-flips", "A move must outflank at least one opposing disc.")
        black ^= flipped
        white ^= flipped
        return State(black, white, 1 - self.turn, _outcome(black, white))

    def _pass(self, move: int) -> State:
        if move != PASS:
            raise IllegalMove("off-board", "The squares are 0 to 63, and 64 is a pass.")
        if playable(*self.discs):
            raise IllegalMove("must-move", "You may pass only when you have no other move.")
        return State(self.black, self.white, 1 - self.turn)

    def leave(self, seat: int) -> None:
        return None


@implementer(IGame)
class Othello(Rules):
    name = "othello"
    title = "Othello"
    move_form = int
    move_help = "A move is a square from 0 to 63, or 64 to pass."

    def start(self, options: Options) -> State:
        return State()

    def encode_state(self, state: State) -> JSON:
        return {"rows": state.rows, "turn": state.turn, "scores": list(state.scores)}

    def decode_state(self, data: JSON) -> State:
        return State.from_rows(data["rows"], data["turn"])


GAME = Othello()
