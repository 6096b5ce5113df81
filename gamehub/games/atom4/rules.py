"""ATOM-4, a game by H. S. Teoh. A move is the cell ``(x, y)``.

Seat 0 is player 1, who adds a primary colour to pieces and wants four white ones in a line.
Seat 1 is player 2, who takes one away and wants four black ones.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated

import msgspec
from zope.interface import implementer

from gamehub.games.base import DRAW, LINE_WINS, OptionsForm, Rules, match_over
from gamehub.games.bitboards import EMPTY, Cell, Layout, indices, shift
from gamehub.interfaces import JSON, IGame, IllegalMove, IState, Malformed, Options, Outcome

SIDE = 16
WHEEL = "rygcbp"
"""The order in which the pieces are played."""

COLOURS = "KrgybpcW"
"""A colour's place here is the sum of its primaries: red 1, green 2 and blue 4."""

# Rows are skewed, so that a step in one direction is the same shift on odd and even rows.
# At least one unused bit parts each row from the next.
_LAYOUT = Layout(SIDE, [18 * y - y // 2 for y in range(SIDE)])
_INDEX = {(x, y): start + x for y, start in enumerate(_LAYOUT.starts) for x in range(SIDE)}
_CELL = {index: cell for cell, index in _INDEX.items()}
BOARD = _LAYOUT.everywhere()
AXES = (1, 17, 18)
"""The shifts towards the east, the south-west and the south-east."""

# The primary that each piece adds (r, g, b) or takes away (y, c, p).
_PRIMARY = {"r": 0, "g": 1, "b": 2, "c": 0, "p": 1, "y": 2}
_NEXT = dict(zip(WHEEL, WHEEL[1:] + WHEEL[0], strict=True))


def _supported(occupied: int) -> int:
    """Return the empty cells that have neighbours in two consecutive directions."""
    e, se, sw = occupied >> 1, occupied >> 18, occupied >> 17
    w, nw, ne = occupied << 1, occupied << 18, occupied << 17
    return (e & (ne | se) | sw & (se | w) | nw & (w | ne)) & BOARD & ~occupied


def _line(goal: int) -> int:
    """Return the cells that stand in a line of four or more."""
    found = 0
    for step in AXES:
        pairs = goal & goal >> step
        if fours := pairs & pairs >> 2 * step:
            fours |= fours << step
            found |= fours | fours << 2 * step
    return found


def _goals(occupied: int, primaries: Sequence[int]) -> tuple[int, int]:
    red, green, blue = primaries
    return red & green & blue, occupied & ~(red | green | blue)


def _outcome(occupied: int, primaries: Sequence[int]) -> Outcome | None:
    white, black = _goals(occupied, primaries)
    if _line(white):
        return LINE_WINS[0]
    if _line(black):
        return LINE_WINS[1]
    return DRAW if occupied == BOARD else None


@implementer(IState)
@dataclass(frozen=True, slots=True)
class State:
    """An ATOM-4 position. ``state[x, y]`` is one of `COLOURS`, or None for an empty cell."""

    occupied: int
    primaries: tuple[int, ...]
    """The bitboards of the pieces that contain red, green and blue."""

    piece: str
    """The colour to play next."""

    outcome: Outcome | None = None
    altered: int = field(default=0, compare=False)
    """The bitboard of `changed`."""

    @classmethod
    def new(cls, round: int = 1) -> State:
        piece, left, right = (WHEEL[(round - 1 + ahead) % 6] for ahead in (0, 2, 5))
        rows = [EMPTY * SIDE] * SIDE
        rows[7] = (left + right).center(SIDE, EMPTY)
        return cls.from_rows(rows, piece)

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[str]], piece: str) -> State:
        """Return the position with this board and piece to play, or raise `Malformed`."""
        if [len(row) for row in rows] != [SIDE] * SIDE or piece not in _NEXT:
            raise Malformed(f"The board is {SIDE} by {SIDE}, and a piece is one of {WHEEL}.")
        occupied = _LAYOUT.read(rows, COLOURS)
        primaries = tuple(_LAYOUT.read(rows, mixes) for mixes in ("rypW", "gycW", "bpcW"))
        return cls(occupied, primaries, piece, _outcome(occupied, primaries))

    @property
    def turn(self) -> int:
        return WHEEL.index(self.piece) % 2

    @property
    def scores(self) -> tuple[int, ...]:
        return ()

    @property
    def goals(self) -> tuple[int, int]:
        """The bitboards of the white and of the black pieces."""
        return _goals(self.occupied, self.primaries)

    @property
    def rows(self) -> list[str]:
        """The board from the top, ``.`` for an empty cell. Odd rows sit half a cell right."""
        planes = [self.occupied]
        for primary in self.primaries:
            planes = [bits & ~primary for bits in planes] + [bits & primary for bits in planes]
        return _LAYOUT.draw(dict(zip(COLOURS, planes, strict=True)))

    @property
    def changed(self) -> list[Cell]:
        """The pieces whose colour the last move changed. The piece played is not among them."""
        return [_CELL[index] for index in indices(self.altered)]

    @property
    def line(self) -> list[Cell]:
        """The cells that won the match, if it has been won."""
        white, black = self.goals
        return [_CELL[index] for index in indices(_line(white) | _line(black))]

    def __getitem__(self, cell: Cell) -> str | None:
        if cell not in _INDEX:
            raise IndexError("The coordinates are 0 to 15.")
        index = _INDEX[cell]
        if not self.occupied >> index & 1:
            return None
        return COLOURS[sum((bits >> index & 1) << n for n, bits in enumerate(self.primaries))]

    def __str__(self) -> str:
        return "\n".join(" " * (y % 2) + " ".join(row) for y, row in enumerate(self.rows))

    def moves(self) -> Iterator[Cell]:
        if self.outcome is None:
            for index in indices(_supported(self.occupied)):
                yield _CELL[index]

    def play(self, move: Cell) -> State:
        if self.outcome is not None:
            raise match_over()
        if move not in _INDEX:
            raise IllegalMove("off-board", "The coordinates are 0 to 15.")
        cell = 1 << _INDEX[move]
        if cell & self.occupied:
            raise IllegalMove("occupied", "That cell is taken.")
        if not cell & _supported(self.occupied):
            raise IllegalMove("unsupported", "A piece must touch two pieces that touch each other.")
        primary, mix = _PRIMARY[self.piece], COLOURS.index(self.piece)
        primaries = [bits | cell if mix >> n & 1 else bits for n, bits in enumerate(self.primaries)]
        altered = self._reached(cell) & (primaries[primary] if self.turn else ~primaries[primary])
        primaries[primary] ^= altered
        occupied = self.occupied | cell
        outcome = _outcome(occupied, primaries)
        return State(occupied, tuple(primaries), _NEXT[self.piece], outcome, altered)

    def _reached(self, cell: int) -> int:
        """Return the first piece in each direction that lies past the mover's goal colour."""
        goal = self.goals[self.turn]
        reached = 0
        for step in (1, 17, 18, -1, -17, -18):
            beyond = shift(cell, step)
            while beyond & goal:
                beyond = shift(beyond, step)
            reached |= beyond
        return reached & self.occupied

    def leave(self, seat: int) -> None:
        return None


class _Options(OptionsForm):
    round: Annotated[int, msgspec.Meta(ge=1)] = 1


@implementer(IGame)
class Atom4(Rules):
    name = "atom4"
    title = "ATOM-4"
    options_form = _Options
    options_help = 'The only option is "round", an integer from 1.'

    def start(self, options: Options) -> State:
        return State.new(options["round"])

    def rematch(self, options: Options) -> Options:
        return {"round": options["round"] + 1}

    def encode_state(self, state: State) -> JSON:
        return {
            "rows": state.rows,
            "turn": state.turn,
            "piece": state.piece,
            "changed": list(map(list, state.changed)),
            "line": list(map(list, state.line)),
        }

    def decode_state(self, data: JSON) -> State:
        altered = sum(1 << _INDEX[x, y] for x, y in data["changed"])
        return replace(State.from_rows(data["rows"], data["piece"]), altered=altered)


GAME = Atom4()
