"""What a cell looks as if it holds, for where no heading says."""

import re
from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto

from gamehub.courses.classlists.records import Row

ADDRESS = re.compile(r"(?:(?P<name>[^<>@]*)<)?(?P<address>(?P<local>[^\s<>@]+)@[^\s<>@]+)>?[,;]?")
"""An e-mail address, perhaps after its owner's name."""

LONGEST_NAME = 200

_NAME = re.compile(r"[^\d@_:/=+#]+")


class Shape(Enum):
    ADDRESS = auto()
    NAME = auto()
    NUMBER = auto()
    """Anything with a digit in it."""
    OTHER = auto()


def shape(cell: str) -> Shape:
    if len(cell) > LONGEST_NAME:
        return Shape.OTHER
    if ADDRESS.fullmatch(cell):
        return Shape.ADDRESS
    if any(map(str.isdigit, cell)):
        return Shape.NUMBER
    named = _NAME.fullmatch(cell) and any(map(str.isalpha, cell)) and not cell.islower()
    return Shape.NAME if named else Shape.OTHER


def column(rows: Iterable[Row], at: int) -> list[str]:
    """Return the cells of a column that are not empty."""
    return [row.cells[at] for row in rows if at < len(row.cells) and row.cells[at]]


def usual_shape(rows: list[Row], at: int) -> Shape | None:
    shapes = Counter(map(shape, column(rows[:100], at)))
    return shapes.most_common(1)[0][0] if shapes else None


def holds_names(rows: list[Row], at: int) -> bool:
    """Names are in most rows and mostly differ, unlike a section or a mark from A to F."""
    cells = column(rows := rows[:100], at)
    varied = 2 * len({cell for cell in cells if len(cell) > 1 or not cell.isascii()}) > len(rows)
    return varied and usual_shape(rows, at) is Shape.NAME
