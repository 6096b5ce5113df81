"""The rules. A move is a cell from 0 to 8, row by row, and seat 0 plays X."""

from collections.abc import Iterator
from dataclasses import dataclass

from zope.interface import implementer

from gamehub.interfaces import JSON, IGame, IllegalMove, IState, Malformed, Options, Outcome

LINES = ((0, 1, 2), (3, 4, 5), (6, 7, 8), (0, 3, 6), (1, 4, 7), (2, 5, 8), (0, 4, 8), (2, 4, 6))


@implementer(IState)
@dataclass(frozen=True)
class State:
    cells: str = "........."
    scores = ()

    @property
    def turn(self) -> int:
        return self.cells.count("X") - self.cells.count("O")

    @property
    def outcome(self) -> Outcome | None:
        for mark, ranks in (("X", (0, 1)), ("O", (1, 0))):
            if any(all(self.cells[cell] == mark for cell in line) for line in LINES):
                return Outcome(ranks, "line")
        return None if "." in self.cells else Outcome((0, 0), "full")

    def moves(self) -> Iterator[int]:
        if self.outcome is None:
            yield from (cell for cell, mark in enumerate(self.cells) if mark == ".")

    def play(self, move: int) -> "State":
        if move not in self.moves():
            raise IllegalMove("taken", "Choose an empty cell, from 0 to 8.")
        return State(self.cells[:move] + "XO"[self.turn] + self.cells[move + 1 :])

    def leave(self, seat: int) -> None:
        return None


@implementer(IGame)
class TicTacToe:
    name = "tictactoe"
    title = "Tic-tac-toe"
    adjournable = False

    def options(self, chosen: Options) -> Options:
        if chosen:
            raise Malformed("Tic-tac-toe has no options.")
        return {}

    def seats(self, options: Options) -> int:
        return 2

    def start(self, options: Options) -> State:
        return State()

    def rematch(self, options: Options) -> Options:
        return options

    def encode_move(self, move: int) -> JSON:
        return move

    def decode_move(self, data: JSON) -> int:
        if type(data) is not int:
            raise Malformed("A move is a number from 0 to 8.")
        return data

    def encode_state(self, state: State) -> JSON:
        return {"rows": [state.cells[start : start + 3] for start in (0, 3, 6)]}

    def decode_state(self, data: JSON) -> State:
        return State("".join(data["rows"]))
