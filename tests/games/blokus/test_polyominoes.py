import hashlib
from itertools import product

import pytest

from gamehub.games.blokus import polyominoes
from gamehub.games.blokus.polyominoes import PIECE_COUNTS, orientations, shape_of, transformed

EXAMPLE = ((0, 0), (1, 0), (1, 1), (1, 2), (1, 3), (2, 2))


def test_the_known_numbers_of_polyominoes():
    squares = [sum(len(shape_of(piece)) for piece in range(n)) for n in PIECE_COUNTS[1:]]
    assert squares == [1, 3, 9, 29, 89, 299, 1055, 4007]
    fixed = [sum(len(orientations(piece)) for piece in range(n)) for n in PIECE_COUNTS[1:]]
    assert fixed == [1, 3, 9, 28, 91, 307, 1067, 3792]


def test_pieces_keep_the_numbers_under_which_they_are_stored():
    shapes = repr([shape_of(piece, t) for piece in range(533) for t in range(8)])
    assert hashlib.sha256(shapes.encode()).hexdigest()[:16] == "12f894d16e4081b8"


def test_the_tree_holds_each_shape_once_for_each_of_its_cells():
    def nodes(node):
        return 1 + sum(map(nodes, node.children))

    assert nodes(polyominoes.growth_tree(5)) == 1 + 2 * 2 + 3 * 6 + 4 * 19 + 5 * 63


def test_reflections_combine_in_order():
    steps = [lambda x, y: (-x, y), lambda x, y: (x, -y), lambda x, y: (y, x)]
    for series in (series for n in range(5) for series in product(range(3), repeat=n)):
        cells = EXAMPLE
        for step in series:
            cells = [steps[step](*cell) for cell in cells]
        transform = polyominoes.combined(series)
        assert transformed(EXAMPLE, transform) == polyominoes.normalised(cells)
        assert polyominoes.combined(polyominoes.reflections(transform)) == transform
    assert polyominoes.reflections(7) == b"\0\1\2"
    with pytest.raises(ValueError, match="reflections"):
        polyominoes.combined(b"\0\3")


def test_bitmaps():
    assert polyominoes.to_bitmap(EXAMPLE) == b"\x03\x04\xc9\xa0"
    assert polyominoes.from_bitmap(b"\x03\x04\xc9\xa0") == EXAMPLE


@pytest.mark.parametrize("bitmap", [b"", b"\1", b"\0\0", b"\1\1\0", b"\3\4\xc9", b"\1\1\x80\0"])
def test_bad_bitmaps(bitmap):
    with pytest.raises(ValueError, match="bitmap"):
        polyominoes.from_bitmap(bitmap)


@pytest.mark.parametrize("cells", [[], [(0, 0), (1, 1)], [(0, y) for y in range(9)]])
def test_only_pieces_are_identified(cells):
    with pytest.raises(ValueError, match="not a polyomino"):
        polyominoes.identify(cells)
