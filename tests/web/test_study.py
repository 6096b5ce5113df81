"""Lessons, other moves, take-backs and playing on, from a page's socket."""

import pytest

from gamehub.foundation.names import Kind
from gamehub.plugins import find_games
from gamehub.web.live.lessons import any_move, lesson_of
from tests.web.client import fetch
from tests.web.pages import Browser, member, start_match


@pytest.mark.parametrize("name", ["othello", "connect4", "atom4", "blokus", "thud"])
def test_every_exercise_can_be_solved_and_missed(ann, name):
    game, tab = find_games()[name], ann.open()
    (listed,) = (each["lesson"] for each in tab.last("hello")["games"] if each["name"] == name)
    assert 4 <= len(listed) <= 6
    for number, exercise in enumerate(lesson_of(game)):
        place = {"game": name, "exercise": number}
        assert tab.do("learn", **place)["advice"] is None
        right = tab.do("learn", **place, move=tab.do("learn", **place, reveal=True)["advice"])
        assert (right["solved"], right["text"]) == (True, exercise.solved)
        if exercise.goal is not any_move:
            state = exercise.state
            wrong = next(m for m in state.moves() if not exercise.goal(state, state.play(m)))
            missed = tab.do("learn", **place, move=game.encode_move(wrong))
            assert (missed["solved"], bool(missed["text"])) == (False, True)


def test_a_lesson_refuses_what_the_rules_do(ann):
    tab = ann.open()
    assert "disc" in tab.refusal("learn", game="othello", exercise=0, move=0)
    assert "0 to 63" in tab.refusal("learn", game="othello", exercise=0, move="d3")
    assert tab.refusal("learn", game="race", exercise=0) == "There is no such exercise."


def test_other_moves_can_be_tried_once_a_match_is_finished_and_never_before(rig, ann, bob):
    match_id, first, second = start_match(ann, bob, "postal")
    watcher = Browser(rig).open(match=match_id)
    first.do("move", move=1)
    for tab in (first, watcher):
        assert tab.refusal("explore", steps=1) == "Only a finished match can be analysed."
    second.do("resign")
    tried = watcher.do("explore", steps=1, moves=[2])
    assert (tried["position"]["state"], tried["turn"]) == ({"total": 3}, 0)
    assert watcher.do("explore", steps=1, moves=[2, 2])["choices"] is None
    assert "over by then" in watcher.refusal("explore", steps=1, moves=[2, 2, 1])
    assert watcher.refusal("explore", steps=0, moves=[7]) == "Take 1 or 2."
    assert "no such position" in watcher.refusal("explore", steps=3)


def against_computer(rig, browser, **terms):
    bot = rig.enter("race", "HouseEasy", kind=Kind.BOT, capacity=9)
    tab = browser.open()
    tab.do("view", match=tab.do("open", game="race", bot="HouseEasy", **terms))
    tab.do("move", move=1)
    rig.run(bot.rooms[0].play(bot, 1))
    return tab, bot


def test_a_move_against_the_computer_is_taken_back_in_the_replay_too(rig, ann):
    tab, bot = against_computer(rig, ann)
    replay = f"/data/replay/{bot.rooms[0].id}/0"
    assert (tab.last("step")["takeBack"], len(fetch(rig, replay).json)) == (True, 3)
    tab.do("takeback")
    assert tab.last("match")["steps"] == []
    tab.do("move", move=2)
    rig.run(bot.rooms[0].play(bot, 2))
    assert [each["position"]["state"]["total"] for each in fetch(rig, replay).json] == [0, 2, 4]


def test_no_help_is_offered_in_a_rated_match_or_against_a_person(rig, ann, bob):
    rated, _ = against_computer(rig, member(rig, "Cy"))
    _, friendly, _ = start_match(ann, bob)
    friendly.do("move", move=1)
    for tab in (rated, friendly):
        step = tab.last("step")
        assert (step["takeBack"], step["hints"]) == (False, False)
        assert tab.refusal("takeback") == "You cannot take a move back here."


def test_anybody_can_play_on_from_a_finished_match(rig, ann, bob):
    bot = rig.enter("race", "HouseEasy", kind=Kind.BOT, capacity=9)
    match_id, first, second = start_match(ann, bob)
    first.do("move", move=2)
    tab, wish = member(rig, "Cy").open(), {"game": "race", "match": match_id, "bot": "HouseEasy"}
    assert "cannot play on" in tab.refusal("playon", **wish, steps=1)
    second.do("resign")
    tab.do("view", match=tab.do("playon", **wish, steps=1))
    rig.run(rig.hub.lobbies["race"].invitations.accept(bot, bot.tables[0]))
    shown = tab.last("match")
    assert (shown["seat"], shown["position"]["state"]) == (1, {"total": 2})
    assert not shown["match"]["rated"]
