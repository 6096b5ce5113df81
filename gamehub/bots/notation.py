"""A game's ``notation`` part: its matches as players keep them, and as engines take them."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from gamehub.interfaces import IGame, Move, Options
from gamehub.parts import load_part


class Notation(ABC):
    """Everywhere, ``moves`` are all those of a match, and ``state`` is where they led."""

    extension: ClassVar[str] = "txt"
    media_type: ClassVar[str] = "text/plain; charset=utf-8"

    def covers(self, options: Options) -> bool:
        """Tell whether a match with these options can be written down."""
        return True

    @abstractmethod
    def record(self, state: Any, moves: Sequence[Move], names: Sequence[str]) -> str:
        """Return the match as one line."""


class GtpNotation(Notation):
    """For a game whose engines speak the Go Text Protocol."""

    @abstractmethod
    def commands(self, state: Any, moves: Sequence[Move]) -> list[str]:
        """Return the commands that clear an engine's board and make ``moves`` on it."""

    @abstractmethod
    def colour(self, state: Any) -> str:
        """Return the argument of ``genmove``."""

    @abstractmethod
    def read(self, text: str) -> Move:
        """Turn an engine's answer, in lower case, into a move, or raise `ValueError`."""

    def forced(self, state: Any) -> Move | None:
        """Return the move that must be made, if it is one that engines know nothing of."""
        return None


def notation_for(game: IGame) -> Notation | None:
    kind = load_part(game, "notation")
    return kind() if kind else None
