from itertools import product

import pytest

from gamehub.games.connect4 import GAME, LINES, State
from tests.games.checks import HUGE, after, refusal

CELLS = set(product(range(4), repeat=3))
STRAIGHT = [
    line
    for (x, y, z), (dx, dy, dz) in product(sorted(CELLS), product((-1, 0, 1), repeat=3))
    if (dz, dy, dx) > (0, 0, 0)
    and CELLS.issuperset(line := [(x + n * dx, y + n * dy, z + n * dz) for n in range(4)])
]


def test_there_are_76_lines():
    assert len(STRAIGHT) == len(LINES) == 76


@pytest.mark.parametrize("seat", [0, 1])
def test_each_line_wins(seat):
    for line in STRAIGHT:
        x, y, z = line[-1]
        cube = [[["."] * 4 for _ in range(4)] for _ in range(4)]
        for below in range(z):
            cube[below][y][x] = "ox"[seat]
        for column, row, level in line[:-1]:
            cube[level][row][column] = "xo"[seat]
        state = State.from_levels(cube, seat)
        assert (state.outcome, state.line) == (None, [])
        won = state.play((x, y))
        assert (won.outcome.winner, won.line) == (seat, line)
        assert GAME.encode_state(won)["line"] == [list(cell) for cell in line]


def test_pieces_drop_until_the_column_is_full():
    state = after(State(), *[(1, 2)] * 4)
    assert [state[1, 2, z] for z in range(4)] == [0, 1, 0, 1]
    assert (state[2, 1, 0], state.height(1, 2)) == (None, 4)
    assert str(state).splitlines()[2] == ". x . .   . o . .   . x . .   . o . ."
    assert (1, 2) not in state.moves()
    assert refusal(state.play, (1, 2)) == "full"


def test_off_the_board():
    for move in (4, 0), (0, 4), (-1, 0), (0, -HUGE), (HUGE, 0):
        assert refusal(State().play, move) == "off-board"


def test_a_full_cube_with_no_line_is_a_draw():
    cube = [
        "ooxx oxox oxxo xoxx",
        "ooox xxox ooxo oxoo",
        "oxxo xoxx xoox xoxx",
        "xxoo oxoo oxxx xoo.",
    ]
    levels = [level.split() for level in cube]
    assert State.from_levels(levels, 1).outcome is None
    assert State.from_levels(levels, 1).play((3, 3)).outcome.ranks == (0, 0)
