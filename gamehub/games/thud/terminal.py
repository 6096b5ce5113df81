"""Thud on a terminal."""

from typing import ClassVar

from rich.text import Text

from gamehub.edge.client import Match
from gamehub.games.thud import rules
from gamehub.interfaces import IllegalMove, Malformed, Move
from gamehub.terminal import cells, layout
from gamehub.terminal.board import Board


class Thud(Board):
    help = (
        "Type from where to where, such as f1 f5. "
        "Type offer to propose the end of this half, and accept or decline to answer that."
    )

    _SIDES: ClassVar[dict[str, str]] = {rules.DWARFS: "Dwarf", rules.TROLLS: "Troll"}
    _STYLES: ClassVar[dict[str, str]] = {rules.DWARFS: "bold red", rules.TROLLS: "bold green"}
    _WORDS: ClassVar[dict[str, str]] = {
        rules.OFFER: "offered to end the half",
        rules.ACCEPT: "agreed to end the half",
        rules.DECLINE: "declined to end the half",
    }

    def draw(self, state: rules.State, last: Move, to_move: bool) -> Text:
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

    def read(self, text: str) -> rules.Move | str:
        if text in self._WORDS:
            return text
        match cells.read(text, first=1):
            case [origin, target]:
                return rules.Move(*origin, *target)
        raise Malformed("A move is two cells: from and to.")

    def write(self, move: rules.Move | str) -> str:
        if isinstance(move, str):
            return move
        return f"{cells.name((move.x1, move.y1), 1)} {cells.name((move.x2, move.y2), 1)}"

    def tell(self, move: rules.Move | str) -> str:
        return self._WORDS[move] if isinstance(move, str) else super().tell(move)

    def explain(self, error: Malformed | IllegalMove, state: rules.State) -> str:
        if getattr(error, "reason", None) == "no-piece":
            return f"The first cell must hold a {self._SIDES[state.side]}."
        return super().explain(error, state)
