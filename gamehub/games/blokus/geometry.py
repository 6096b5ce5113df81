"""Where Blokus pieces fit, on bitboards in which (x, y) is bit y * (side + 1) + x."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from gamehub.games.bitboards import Cell, Layout, indices, shift
from gamehub.games.blokus.polyominoes import Shape, growth_tree


class Board:
    """The geometry of a square board."""

    def __init__(self, side: int) -> None:
        self.side = side
        # A piece is connected, so one unused column keeps it from wrapping round an edge.
        self.stride = side + 1
        self.layout = Layout(side, range(0, side * self.stride, self.stride))
        self.everywhere = self.layout.everywhere()
        last = side - 1
        self.homes = ((0, 0), (0, last), (last, last), (last, 0))
        """The cell that each colour's first piece must cover."""

    def bits(self, cells: Iterable[Cell]) -> int:
        return sum(1 << y * self.stride + x for x, y in cells)

    def cells(self, bits: int) -> Iterator[Cell]:
        for index in indices(bits):
            yield index % self.stride, index // self.stride

    def beside(self, bits: int) -> int:
        """Return the cells that share an edge with one of ``bits``."""
        return (bits << 1 | bits >> 1 | bits << self.stride | bits >> self.stride) & self.everywhere

    def diagonal(self, bits: int) -> int:
        """Return the cells that are diagonally next to one of ``bits``."""
        across = bits << 1 | bits >> 1
        return (across << self.stride | across >> self.stride) & self.everywhere

    def room(self, colour: int, own: int, occupied: int) -> tuple[int, int]:
        """Return the cells that a colour may cover, and those of them that are its corners."""
        free = self.everywhere & ~(occupied | self.beside(own))
        return free, free & (self.diagonal(own) if own else self.bits([self.homes[colour]]))

    def locations(self, shape: Shape, free: int, corners: int) -> int:
        """Return the places where ``shape`` lies wholly on ``free`` and covers a corner."""
        fits, touches = self.everywhere, 0
        for x, y in shape:
            offset = y * self.stride + x
            fits &= free >> offset
            touches |= corners >> offset
        return fits & touches

    def fitting(self, size: int, wanted: int, free: int, corners: int) -> Iterator[int]:
        """Yield once each piece, of those with a bit in ``wanted``, that has a location.

        Shapes grow from all the corners at once, so one test rules out a whole branch.
        """
        shifted: dict[Cell, int] = {}
        stack = [(growth_tree(size), corners)]
        while stack:
            (cell, piece, pieces, children), fits = stack.pop()
            if not pieces & wanted:
                continue
            if cell not in shifted:
                shifted[cell] = shift(free, -cell[1] * self.stride - cell[0])
            if fits := fits & shifted[cell]:
                if wanted >> piece & 1:
                    wanted ^= 1 << piece
                    yield piece
                stack += [(child, fits) for child in children]


board_of = lru_cache(maxsize=16)(Board)
