import json
from pathlib import Path

import pytest

from gamehub.games.thud import Move, State
from gamehub.games.thud import notation as notation
from gamehub.interfaces import Malformed

HALF = json.loads((Path(__file__).parents[1] / "reference/thud.jsonl").read_text().splitlines()[0])
TO_THE_LAST_DWARF = [[move[key] for key in Move._fields] for move in HALF["moves"]]


def test_update_lists_the_dwarfs_and_then_the_trolls_by_row():
    data = notation.update(State.new())
    assert len(data) == 80
    assert list(data[:12]) == [6, 1, 7, 1, 9, 1, 10, 1, 5, 2, 11, 2]
    assert list(data[64:]) == [7, 7, 8, 7, 9, 7, 7, 8, 9, 8, 7, 9, 8, 9, 9, 9]


def test_a_piece_keeps_its_slot_and_is_at_zero_once_taken():
    moved = State.new().play(Move(6, 1, 6, 5))
    assert list(notation.update(moved)[:4]) == [6, 5, 7, 1]
    data = notation.update(moved.play(Move(7, 7, 7, 6)))
    assert (list(data[:4]), list(data[64:66])) == ([0, 0, 7, 1], [7, 6])


@pytest.mark.parametrize(
    ("moves", "expected"),
    [
        ([], []),
        (["offer", "decline", [6, 1, 6, 5], "offer"], [6, 1, 6, 5]),
        (
            [[6, 1, 6, 5], "offer", "accept", [7, 1, 7, 2], "offer", "accept"],
            [6, 1, 6, 5, 0, 0, 0, 1, 7, 1, 7, 2, 0, 0, 0, 2],
        ),
        # The Trolls offer out of turn, and the Dwarfs refuse by moving.
        (["offer", [6, 1, 6, 5]], [6, 1, 6, 5]),
        ([[6, 1, 6, 5], None], [6, 1, 6, 5, 0, 0, 0, 1, 0, 0, 0, 2]),
        (["offer", "accept", None], [0, 0, 0, 1, 0, 0, 0, 2]),
    ],
)
def test_replay(moves, expected):
    assert list(notation.replay(moves)) == expected


def test_a_half_that_ends_by_itself_is_marked_and_restored():
    half = bytes(number for move in TO_THE_LAST_DWARF for number in move)
    data = notation.replay(TO_THE_LAST_DWARF * 2)
    assert data == half + b"\0\0\0\1" + half + b"\0\0\0\2"
    assert notation.restore(data).outcome.ranks == (0, 0)
    halfway = notation.restore(half + b"\0\0\0\1")
    assert (halfway.half, halfway.outcome, halfway.first_half.trolls) == (2, None, 32)


def test_restore_ends_a_half_that_was_agreed():
    state = notation.restore(bytes([6, 1, 6, 5, 7, 7, 7, 6, 0, 0, 0, 1, 7, 1, 7, 2]))
    assert (state.half, state.scores, state.side, state[7, 2]) == (2, (0, 1), "T", "D")
    with pytest.raises(Malformed):
        notation.restore(b"\6\1\6")
