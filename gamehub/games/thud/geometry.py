"""How Dwarfs and Trolls move and take, on bitboards in which (x, y) is bit 16y + x."""

from collections.abc import Iterator

from gamehub.games.bitboards import Cell, Layout, indices

# Column 0 is never used, so a step off one side cannot land on the other.
LAYOUT = Layout(15, range(17, 256, 16))
INDEX = {
    (x, y): 16 * y + x for y in range(1, 16) for x in range(1, 16) if abs(x - 8) + abs(y - 8) <= 9
}
CELL = {index: cell for cell, index in INDEX.items()}
STONE = 1 << INDEX[8, 8]
FLOOR = sum(1 << index for index in CELL) ^ STONE
"""The cells on which a piece may stand."""

STEPS = (-17, -16, -15, -1, 1, 15, 16, 17)


def _ray(index: int, step: int) -> tuple[int, ...]:
    ray = []
    while (index := index + step) in CELL and FLOOR >> index & 1:
        ray.append(index)
    return tuple(ray)


# From each cell, in each direction: the cells ahead and those behind, up to the edge or the stone.
_RAYS = {index: [(_ray(index, step), _ray(index, -step)) for step in STEPS] for index in CELL}


def around(cells: int) -> int:
    """Return ``cells`` and all that touch them."""
    cells |= cells << 1 | cells >> 1
    return (cells | cells << 16 | cells >> 16) & FLOOR


def _on_rim(cell: Cell) -> bool:
    across, down = abs(cell[0] - 8), abs(cell[1] - 8)
    return across + down == 9 or {across, down} == {1, 7}


DWARF_START = [cell for cell in INDEX if _on_rim(cell)]
TROLL_START = [CELL[index] for index in indices(around(STONE))]


def _line_length(friends: int, behind: tuple[int, ...]) -> int:
    """Count the mover and the unbroken line of friends behind it."""
    length = 1
    for index in behind:
        if not friends >> index & 1:
            break
        length += 1
    return length


def dwarf_targets(dwarfs: int, trolls: int, origin: int) -> Iterator[int]:
    """Yield the cells to which the Dwarf on ``origin`` may walk or be hurled."""
    occupied = dwarfs | trolls
    for ahead, behind in _RAYS[origin]:
        for distance, target in enumerate(ahead, 1):
            if occupied >> target & 1:
                if trolls >> target & 1 and distance <= _line_length(dwarfs, behind):
                    yield target
                break
            yield target


def troll_targets(dwarfs: int, trolls: int, origin: int) -> Iterator[int]:
    """Yield the cells to which the Troll on ``origin`` may step or be shoved."""
    occupied, touching = dwarfs | trolls, around(dwarfs)
    for ahead, behind in _RAYS[origin]:
        for distance, target in enumerate(ahead[: _line_length(trolls, behind)], 1):
            if occupied >> target & 1:
                break
            if distance == 1 or touching >> target & 1:
                yield target


def in_sight(occupied: int, origin: int) -> int:
    """Return the first occupied cell in each direction from ``origin``."""
    found = 0
    for ahead, _ in _RAYS[origin]:
        for cell in ahead:
            if occupied >> cell & 1:
                found |= 1 << cell
                break
    return found
