"""A game's board in the browser, described in Python."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, get_args

__all__ = ["Diagram", "Piece"]

Cells = Literal["squares", "checkered", "hexagons", "staggered hexagons"]
Cell = tuple[int, int]
Gesture = Cell | tuple[Cell, Cell] | str
"""How a player makes a move: by a cell, by one cell and then another, or by a button."""


@dataclass(frozen=True, slots=True)
class Piece:
    """A disc of a colour such as ``#c0392b``, with or without a letter; or a letter alone."""

    name: str
    colour: str = ""
    letter: str = ""
    seat: int | None = None
    """Whose it is. A seat's first piece stands for it beside the player's name."""

    def __post_init__(self) -> None:
        if not (self.colour or self.letter):
            raise ValueError(f"the piece {self.name} needs a colour or a letter")
        _check_colours(self.colour)


@dataclass(frozen=True, slots=True, kw_only=True)
class Diagram:
    """It draws the ``rows`` of a state's JSON form, in which ``.`` is empty and a space no cell."""

    pieces: Mapping[str, Piece]
    """By their characters in ``rows``."""
    cells: Cells = "squares"
    blurb: str = ""
    rules: Sequence[str] = ()
    """The paragraphs of "How to play"."""
    edges: tuple[str, str] | None = None
    """The colour of the top and the bottom, and that of the left and the right."""
    gesture: Callable[[Any], Gesture] | None = None
    """Of a move, where its JSON form does not tell."""

    def __post_init__(self) -> None:
        if self.cells not in get_args(Cells):
            raise ValueError(f"cells is one of: {', '.join(get_args(Cells))}")
        if isinstance(self.rules, str):
            raise ValueError("rules is a list of paragraphs")
        _check_colours(*self.edges or ())


def _check_colours(*colours: str) -> None:
    for colour in filter(None, colours):
        if not re.fullmatch(r"#[0-9a-fA-F]{3}|#[0-9a-fA-F]{6}", colour):
            raise ValueError(f"{colour!r} is no colour; write one as #c0392b")
