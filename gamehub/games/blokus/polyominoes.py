"""The shapes of Blokus pieces. Nothing is worked out until it is asked for.

A transform is a number from 0 to 7, whose bits stand for three reflections, made in this
order: 1 swaps left and right, 2 swaps top and bottom, and 4 swaps x and y.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from gamehub.games.bitboards import Cell

Shape = tuple[Cell, ...]
"""Cells in sorted order, moved so that the least x and the least y are 0."""

TRANSFORMS = range(8)
PIECE_COUNTS = (0, 1, 2, 4, 9, 21, 56, 164, 533)
"""The number of pieces with at most so many squares."""


def normalised(cells: Iterable[Cell]) -> Shape:
    cells = sorted(cells)
    left, top = cells[0][0], min(y for _, y in cells)
    return tuple((x - left, y - top) for x, y in cells)


def transformed(cells: Iterable[Cell], transform: int) -> Shape:
    flipped = ((-x if transform & 1 else x, -y if transform & 2 else y) for x, y in cells)
    return normalised((y, x) if transform & 4 else (x, y) for x, y in flipped)


def extent(shape: Shape) -> tuple[int, int]:
    """Return the width and the height."""
    return shape[-1][0] + 1, max(y for _, y in shape) + 1


def _neighbours(cell: Cell) -> tuple[Cell, ...]:
    x, y = cell
    return (x + 1, y), (x, y + 1), (x - 1, y), (x, y - 1)


@cache
def _free(squares: int) -> tuple[Shape, ...]:
    """Return each polyomino of this many squares, in the least of its orientations."""
    if squares == 1:
        return (((0, 0),),)
    grown = {
        normalised((*shape, new))
        for shape in _free(squares - 1)
        for cell in shape
        for new in _neighbours(cell)
        if new not in shape
    }
    return tuple(sorted({min(transformed(shape, t) for t in TRANSFORMS) for shape in grown}))


@cache
def shape_of(piece: int, transform: int = 0) -> Shape:
    """Return a piece's shape. Smaller pieces have lower numbers.

    Stored matches name pieces by number, so neither numbers nor shapes may ever change.
    """
    if not 0 <= piece < PIECE_COUNTS[-1]:
        raise IndexError("There is no such piece.")
    squares = bisect_right(PIECE_COUNTS, piece)
    return transformed(_free(squares)[piece - PIECE_COUNTS[squares - 1]], transform)


@cache
def orientations(piece: int) -> tuple[int, ...]:
    """Return one transform for each different way in which a piece can lie."""
    return tuple(sorted({shape_of(piece, t): t for t in reversed(TRANSFORMS)}.values()))


@cache
def _catalogue(squares: int) -> dict[Shape, tuple[int, int]]:
    pieces = range(PIECE_COUNTS[squares - 1], PIECE_COUNTS[squares])
    return {shape_of(piece, t): (piece, t) for piece in pieces for t in orientations(piece)}


def identify(cells: Iterable[Cell]) -> tuple[int, int]:
    """Return the piece and the transform that look like ``cells``, or raise `ValueError`."""
    cells = list(cells)
    if 0 < len(cells) < len(PIECE_COUNTS):
        found = _catalogue(len(cells)).get(normalised(cells))
        if found is not None:
            return found
    raise ValueError("Those cells are not a polyomino of at most 8 squares.")


def combined(reflections: Iterable[int]) -> int:
    """Return the transform that does a series of reflections, or raise `ValueError`.

    Reflection 0 swaps left and right, 1 swaps top and bottom, and 2 swaps x and y.
    """
    transform = 0
    for reflection in reflections:
        if reflection not in (0, 1, 2):
            raise ValueError("The reflections are 0, 1 and 2.")
        # Once x and y are swapped, each of the other two reflections does the other's work.
        transform ^= 4 if reflection == 2 else 1 << (reflection ^ transform >> 2)
    return transform


def reflections(transform: int) -> bytes:
    """Undo `combined`, in at most three reflections."""
    return bytes(reflection for reflection in range(3) if transform >> reflection & 1)


def to_bitmap(shape: Shape) -> bytes:
    """Pack a shape: its width, its height, then a bit a cell, row by row, high bit first."""
    width, height = extent(shape)
    length = (width * height + 7) // 8
    bits = sum(1 << 8 * length - 1 - (y * width + x) for x, y in shape)
    return bytes((width, height)) + bits.to_bytes(length)


def from_bitmap(bitmap: bytes) -> Shape:
    """Undo `to_bitmap`, or raise `ValueError`."""
    if len(bitmap) < 2 or len(bitmap) != 2 + (bitmap[0] * bitmap[1] + 7) // 8:
        raise ValueError("The bitmap's length does not fit its width and height.")
    width, height, bits = bitmap[0], bitmap[1], bitmap[2:]
    cells = [(n % width, n // width) for n in range(width * height) if bits[n // 8] << n % 8 & 0x80]
    if not cells:
        raise ValueError("The bitmap is blank.")
    return normalised(cells)


class Growth(NamedTuple):
    """A node in the tree of all shapes that contain (0, 0). Each is its parent plus one cell."""

    cell: Cell
    piece: int
    pieces: int
    """A bit for each piece that this node, or one below it, is."""

    children: tuple[Growth, ...]


@cache
def growth_tree(size: int) -> Growth:
    """Return the root of the tree of shapes of at most ``size`` squares."""

    # Redelmeier's method: a cell that an elder sibling added is never added again.
    def grow(cells: list[Cell], untried: list[Cell], seen: frozenset[Cell]) -> Growth:
        piece, _ = identify(cells)
        pieces, children = 1 << piece, []
        if len(cells) < size:
            fresh = [cell for cell in _neighbours(cells[-1]) if cell not in seen]
            untried, seen = untried + fresh, seen.union(fresh)
            for n, cell in enumerate(untried, 1):
                children.append(grow([*cells, cell], untried[n:], seen))
                pieces |= children[-1].pieces
        return Growth(cells[-1], piece, pieces, tuple(children))

    return grow([(0, 0)], [], frozenset({(0, 0)}))
