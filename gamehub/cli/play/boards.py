"""Each game on a terminal: its board, and its moves in words. All reads well without colour."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar

from rich.text import Text

from gamehub.cli.play import cells, layout
from gamehub.cli.play.layout import Mark
from gamehub.games import atom4, blokus, connect4, othello, polyominoes, thud
from gamehub.games.bitboards import EMPTY, Cell
from gamehub.interfaces import IllegalMove, Malformed, Move
from gamehub.protocols.client import Match


class Board(ABC):
    help: ClassVar[str]

    @abstractmethod
    def draw(self, state: Any, last: Move, to_move: bool) -> Text:
        """``last`` is the move just made, or None. With ``to_move``, show where to play."""

    @abstractmethod
    def role(self, match: Match) -> str:
        """Say which pieces are the person's."""

    def status(self, match: Match) -> str:
        text, scores = f"You are {self.role(match)}.", match.state.scores
        if scores:
            text += (
                f" You have {scores[match.seat]}, and {match.opponent} {scores[1 - match.seat]}."
            )
        return text

    def read(self, text: str) -> Move:
        """Return the move that ``text`` stands for, legal or not, or raise `Malformed`."""
        match cells.read(text):
            case [cell]:
                return cell
        raise Malformed("A move is one cell.")

    def write(self, move: Move) -> str:
        return cells.name(move)

    def tell(self, move: Move) -> str:
        return f"played {self.write(move)}"

    def forced(self, state: Any) -> Move | None:
        """Return the move about which it would be silly to ask."""
        return None

    def explain(self, error: Malformed | IllegalMove, state: Any) -> str:
        """Reword the rules' complaint where it uses the protocol's numbers."""
        off_board = isinstance(error, IllegalMove) and error.reason == "off-board"
        return "That is off the board." if off_board else str(error)


class Othello(Board):
    help = "Type a square, such as d3. The legal ones are marked with *."

    def draw(self, state: othello.State, last: Move, to_move: bool) -> Text:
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
            return othello.PASS
        if text.isascii() and text.isdigit():
            return int(text)
        x, y = super().read(text)
        if not (0 <= x < 8 and 0 <= y < 8):
            raise Malformed("That is off the board.")
        return int(8 * y + x)

    def write(self, move: int) -> str:
        return cells.name((move % 8, move // 8))

    def tell(self, move: int) -> str:
        return "had to pass" if move == othello.PASS else super().tell(move)

    def forced(self, state: othello.State) -> int | None:
        return othello.PASS if next(state.moves()) == othello.PASS else None


class ConnectFour(Board):
    help = "Type a column, such as b3. The piece drops to its lowest free level, marked with *."

    def draw(self, state: connect4.State, last: Move, to_move: bool) -> Text:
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

    def draw(self, state: atom4.State, last: Move, to_move: bool) -> Text:
        legal = set(state.moves()) if to_move else set()

        def marks(y: int) -> Iterator[Mark]:
            yield "  " * (y % 2), ""
            for cell in ((x, y) for x in range(atom4.SIDE)):
                if colour := state[cell]:
                    yield f"({colour})", self._COLOURS[colour][1] + layout.LAST * (cell == last)
                else:
                    yield (f"{cells.name(cell):3}", "") if cell in legal else (" . ", "dim")
                yield " ", ""

        return layout.stack(Text.assemble(*marks(y)) for y in range(atom4.SIDE))

    def role(self, match: Match) -> str:
        return ("for white (W)", "for black (K)")[match.seat]

    def status(self, match: Match) -> str:
        piece = match.state.piece
        following = f" The next piece is {self._COLOURS[piece][0]} ({piece})."
        return f"You play {self.role(match)}." + following * (match.state.outcome is None)


class Blokus(Board):
    help = "Type the cells that your piece is to cover, such as a1 b1 b2. One must be marked *."

    _COLOURS = ("blue", "yellow", "red", "green")
    _TRAY_WIDTH = 34
    _PIECES_SHOWN = 21

    def draw(self, state: blokus.State, last: Move, to_move: bool) -> Text:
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

    def _tray(self, state: blokus.State) -> list[Text]:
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

    def read(self, text: str) -> blokus.Move:
        covered = cells.read(text)
        try:
            return blokus.Move.covering(dict.fromkeys(covered))
        except ValueError:
            raise Malformed("Those cells are no piece: they must join along their edges.") from None

    def write(self, move: blokus.Move) -> str:
        return " ".join(map(cells.name, move.cells))

    def explain(self, error: Malformed | IllegalMove, state: blokus.State) -> str:
        match getattr(error, "reason", None):
            case "piece":
                return f"A piece has at most {state.size} squares."
            case "home":
                home = cells.name(state.board.homes[state.colour])
                return f"The first {self._COLOURS[state.colour]} piece must cover {home}."
        return super().explain(error, state)


class Thud(Board):
    help = (
        "Type from where to where, such as f1 f5. "
        "Type offer to propose the end of this half, and accept or decline to answer that."
    )

    _SIDES: ClassVar[dict[str, str]] = {thud.DWARFS: "Dwarf", thud.TROLLS: "Troll"}
    _STYLES: ClassVar[dict[str, str]] = {thud.DWARFS: "bold red", thud.TROLLS: "bold green"}
    _WORDS: ClassVar[dict[str, str]] = {
        thud.OFFER: "offered to end the half",
        thud.ACCEPT: "agreed to end the half",
        thud.DECLINE: "declined to end the half",
    }

    def draw(self, state: thud.State, last: Move, to_move: bool) -> Text:
        target = last[2:] if isinstance(last, tuple) else None
        rows = [
            [
                layout.square(s, self._STYLES.get(s, "dim"), (x, y) == target)
                for x, s in enumerate(row, 1)
            ]
            for y, row in enumerate(state.rows, 1)
        ]
        return layout.stack(layout.grid(rows))

    def role(self, match: Match) -> str:
        side: str = match.state.sides[match.seat]
        return f"the {self._SIDES[side]}s ({side})"

    def status(self, match: Match) -> str:
        text = f"{('First', 'Second')[match.state.half - 1]} half. {super().status(match)}"
        offered = match.state.offered_by == 1 - match.seat
        return f"{text} Do you accept or decline?" if offered else text

    def read(self, text: str) -> thud.Move | str:
        if text in self._WORDS:
            return text
        match cells.read(text, first=1):
            case [origin, target]:
                return thud.Move(*origin, *target)
        raise Malformed("A move is two cells: from and to.")

    def write(self, move: thud.Move | str) -> str:
        if isinstance(move, str):
            return move
        return f"{cells.name((move.x1, move.y1), 1)} {cells.name((move.x2, move.y2), 1)}"

    def tell(self, move: thud.Move | str) -> str:
        return self._WORDS[move] if isinstance(move, str) else super().tell(move)

    def explain(self, error: Malformed | IllegalMove, state: thud.State) -> str:
        if getattr(error, "reason", None) == "no-piece":
            return f"The first cell must hold a {self._SIDES[state.side]}."
        return super().explain(error, state)


BOARDS: dict[str, Board] = {
    "othello": Othello(),
    "connect4": ConnectFour(),
    "atom4": Atom4(),
    "blokus": Blokus(),
    "thud": Thud(),
}
