"""The name under which release 2 published `gamehub.terminal.board.Board`."""

from gamehub.terminal.board import Board

__all__ = ["Board"]
