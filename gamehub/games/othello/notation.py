"""Othello's transcripts, such as ``f5d6c3``, and its engines' commands. Neither has passes."""

from collections.abc import Sequence

from gamehub.bots.notation import GtpNotation
from gamehub.games.othello.rules import PASS, State

_NAMES = [column + row for row in "12345678" for column in "abcdefgh"]
_COLOURS = ("black", "white")


class Othello(GtpNotation):
    def record(self, state: State, moves: Sequence[int], names: Sequence[str]) -> str:
        return "".join(_NAMES[move] for move in moves if move != PASS)

    def commands(self, state: State, moves: Sequence[int]) -> list[str]:
        played = ((_COLOURS[ply % 2], move) for ply, move in enumerate(moves) if move != PASS)
        return ["boardsize 8", "clear_board", *(f"play {who} {_NAMES[at]}" for who, at in played)]

    def colour(self, state: State) -> str:
        return _COLOURS[state.turn]

    def read(self, text: str) -> int:
        if text not in _NAMES:
            raise ValueError("That is not a square.")
        return _NAMES.index(text)

    def forced(self, state: State) -> int | None:
        return PASS if next(state.moves()) == PASS else None
