"""Putting coloured text in rows and columns."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from rich.text import Text

from gamehub.terminal import cells

Mark = tuple[str, str]
"""Some text and its style."""

LAST = " underline"
LABEL = "dim"


def grid(rows: Sequence[Sequence[Mark]]) -> list[Text]:
    """Label rows of marks that are each two characters wide."""
    names = [cells.column(x) for x in range(len(rows[0]))]
    heads = [[name.rjust(2)[place] for name in names] for place in (0, 1)]
    return [
        *(Text(f"    {' '.join(head)} ", LABEL) for head in heads if head[-1] != " "),
        *(Text.assemble((f"{y:3} ", LABEL), *row) for y, row in enumerate(rows, 1)),
    ]


def beside(blocks: Sequence[Sequence[Text]], gap: str = "  ") -> list[Text]:
    widths = [max(map(len, block), default=0) for block in blocks]
    return [
        Text(gap).join(part + " " * (w - len(part)) for part, w in zip(parts, widths, strict=True))
        for parts in zip_longest(*blocks, fillvalue=Text())
    ]


def stack(lines: Iterable[Text]) -> Text:
    return Text("\n").join(lines)


def square(symbol: str, style: str, last: bool = False) -> Mark:
    return f"{symbol} ", style + LAST * last
