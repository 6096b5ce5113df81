"""ATOM-4 on a terminal."""

from collections.abc import Iterator
from typing import ClassVar

from rich.text import Text

from gamehub.edge.client import Match
from gamehub.games.atom4 import rules
from gamehub.interfaces import Move
from gamehub.terminal import cells, layout
from gamehub.terminal.board import Board
from gamehub.terminal.layout import Mark


class Atom4(Board):
    help = "Type a cell. The legal ones show their names. Four of your colour in a line win."

    _COLOURS: ClassVar[dict[str, Mark]] = {
        "K": ("black", "bright_white on grey23"),
        "r": ("red", "black on red"),
        "g": ("green", "black on green"),
        "y": ("yellow", "black on yellow"),
        "b": ("blue", "bright_white on blue"),
        "p": ("purple", "black on magenta"),
        "c": ("cyan", "black on cyan"),
        "W": ("white", "black on bright_white"),
    }

    def draw(self, state: rules.State, last: Move, to_move: bool) -> Text:
        legal = set(state.moves()) if to_move else set()

        def marks(y: int) -> Iterator[Mark]:
            yield "  " * (y % 2), ""
            for cell in ((x, y) for x in range(rules.SIDE)):
                if colour := state[cell]:
                    yield f"({colour})", self._COLOURS[colour][1] + layout.LAST * (cell == last)
                else:
                    yield (f"{cells.name(cell):3}", "") if cell in legal else (" . ", "dim")
                yield " ", ""

        return layout.stack(Text.assemble(*marks(y)) for y in range(rules.SIDE))

    def role(self, match: Match) -> str:
        return ("for white (W)", "for black (K)")[match.seat]

    def status(self, match: Match) -> str:
        piece = match.state.piece
        following = f" The next piece is {self._COLOURS[piece][0]} ({piece})."
        return f"You play {self.role(match)}." + following * (match.state.outcome is None)
