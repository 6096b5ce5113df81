import random
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from itertools import product

import pytest

from gamehub.games.blokus import GAME, Move, State
from gamehub.interfaces import IllegalMove
from tests.games.checks import HUGE, after, refusal


def random_states(state, seed=0):
    chance = random.Random(seed)
    while state.outcome is None:
        yield state
        piece = chance.choice(list(state.placeable()))
        state = state.play(chance.choice(list(state.placements(piece))))
    yield state


def opened(players):
    """Every colour has put its single square in its corner."""
    homes = (0, 0), (0, 19), (19, 19), (19, 0)
    return after(State.new(players), *(Move.covering([home]) for home in homes))


def test_no_table_is_built_on_import():
    check = "import gamehub.games.blokus as b; print(b.polyominoes._free.cache_info().currsize)"
    assert subprocess.check_output([sys.executable, "-c", check]).strip() == b"0"


def test_sides_and_openings():
    assert [State.new(size=n).side for n in range(1, 9)] == [3, 4, 7, 12, 20, 37, 69, 135]
    assert len(list(State.new().moves())) == 58


@pytest.mark.parametrize(
    ("move", "reason"),
    [
        (Move(21, 0, 1, 1), "piece"),
        (Move(-1, 0, 1, 1), "piece"),
        (Move(HUGE, 0, 1, 1), "piece"),
        (Move(1, 8, 1, 1), "transform"),
        (Move(0, 0, 1, 1), "played"),
        (Move.covering([(19, 5), (20, 5)]), "off-board"),
        (Move.covering([(5, 19), (5, 20)]), "off-board"),
        (Move(1, 0, -1, 1), "off-board"),
        (Move(1, 0, HUGE, HUGE), "off-board"),
        (Move.covering([(0, 0), (0, 1)]), "overlap"),
        (Move.covering([(0, 1), (1, 1)]), "edge"),
        (Move.covering([(5, 5), (5, 6)]), "no-corner"),
    ],
)
def test_refusals(move, reason):
    assert refusal(opened(4).play, move) == reason


def test_the_first_piece_itself_must_cover_the_corner():
    cross = Move.covering([(1, 0), (0, 1), (1, 1), (2, 1), (1, 2)])
    assert (cross.x, cross.y) == (0, 0)
    assert refusal(State.new().play, cross) == "home"


def test_moves_lists_exactly_what_play_accepts_under_any_transform():
    for state in list(random_states(State.new(4, size=4, side=8)))[::3]:
        accepted = set()
        for move in map(Move._make, product(range(9), range(8), range(8), range(8))):
            with suppress(IllegalMove):
                state.play(move)
                accepted.add(tuple(move.cells))
        assert sorted(tuple(move.cells) for move in state.moves()) == sorted(accepted)


@pytest.mark.parametrize(
    ("players", "turns", "scores"),
    [
        (1, [0, 0, 0, 0], (4,)),
        (2, [0, 1, 0, 1], (2, 2)),
        (3, [0, 1, 2, 0], (1, 1, 1)),
        (4, [0, 1, 2, 3], (1, 1, 1, 1)),
    ],
)
def test_turns_and_scores(players, turns, scores):
    *states, end = random_states(State.new(players, size=1))
    assert [state.turn for state in states] == turns
    assert (end.scores, end.rows, end[0, 2], end[1, 1]) == (scores, ["0.3", "...", "1.2"], 1, None)


def test_colour_3_rotates_only_when_it_is_played():
    played = 0
    for state in random_states(State.new(3)):
        assert state.fourth == played % 3
        played += state.colour == 3
    assert played > 3


def test_a_leaver_drops_out_of_the_rotation():
    states = list(random_states(opened(3).leave(1)))[:-1]
    assert [state.turn for state in states if state.colour == 3][:4] == [2, 0, 2, 0]
    assert all(state.colour != 1 for state in states)


def test_a_leaver_keeps_the_score_but_ranks_last():
    ahead = State.new().play(Move.covering([(0, y) for y in range(5)]))
    blocked = replace(ahead, hands=(ahead.hands[0], 1, 1, 1)).leave(0)
    *_, end = random_states(blocked)
    assert (end.scores, end.outcome.ranks) == ((5, 2), (1, 0))


def test_the_earlier_leaver_ranks_below_the_later():
    state = opened(4).leave(2).leave(0)
    assert (state.turn, state.leave(0)) == (1, state)
    end = state.leave(3).leave(1)
    assert (end.outcome.ranks, end.outcome.reason) == ((2, 0, 3, 1), "left")
    assert GAME.decode_state(GAME.encode_state(end)) == end
    assert State.new(1).leave(0) is None


def test_a_client_follows_another_servers_board_and_order():
    state = State.new(3, side=14).with_turn(3, fourth=2)
    assert state.turn == 2
    state = state.play(Move.covering([(13, 0)]))
    assert (state[13, 0], state.colour, state.fourth) == (3, 0, 0)


def test_placeable_agrees_with_placements_on_larger_pieces():
    for state in list(random_states(State.new(4, size=6)))[::8]:
        expected = [piece for piece in range(56) if next(state.placements(piece), None)]
        assert sorted(state.placeable()) == expected


def test_the_browser_is_given_the_shapes():
    assert GAME.encode_state(State.new(size=3))["pieces"] == ["#", "#/#", "#/#/#", "##/#."]
