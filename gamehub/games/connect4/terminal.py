"""Connect Four on a terminal."""

from rich.text import Text

from gamehub.edge.client import Match
from gamehub.games.bitboards import EMPTY
from gamehub.games.connect4 import rules
from gamehub.interfaces import Move
from gamehub.terminal import layout
from gamehub.terminal.board import Board
from gamehub.terminal.layout import Mark


class ConnectFour(Board):
    help = "Type a column, such as b3. The piece drops to its lowest free level, marked with *."

    def draw(self, state: rules.State, last: Move, to_move: bool) -> Text:
        pieces = {0: ("X", "bold red"), 1: ("O", "bold yellow")}

        def mark(x: int, y: int, z: int) -> Mark:
            if (seat := state[x, y, z]) is None:
                return layout.square("*" if to_move and z == state.height(x, y) else EMPTY, "dim")
            symbol, style = pieces[seat]
            style += " reverse" * ((x, y, z) in state.line)
            return layout.square(symbol, style, (x, y) == last and z == state.height(x, y) - 1)

        def level(z: int, title: str) -> list[Text]:
            rows = [[mark(x, y, z) for x in range(4)] for y in range(4)]
            return [Text(f"    {title}", layout.LABEL), *layout.grid(rows)]

        titles = ("bottom", "second", "third", "top")
        return layout.stack(layout.beside([level(z, title) for z, title in enumerate(titles)]))

    def role(self, match: Match) -> str:
        return ("red (X)", "yellow (O)")[match.seat]
