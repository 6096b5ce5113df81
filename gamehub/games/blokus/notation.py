"""The classic game as Pentobi writes it, in ``.blksgf`` files and to its engine.

Its colours circle the board the other way, so the board is transposed: our (x, y) is its column
y and its row 20 - x. A blocked colour is skipped, with no pass.
"""

import re
from collections.abc import Iterator, Sequence
from string import ascii_lowercase

from gamehub.bots.notation import GtpNotation
from gamehub.foundation.names import printable
from gamehub.games.blokus.rules import SIDES, Move, State
from gamehub.interfaces import Options

_SIZE = 5
_SIDE = SIDES[_SIZE]
_NAMES = {(x, y): f"{ascii_lowercase[y]}{_SIDE - x}" for x in range(_SIDE) for y in range(_SIDE)}
_CELLS = {name: cell for cell, name in _NAMES.items()}
_VARIANTS = {2: "Blokus Two-Player", 3: "Blokus Three-Player"}


def _plays(state: State, moves: Sequence[Move]) -> Iterator[tuple[int, str]]:
    """Yield each move's colour, from 1, and its cells: the lowest row first, from the left."""
    for move in moves:
        cells = sorted(move.cells, key=lambda cell: (-cell[0], cell[1]))
        colour = state[cells[0]]
        assert colour is not None
        yield colour + 1, ",".join(_NAMES[cell] for cell in cells)


def _escaped(text: str) -> str:
    return re.sub(r"[]\\]", r"\\\g<0>", printable(text))


class Blokus(GtpNotation):
    extension = "blksgf"
    media_type = "application/x-blokus-sgf"

    def covers(self, options: Options) -> bool:
        return bool(options["size"] == _SIZE)

    def record(self, state: State, moves: Sequence[Move], names: Sequence[str]) -> str:
        labels = "BW" if state.players == 2 else "1234"
        players = (
            f"P{label}[{_escaped(name)}]" for label, name in zip(labels, names, strict=False)
        )
        root = f";FF[4]CA[UTF-8]GM[{_VARIANTS.get(state.players, 'Blokus')}]{''.join(players)}"
        return f"({root}{''.join(f';{colour}[{cells}]' for colour, cells in _plays(state, moves))})"

    def commands(self, state: State, moves: Sequence[Move]) -> list[str]:
        return ["clear_board", *(f"play {colour} {at}" for colour, at in _plays(state, moves))]

    def colour(self, state: State) -> str:
        return str(state.colour + 1)

    def read(self, text: str) -> Move:
        try:
            return Move.covering(_CELLS[name.strip()] for name in text.split(","))
        except KeyError:
            raise ValueError("Those are not cells of the board.") from None
