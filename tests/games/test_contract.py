"""What the hub relies on, checked by random play in every game that is installed."""

import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from twisted.plugin import getPlugins
from zope.interface.verify import verifyObject

from gamehub.interfaces import IGame, IInterjections, IllegalMove, IState, Malformed

every_game = pytest.mark.parametrize("game", list(getPlugins(IGame)), ids=lambda game: game.name)
every_seed = pytest.mark.parametrize("seed", range(2))

numbers = st.integers(-2, 20) | st.integers()
any_json = st.lists(numbers, min_size=2, max_size=4) | st.recursive(
    st.none() | st.booleans() | numbers | st.floats() | st.text(max_size=8),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(max_size=8), inner),
    max_leaves=6,
)


def through_json(data):
    copy = json.loads(json.dumps(data))
    assert copy == data
    return copy


def random_match(game, seed):
    chance = random.Random(seed)
    states, moves = [game.start(game.options({}))], []
    while states[-1].outcome is None:
        moves.append(chance.choice(list(states[-1].moves())))
        states.append(states[-1].play(moves[-1]))
    return states, moves


def test_the_built_in_games_are_each_found_once():
    names = [game.name for game in getPlugins(IGame)]
    assert len(names) == len(set(names))
    assert {"atom4", "blokus", "connect4", "othello", "thud"} <= set(names)


@every_game
def test_interfaces_and_options(game):
    verifyObject(IGame, game)
    assert game.name.isalnum()
    assert game.name.islower()
    options = through_json(game.options({}))
    assert game.options(options) == options
    assert game.options(game.rematch(options)) == game.rematch(options)
    assert game.seats(options) >= 1
    verifyObject(IState, game.start(options))
    with pytest.raises(Malformed):
        game.options({"no such option": 1})


@every_game
@every_seed
def test_listed_moves_are_accepted_and_others_refused(game, seed):
    chance = random.Random(seed)
    states, played = random_match(game, seed)
    for state in chance.sample(states[:-1], min(20, len(played))):
        assert state.turn in range(game.seats(game.options({})))
        legal = list(state.moves())
        assert len(legal) == len(set(legal))
        for move in chance.sample(legal, min(20, len(legal))):
            assert state.play(move) != state
        for move in set(played).difference(legal):
            with pytest.raises(IllegalMove):
                state.play(move)


@every_game
@every_seed
def test_a_finished_match_has_ranks_and_no_moves(game, seed):
    states, played = random_match(game, seed)
    ranks = states[-1].outcome.ranks
    assert len(ranks) == game.seats(game.options({}))
    assert all(rank == sum(other < rank for other in ranks) for rank in ranks)
    assert not list(states[-1].moves())
    for move in played:
        with pytest.raises(IllegalMove):
            states[-1].play(move)


@every_game
@every_seed
def test_a_match_replays_from_json_at_any_point(game, seed):
    states, moves = random_match(game, seed)
    assert game.start(game.options({})) == states[0]
    for before, move, expected in zip(states, moves, states[1:], strict=False):
        decoded = game.decode_move(through_json(game.encode_move(move)))
        assert decoded == move
        assert game.decode_state(through_json(game.encode_state(before))).play(decoded) == expected
        copy = game.decode_state(through_json(game.encode_state(expected)))
        assert (copy, hash(copy), copy.outcome) == (expected, hash(expected), expected.outcome)
        assert game.encode_state(copy) == game.encode_state(expected)


@every_game
def test_leaving_and_interjecting(game):
    states, _ = random_match(game, 0)
    for state in states[:-1:5]:
        for seat in range(game.seats(game.options({}))):
            rest = state.leave(seat)
            assert rest is None or rest.outcome is not None or rest.turn != seat
            if seat != state.turn and IInterjections.providedBy(state):
                assert all(state.interject(seat, m) != state for m in state.interjections(seat))


@every_game
def test_any_json_is_a_move_or_is_refused_in_the_agreed_way(game):
    state = game.start(game.options({}))

    # Nested, because pytest-twisted cannot parametrize a Hypothesis test.
    @settings(max_examples=60, derandomize=True, deadline=None)
    @given(any_json)
    def check(data):
        try:
            move = game.decode_move(data)
            state.play(move)
        except (Malformed, IllegalMove):
            return
        assert json.dumps(game.encode_move(move)) == json.dumps(data)

    check()
