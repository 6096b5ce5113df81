"""Sets of cells as integers, one bit a cell."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

Cell = tuple[int, int]
EMPTY = "."


def indices(bits: int) -> Iterator[int]:
    """Yield the positions of the set bits, lowest first."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def shift(bits: int, offset: int) -> int:
    """Move every cell by ``offset`` positions, which may be negative."""
    return bits << offset if offset >= 0 else bits >> -offset


@dataclass(frozen=True, slots=True)
class Layout:
    """Where a board's rows lie in a bitboard. Turns bitboards into rows of text, and back."""

    width: int
    starts: Sequence[int]
    """The position of each row's first cell."""

    def everywhere(self) -> int:
        return sum((1 << self.width) - 1 << start for start in self.starts)

    def draw(self, planes: Mapping[str, int]) -> list[str]:
        """Mark the cells of up to nine disjoint bitboards, each with its own symbol."""
        # Reading binary as hexadecimal gives each cell a digit, with no loop over the cells.
        digits = sum(n * int(f"{bits:b}", 16) for n, bits in enumerate(planes.values(), 1))
        symbols = dict(enumerate((EMPTY, *planes), ord("0")))
        text = f"{digits:x}"[::-1].translate(symbols).ljust(self.starts[-1] + self.width, EMPTY)
        return [text[start : start + self.width] for start in self.starts]

    def read(self, rows: Sequence[Sequence[str]], symbols: str) -> int:
        """Return the cells that hold any of ``symbols``."""
        return sum(
            sum(1 << x for x, symbol in enumerate(row) if symbol in symbols) << start
            for start, row in zip(self.starts, rows, strict=True)
        )
