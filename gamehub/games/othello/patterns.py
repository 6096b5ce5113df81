"""Othello's evaluation: a weight for each way in which an edge, a corner or a line can be filled.

``training/othello.py`` fits the weights by self-play.
"""

from __future__ import annotations

import lzma
from array import array
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from itertools import accumulate, pairwise
from operator import getitem
from struct import Struct

Squares = tuple[int, ...]

DISC = 4
"""The value of a lead of one disc at the end."""

STAGES = 5
STAGE = [min(max(discs - 5, 0) * STAGES // 60, STAGES - 1) for discs in range(65)]
"""Each stage of a match has its own weights. This gives it by the number of discs."""

SHAPES: list[Squares] = [
    (*range(8), 9, 14),
    (0, 1, 2, 8, 9, 10, 16, 17, 18),
    *(tuple(range(8 * row, 8 * row + 8)) for row in (1, 2, 3)),
    *(tuple(range(column, 64 - 8 * column, 9)) for column in range(5)),
]
STARTS = [0, *accumulate(3 ** len(shape) for shape in SHAPES)]
"""Where each shape's weights begin in a stage's. Last come those for the mover's choices."""

STAGE_SIZE = STARTS[-1] + 64


def images(shape: Squares) -> Iterator[Squares]:
    """Yield the shape under each of the board's eight symmetries."""
    for turned in shape, tuple(square % 8 * 8 + square // 8 for square in shape):
        for mirror in 0, 7, 56, 63:
            yield tuple(square ^ mirror for square in turned)


PATTERNS = [
    (number, image)
    for number, shape in enumerate(SHAPES)
    for image in {frozenset(image): image for image in images(shape)}.values()
]
"""Every place where a shape lies on the board, with the shape's number."""

_INDICES = Struct(f"<{len(PATTERNS)}H")


@cache
def row_tables() -> list[list[int]]:
    """For each row of the mover, then of the opponent: what its discs add to every index.

    A pattern's index is its squares read in base 3. All the indices lie in one integer, 16 bits
    each, so that sixteen additions work them all out.
    """
    digits = [0] * 64
    for field, (_, squares) in enumerate(PATTERNS):
        for place, square in enumerate(squares):
            digits[square] += 3**place << 16 * field
    tables = []
    for side in 1, 2:
        for row in range(8):
            table = [0]
            for digit in digits[8 * row : 8 * row + 8]:
                table += [entry + side * digit for entry in table]
            tables.append(table)
    return tables


@cache
def _weights(stage: int) -> tuple[list[array[int]], array[int]]:
    data = _stored()[stage * STAGE_SIZE :]
    tables = [array("b", data[start:end]) for start, end in pairwise([*STARTS, STAGE_SIZE])]
    return [tables[number] for number, _ in PATTERNS], tables[-1]


@cache
def _stored() -> bytes:
    return lzma.decompress(files(__package__).joinpath("weights.xz").read_bytes())


def evaluate(own: int, other: int, choices: int) -> int:
    """Estimate the final lead of the mover, who may play on so many squares."""
    tables, mobility = _weights(STAGE[(own | other).bit_count()])
    packed: int = sum(map(getitem, row_tables(), (other << 64 | own).to_bytes(16, "little")))
    indices = _INDICES.unpack(packed.to_bytes(_INDICES.size, "little"))
    weights: Iterator[int] = map(getitem, tables, indices)
    return sum(weights, mobility[choices])
