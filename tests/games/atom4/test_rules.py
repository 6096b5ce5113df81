import pytest

from gamehub.games.atom4 import GAME, State
from gamehub.interfaces import Malformed
from tests.games.checks import HUGE, refusal


def position(*rows, piece):
    return State.from_rows([row.ljust(16, ".") for row in (*rows, *[""] * 16)[:16]], piece)


@pytest.mark.parametrize(
    ("number", "piece", "seat", "centre"),
    [(1, "r", 0, "gp"), (2, "y", 1, "cr"), (6, "p", 1, "yb"), (7, "r", 0, "gp")],
)
def test_each_round_starts_one_step_further_round_the_wheel(number, piece, seat, centre):
    state = GAME.start({"round": number})
    assert (state.piece, state.turn, state[7, 7] + state[8, 7]) == (piece, seat, centre)
    assert list(state.moves()) == [(8, 6), (8, 8)]
    assert GAME.rematch({"round": number}) == {"round": number + 1}


def test_refusals():
    state = State.new()
    assert refusal(state.play, (7, 7)) == "occupied"
    assert refusal(state.play, (6, 7)) == "unsupported"
    for move in (16, 0), (0, 16), (-1, 7), (HUGE, -HUGE):
        assert refusal(state.play, move) == "off-board"


def test_only_pieces_whose_colour_changes_are_reported():
    state = State.new().play((8, 8))
    assert (state[7, 7], state[8, 7], state[8, 8], state[0, 0]) == ("y", "p", "r", None)
    assert state.changed == [(7, 7)]


@pytest.mark.parametrize(
    ("row", "piece", "result", "seat"), [(".WWWcc", "r", "rWWWWc", 0), (".KKKbb", "y", "yKKKKb", 1)]
)
def test_a_move_reaches_past_the_goal_colour(row, piece, result, seat):
    state = position(row, "y", piece=piece).play((0, 0))
    assert state.rows[0].startswith(result)
    assert (state.outcome.winner, state.line) == (seat, [(1, 0), (2, 0), (3, 0), (4, 0)])


def test_a_line_does_not_wrap_round_the_edge():
    edge = "WW" + "." * 12 + "WW"
    assert position(edge, edge, edge, piece="r").outcome is None


@pytest.mark.parametrize(("rows", "piece"), [(["." * 16] * 15, "r"), (["." * 16] * 16, "W")])
def test_a_foreign_position_is_checked(rows, piece):
    with pytest.raises(Malformed):
        State.from_rows(rows, piece)
