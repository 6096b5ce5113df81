import pytest

from gamehub.games.othello import PASS, State
from tests.games.checks import HUGE, perft, refusal

COUNTS = [4, 12, 56, 244, 1396, 8200, 55092, 390216, 3005288]


@pytest.mark.parametrize("depth", [*range(1, 9), pytest.param(9, marks=pytest.mark.slow)])
def test_perft(depth):
    assert perft(State(), depth) == COUNTS[depth - 1]


def test_opening():
    state = State()
    assert [state[square] for square in (27, 28, 35, 36, 0)] == [1, 0, 0, 1, None]
    assert list(state.moves()) == [19, 26, 37, 44]
    assert str(state.play(19)).splitlines()[2:5] == [
        ". . . x . . . .",
        ". . . x x . . .",
        ". . . x o . . .",
    ]


@pytest.mark.parametrize(
    ("move", "reason"),
    [(27, "occupied"), (0, "no-flips"), (PASS, "must-move"), (65, "off-board"), (-1, "off-board")],
)
def test_refusals(move, reason):
    assert refusal(State().play, move) == reason


def test_a_huge_square_is_off_the_board():
    assert refusal(State().play, HUGE) == "off-board"


def test_a_blocked_player_must_pass_and_the_match_ends_without_passes():
    state = State.from_rows(["ox......", *["........"] * 7])
    assert list(state.moves()) == [PASS]
    end = state.play(PASS).play(2)
    assert (end.scores, end.outcome.winner) == ((0, 3), 1)
    assert refusal(end.play, PASS) == "over"


def test_a_run_does_not_wrap_round_the_edge():
    state = State.from_rows(["......xo", *["........"] * 7])
    assert refusal(state.play, 8) == "no-flips"
