import random
from dataclasses import replace

import pytest

from gamehub.bots.levels import LEVELS, chooser
from gamehub.games.thud import ACCEPT, DECLINE, GAME, OFFER, Move, Score, State
from gamehub.games.thud.strategy import Thud

DWARFS, TROLLS = State.new().dwarfs, State.new().trolls


def test_the_search_knows_exactly_the_captures_that_the_rules_allow():
    bot, chance, state, seen = Thud(), random.Random(0), State.new(), 0
    while state.half == 1:
        position = bot.position(state)
        victims = 1 if state.side == "D" else 0
        taking = [
            m for m in bot.moves(position) if bot.play(position, m)[victims] != position[victims]
        ]
        assert sorted(bot.captures(position)) == sorted(taking)
        seen += len(taking)
        state = state.play(bot.any_move(state, chance))
    assert seen > 100


def test_the_longest_hurl_is_found():
    state = State.new([(x, 6) for x in range(1, 8)], [(14, 6), (8, 15)])
    assert len(list(Thud().captures(Thud().position(state)))) == 1
    assert chooser(GAME, "medium", 0)(state) == Move(7, 6, 14, 6)


@pytest.mark.parametrize(
    ("state", "answer"),
    [
        (State.new(), DECLINE),
        (State.new(DWARFS[1:], TROLLS), DECLINE),
        (State.new(DWARFS[8:], TROLLS), ACCEPT),
        (State.new(first_half=Score(4, 5)), ACCEPT),
        (State.new(first_half=Score(4, 4)), DECLINE),
    ],
)
def test_an_early_offer_is_accepted_only_from_well_ahead(state, answer):
    assert chooser(GAME, "hard")(state.interject(0, OFFER)) == answer


def test_it_offers_and_accepts_once_nothing_is_being_taken():
    bot, state = Thud(), State.new()
    assert [bot.formality(state) for _ in range(30)] == ([None] * 14 + [OFFER]) * 2
    assert bot.formality(state.interject(1, OFFER)) == ACCEPT
    assert bot.formality(State.new(DWARFS[1:], TROLLS).interject(1, OFFER)) == DECLINE


def test_two_bots_finish_a_match():
    bots = [chooser(GAME, replace(LEVELS["hard"], work=2000), seed) for seed in (0, 1)]
    state = State.new()
    for _ in range(2000):
        if state.outcome is None:
            state = state.play(bots[state.turn](state))
    assert state.outcome is not None
