"""The rules. A move is a cell ``(x, y)`` or "swap". Seat 0 is Red, and joins top and bottom."""

from collections.abc import Iterator
from dataclasses import dataclass

from zope.interface import implementer

from gamehub.interfaces import JSON, IGame, IllegalMove, IState, Malformed, Options, Outcome

Cell = tuple[int, int]
Move = Cell | str
NEIGHBOURS = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, -1), (-1, 1))


@implementer(IState)
@dataclass(frozen=True)
class State:
    rows: tuple[str, ...]
    ply: int = 0
    chain: tuple[Cell, ...] = ()
    """The stones that have won."""
    scores = ()

    @property
    def turn(self) -> int:
        return self.ply % 2

    @property
    def outcome(self) -> Outcome | None:
        return Outcome((1 - self.turn, self.turn), "line") if self.chain else None

    def cells_with(self, mark: str) -> list[Cell]:
        rows = enumerate(self.rows)
        return [(x, y) for y, row in rows for x, each in enumerate(row) if each == mark]

    def moves(self) -> Iterator[Move]:
        if not self.chain:
            yield from self.cells_with(".")
            yield from ["swap"] * (self.ply == 1)

    def play(self, move: Move) -> "State":
        if move not in self.moves():
            raise IllegalMove("taken", "Choose an empty cell. Only the second move can be a swap.")
        rows, mark = [list(row) for row in self.rows], "RB"[self.turn]
        if isinstance(move, str):
            ((y, x),) = self.cells_with("R")
            rows[x][y] = "."
        else:
            x, y = move
        rows[y][x] = mark
        stones, group = set(self.cells_with(mark)), [(x, y)]
        for a, b in group:
            touching = stones & {(a + da, b + db) for da, db in NEIGHBOURS}
            stones -= touching
            group += touching
        won = {cell[1 - self.turn] for cell in group} >= {0, len(rows) - 1}
        return State(tuple(map("".join, rows)), self.ply + 1, tuple(sorted(group)) if won else ())

    def leave(self, seat: int) -> None:
        return None


@implementer(IGame)
class Hex:
    name = "hex"
    title = "Hex"
    adjournable = False

    def options(self, chosen: Options) -> Options:
        size = chosen.get("size", 7)
        if chosen.keys() - {"size"} or type(size) is not int or not 3 <= size <= 14:
            raise Malformed("Hex has one option: size, from 3 to 14.")
        return {"size": size}

    def seats(self, options: Options) -> int:
        return 2

    def start(self, options: Options) -> State:
        return State(("." * options["size"],) * options["size"])

    def rematch(self, options: Options) -> Options:
        return options

    def encode_move(self, move: Move) -> JSON:
        return move if isinstance(move, str) else list(move)

    def decode_move(self, data: JSON) -> Move:
        if data == "swap":
            return "swap"
        if not (isinstance(data, list) and [type(each) for each in data] == [int, int]):
            raise Malformed('A move is [x, y], or "swap".')
        return data[0], data[1]

    def encode_state(self, state: State) -> JSON:
        line = [list(cell) for cell in state.chain]
        return {"rows": list(state.rows), "ply": state.ply, "line": line}

    def decode_state(self, data: JSON) -> State:
        return State(tuple(data["rows"]), data["ply"], tuple((x, y) for x, y in data["line"]))
