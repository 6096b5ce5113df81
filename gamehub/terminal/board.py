"""A game on a terminal: its board, and its moves in words. It must read well without colour."""

import json
from abc import ABC, abstractmethod
from typing import Any, ClassVar

from rich.text import Text

from gamehub.edge.client import Match
from gamehub.interfaces import IGame, IllegalMove, Malformed, Move
from gamehub.parts import load_part
from gamehub.terminal import cells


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
            others = (f"{match.names[n]} {x}" for n, x in enumerate(scores) if n != match.seat)
            text += f" You have {scores[match.seat]}, and {', '.join(others)}."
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


class PlainBoard(Board):
    """For a game that has no board of its own: its JSON forms."""

    help = "Type a move as JSON."

    def __init__(self, game: IGame) -> None:
        self._game = game

    def draw(self, state: Any, last: Move, to_move: bool) -> Text:
        match self._game.encode_state(state):
            case {"rows": list(rows)}:
                return Text("\n".join(" ".join(map(str, row)) for row in rows))
            case data:
                return Text(json.dumps(data))

    def role(self, match: Match) -> str:
        return f"seat {match.seat}"

    def read(self, text: str) -> Move:
        try:
            return self._game.decode_move(json.loads(text))
        except json.JSONDecodeError:
            return self._game.decode_move(text)

    def write(self, move: Move) -> str:
        return json.dumps(self._game.encode_move(move))


def board_for(game: IGame) -> Board:
    kind = load_part(game, "terminal")
    return kind() if kind else PlainBoard(game)
