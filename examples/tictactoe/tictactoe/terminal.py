"""The board on a terminal."""

from rich.text import Text

from gamehub.interfaces import Malformed
from gamehub.terminal.board import Board
from gamehub.wire import Match
from tictactoe.rules import State


class Grid(Board):
    help = "Type the number of an empty cell."

    def draw(self, state: State, last: int | None, to_move: bool) -> Text:
        marks = [str(cell) if mark == "." else mark for cell, mark in enumerate(state.cells)]
        return Text("\n".join(" ".join(marks[start : start + 3]) for start in (0, 3, 6)))

    def role(self, match: Match) -> str:
        return "XO"[match.seat]

    def read(self, text: str) -> int:
        if not text.isdecimal():
            raise Malformed("A move is a number from 0 to 8.")
        return int(text)

    def write(self, move: int) -> str:
        return str(move)
