import random
from dataclasses import replace

import pytest

from gamehub.bots.levels import LEVELS, chooser
from gamehub.games.thud import ACCEPT, DECLINE, GAME, OFFER, Move, Score, State
from gamehub.games.thud.search import Plan, Tactics
from gamehub.games.thud.strategy import CONTEST_FOR, OFFER_EVERY, Thud

DWARFS, TROLLS = State.new().dwarfs, State.new().trolls


def test_the_search_knows_exactly_the_captures_that_the_rules_allow():
    bot, chance, state, seen = Tactics(), random.Random(0), State.new(), 0
    while state.half == 1:
        position = bot.position(state)
        victims = 1 if state.side == "D" else 0
        taking = [
            m for m in bot.moves(position) if bot.play(position, m)[victims] != position[victims]
        ]
        assert sorted(bot.captures(position)) == sorted(taking)
        seen += len(taking)
        state = state.play(Thud().any_move(state, chance))
    assert seen > 100


def test_the_longest_hurl_is_found():
    state = State.new([(x, 6) for x in range(1, 8)], [(14, 6), (8, 15)])
    assert len(list(Tactics().captures(Tactics().position(state)))) == 1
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


def test_the_plan_tries_only_legal_moves_and_every_capture():
    chance, state = random.Random(1), State.new()
    while state.half == 1:
        plan = Plan(state)
        moves = plan.moves(position := plan.position(state))
        assert set(plan.captures(position)) <= set(moves) <= set(Tactics().moves(position))
        state = state.play(Thud().any_move(state, chance))


def test_the_plan_lengthens_a_line_to_threaten():
    state = State.new([(2, 6), (3, 6), (1, 9), (4, 4)], [(6, 6)])
    plan = Plan(state)
    moves = set(map(plan.in_rules, plan.moves(plan.position(state))))
    assert {Move(1, 9, 1, 6), Move(4, 4, 4, 6)} <= moves


@pytest.mark.parametrize(
    "state",
    [State.new(DWARFS[1:], TROLLS, "D", Score(0, 0)), State.new(side="T", first_half=Score(0, 1))],
)
def test_a_loss_is_contested_for_long_but_not_for_ever(state):
    bot, offered = Thud(), state.interject(1 - state.turn, OFFER)
    for _ in range(CONTEST_FOR):
        assert (bot.formality(offered), bot.formality(state)) == (DECLINE, None)
    assert bot.formality(offered) == ACCEPT
    assert OFFER in [bot.formality(state) for _ in range(OFFER_EVERY)]


def test_a_loss_that_cannot_be_made_up_is_not_dragged_out():
    bot, state = Thud(), State.new(DWARFS[8:], TROLLS, "D", Score(32, 0))
    assert OFFER in [bot.formality(state) for _ in range(OFFER_EVERY)]


def test_two_bots_finish_a_match():
    bots = [chooser(GAME, replace(LEVELS["hard"], work=2000), seed) for seed in (0, 1)]
    state = State.new()
    for _ in range(2000):
        if state.outcome is None:
            state = state.play(bots[state.turn](state))
    assert state.outcome is not None
