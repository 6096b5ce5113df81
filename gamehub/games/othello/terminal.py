"""Othello on a terminal."""

from rich.text import Text

from gamehub.edge.client import Match
from gamehub.games.bitboards import EMPTY
from gamehub.games.othello import rules
from gamehub.interfaces import Malformed, Move
from gamehub.terminal import cells, layout
from gamehub.terminal.board import Board
from gamehub.terminal.layout import Mark


class Othello(Board):
    help = "Type a square, such as d3. The legal ones are marked with *."

    def draw(self, state: rules.State, last: Move, to_move: bool) -> Text:
        legal = set(state.moves()) if to_move else set()
        discs = {0: ("X", "black"), 1: ("O", "bold bright_white")}

        def mark(square: int) -> Mark:
            empty = ("*", "bright_yellow") if square in legal else (EMPTY, "black")
            symbol, style = empty if (seat := state[square]) is None else discs[seat]
            return layout.square(symbol, f"{style} on green", square == last)

        return layout.stack(layout.grid([[mark(8 * y + x) for x in range(8)] for y in range(8)]))

    def role(self, match: Match) -> str:
        return ("black (X)", "white (O)")[match.seat]

    def read(self, text: str) -> int:
        if text == "pass":
            return rules.PASS
        if text.isascii() and text.isdigit():
            return int(text)
        x, y = super().read(text)
        if not (0 <= x < 8 and 0 <= y < 8):
            raise Malformed("That is off the board.")
        return int(8 * y + x)

    def write(self, move: int) -> str:
        return cells.name((move % 8, move // 8))

    def tell(self, move: int) -> str:
        return "had to pass" if move == rules.PASS else super().tell(move)

    def forced(self, state: rules.State) -> int | None:
        return rules.PASS if next(state.moves()) == rules.PASS else None
