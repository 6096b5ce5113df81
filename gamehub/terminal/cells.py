"""Cells as a person names them: ``a1`` is the top left. Two numbers are the protocol's x and y."""

import re
from string import ascii_lowercase

from gamehub.interfaces import Malformed

Cell = tuple[int, int]

_NAMED = r"([a-z]{1,2}) ?([0-9]{1,4})"
_NUMBERED = r"([0-9]{1,4})[ ,]+([0-9]{1,4})"
_CELL = re.compile(rf"[ ,()-]*(?:{_NAMED}|{_NUMBERED})(?![0-9])[ ,()]*")


def column(x: int) -> str:
    """a to z, then aa."""
    return (column(x // 26 - 1) if x >= 26 else "") + ascii_lowercase[x % 26]


def name(cell: Cell, first: int = 0) -> str:
    """``first`` is the number that the game gives to its first row and column."""
    return f"{column(cell[0] - first)}{cell[1] - first + 1}"


def read(text: str, first: int = 0) -> list[Cell]:
    cells, start = [], 0
    while found := _CELL.match(text, start):
        letters, row, x, y = found.groups()
        if letters:
            across = sum((ord(c) - ord("a") + 1) * 26**n for n, c in enumerate(letters[::-1]))
            cells.append((across - 1 + first, int(row) - 1 + first))
        else:
            cells.append((int(x), int(y)))
        start = found.end()
    if start < len(text):
        raise Malformed("A cell is a column's letter and a row's number.")
    return cells
