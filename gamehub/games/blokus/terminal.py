"""Blokus on a terminal."""

from rich.text import Text

from gamehub.edge.client import Match
from gamehub.games.bitboards import EMPTY, Cell
from gamehub.games.blokus import polyominoes, rules
from gamehub.interfaces import IllegalMove, Malformed, Move
from gamehub.terminal import cells, layout
from gamehub.terminal.board import Board
from gamehub.terminal.layout import Mark


class Blokus(Board):
    help = "Type the cells that your piece is to cover, such as a1 b1 b2. One must be marked *."

    _COLOURS = ("blue", "yellow", "red", "green")
    _TRAY_WIDTH = 34
    _PIECES_SHOWN = 21

    def draw(self, state: rules.State, last: Move, to_move: bool) -> Text:
        fresh = set(last.cells) if last else set()
        _, corners = state.room(state.colour)
        starts = set(state.board.cells(corners)) if to_move else set()

        def mark(cell: Cell, symbol: str) -> Mark:
            if symbol != EMPTY:
                colour = self._COLOURS[int(symbol)]
                return layout.square(colour[0].upper(), f"black on {colour}", cell in fresh)
            if cell in starts:
                return layout.square("*", f"bold {self._COLOURS[state.colour]}")
            return layout.square(EMPTY, "dim")

        rows = [[mark((x, y), s) for x, s in enumerate(row)] for y, row in enumerate(state.rows)]
        return layout.stack(
            layout.beside([layout.grid(rows), self._tray(state) if to_move else []])
        )

    def _tray(self, state: rules.State) -> list[Text]:
        colour = self._COLOURS[state.colour]
        pieces = sorted(state.placeable(), reverse=True)
        lines: list[Text] = [Text(f"The {colour} pieces that fit:")]
        shelf: list[list[Text]] = []
        for piece in pieces[: self._PIECES_SHOWN]:
            picture = self._picture(piece, colour)
            if len(layout.beside([*shelf, picture])[0]) > self._TRAY_WIDTH:
                lines, shelf = [*lines, Text(), *layout.beside(shelf)], []
            shelf.append(picture)
        more = [Text("and more")] if pieces[self._PIECES_SHOWN :] else []
        return [*lines, Text(), *layout.beside(shelf), *more]

    def _picture(self, piece: int, colour: str) -> list[Text]:
        shapes = (polyominoes.shape_of(piece, t) for t in polyominoes.orientations(piece))
        shape = min(shapes, key=lambda each: polyominoes.extent(each)[1])
        width, height = polyominoes.extent(shape)
        square = "[]", f"black on {colour}"
        return [
            Text.assemble(*(square if (x, y) in shape else "  " for x in range(width)))
            for y in range(height)
        ]

    def role(self, match: Match) -> str:
        return " and ".join(self._COLOURS[match.seat :: 2])

    def read(self, text: str) -> rules.Move:
        covered = cells.read(text)
        try:
            return rules.Move.covering(dict.fromkeys(covered))
        except ValueError:
            raise Malformed("Those cells are no piece: they must join along their edges.") from None

    def write(self, move: rules.Move) -> str:
        return " ".join(map(cells.name, move.cells))

    def explain(self, error: Malformed | IllegalMove, state: rules.State) -> str:
        match getattr(error, "reason", None):
            case "piece":
                return f"A piece has at most {state.size} squares."
            case "home":
                home = cells.name(state.board.homes[state.colour])
                return f"The first {self._COLOURS[state.colour]} piece must cover {home}."
        return super().explain(error, state)
