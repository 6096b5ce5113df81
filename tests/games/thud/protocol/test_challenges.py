import pytest

from gamehub.store import history
from gamehub.store.records import Status
from tests.games.thud.protocol.users import User

USAGE = b"Usage: CHALLENGE <opponent> [T/D/?] [<board>] [<clock>] [RATED/CASUAL]"


@pytest.fixture
def challenged(ann, bob):
    assert ann.ask(b"CHALLENGE bob T oak") == [b"CHALLENGING Bob 1"]
    assert bob.heard() == [b"CHALLENGEFROM 1 Ann T oak"]


@pytest.fixture
def asked_to_continue(playing, ann, bob):
    assert ann.ask(b"POSTPONE 1", b"CHALLENGE Bob ? oak") == [b"CONTINUING Bob 1"]
    assert bob.heard() == [b"HOLDGAME 1", b"CONTINUEFROM 1 Ann D oak"]


@pytest.mark.parametrize(("wish", "side"), [(b"t", b"T"), (b"D", b"D"), (b"?", b"D")])
def test_the_opponent_is_told_the_challengers_side(ann, bob, wish, side):
    assert ann.ask(b"challenge B^O^B %b Oak" % wish) == [b"CHALLENGING Bob 1"]
    assert bob.heard() == [b"CHALLENGEFROM 1 Ann %b Oak" % side]


@pytest.mark.parametrize(
    ("terms", "bobs", "anns"),
    [(b"D oak", b"D oak", b"T oak"), (b"t ash", b"T ash", b"D ash"), (b"", b"D oak", b"T oak")],
)
def test_the_acceptors_choice_stands(challenged, ann, bob, terms, bobs, anns):
    assert bob.ask(b"ACCEPTCHALLENGE 1 ann " + terms) == [b"PLAY 1 Ann " + bobs]
    assert ann.heard() == [b"PLAY 1 Bob " + anns]


def test_a_rejection_goes_to_both(challenged, ann, bob):
    assert bob.ask(b"REJECTCHALLENGE Ann 1") == [b"REJECTEDCHALLENGE Ann"]
    assert ann.heard() == [b"REJECTEDCHALLENGE Bob"]
    assert bob.ask(b"ACCEPTCHALLENGE 1 Ann D oak") == [
        b"MESSAGE Ann has no open challenge 1.",
        b"CANCELCHALLENGE Ann",
    ]


def test_a_challenger_can_take_it_back(challenged, ann, bob):
    why = b"MESSAGE Ann has withdrawn the challenge."
    assert ann.ask(b"REJECTCHALLENGE Bob 1") == [why, b"CANCELCHALLENGE Bob"]
    assert bob.heard() == [why, b"CANCELCHALLENGE Ann"]


@pytest.mark.parametrize(
    ("command", "why", "name"),
    [
        (b"CHALLENGE Eve T oak", b"Nobody called Eve is logged in.", b"Eve"),
        (b"CHALLENGE \xe9 T oak", b"Nobody called \xe9 is logged in.", b"\xe9"),
        (b"CHALLENGE GameServ T oak", b"Nobody called GameServ is logged in.", b"GameServ"),
        (b"CHALLENGE Ann T oak", b"Ann cannot be challenged.", b"Ann"),
        (b"CHALLENGE Bob X oak", USAGE, b"Bob"),
        (
            b"CHALLENGE Bob T " + b"x" * 33,
            b"A board is a word of 1 to 32 ASCII characters.",
            b"Bob",
        ),
        (b"ACCEPTCHALLENGE 1 Bob T oak", b"That invitation is no longer open.", b"Bob"),
        (b"ACCEPTCONTINUE 7 Bob oak", b"Bob has no open challenge 7.", b"Bob"),
        (b"REJECTCONTINUE Bob 7", b"Bob has no open challenge 7.", b"Bob"),
    ],
)
def test_what_is_invalid_gets_a_message_and_a_cancellation(
    challenged, ann, bob, command, why, name
):
    assert ann.ask(command) == [b"MESSAGE " + why, b"CANCELCHALLENGE " + name]
    if name == b"Bob":
        assert bob.heard()[1:] == [b"CANCELCHALLENGE Ann"]
    answer = b"CANCELCHALLENGE Ann" if name == b"Bob" else b"PLAY 1 Ann D oak"
    assert bob.ask(b"ACCEPTCHALLENGE 1 Ann D oak")[-1] == answer


@pytest.mark.parametrize(
    "answer",
    [
        b"ACCEPTCHALLENGE 1 Ann T dark oak",
        b"ACCEPTCHALLENGE 1 Ann X oak",
        b"ACCEPTCHALLENGE 1 Ann T " + b"x" * 33,
        b"ACCEPTCHALLENGE one Ann T oak",
        b"ACCEPTCHALLENGE 99 Ann T oak",
        b"ACCEPTCONTINUE 1 Ann oak",
        b"REJECTCHALLENGE Ann",
    ],
)
def test_a_challenge_that_is_called_cancelled_is_gone_for_both(challenged, rig, ann, bob, answer):
    why, cancellation = bob.ask(answer)
    assert (why[:8], cancellation) == (b"MESSAGE ", b"CANCELCHALLENGE Ann")
    assert ann.heard() == [b"MESSAGE The match could not be started.", b"CANCELCHALLENGE Bob"]
    assert list(rig.hub.lobbies["thud"].tables) == []


def test_nobody_else_can_answer(challenged, join, ann):
    eve = join(b"Eve").register()
    refusal = [b"MESSAGE Ann has no open challenge 1.", b"CANCELCHALLENGE Ann"]
    assert eve.ask(b"ACCEPTCHALLENGE 1 Ann D oak", b"REJECTCHALLENGE Ann 1") == refusal * 2
    assert ann.heard() == []


def test_a_new_match_cannot_be_continued(challenged, bob):
    assert bob.ask(b"ACCEPTCONTINUE 1 Ann oak") == [
        b"MESSAGE Match 1 is new: send ACCEPTCHALLENGE.",
        b"CANCELCHALLENGE Ann",
    ]


def test_leaving_cancels(challenged, ann, bob):
    bob.client.disconnect()
    assert ann.heard() == [b"MESSAGE Bob has left.", b"CANCELCHALLENGE Bob"]


def test_a_newer_challenge_replaces_the_pairs_last(challenged, ann, bob):
    assert bob.ask(b"CHALLENGE Ann T ash") == [b"CHALLENGING Ann 2"]
    assert ann.heard()[1:] == [b"CANCELCHALLENGE Bob", b"CHALLENGEFROM 2 Bob T ash"]
    assert bob.ask(b"ACCEPTCHALLENGE 1 Ann D oak")[1:] == [b"CANCELCHALLENGE Ann"]
    assert ann.ask(b"ACCEPTCHALLENGE 2 Bob D ash") == [b"PLAY 2 Bob D ash"]


def test_a_challenge_that_crosses_an_acceptance_opens_no_second_match(rig, challenged, ann, bob):
    readers = rig.hub.getServiceNamed("readers")
    readers.held = True
    ann.say(b"CHALLENGE Bob")
    bob.say(b"ACCEPTCHALLENGE 1 Ann")
    readers.held = False
    readers.work()
    rig.settle()
    assert ann.heard() == [
        b"PLAY 1 Bob T oak",
        b"MESSAGE You are already playing Bob.",
        b"CANCELCHALLENGE Bob",
    ]


def test_a_player_has_several_opponents_at_once(playing, join, ann, bob):
    eve = join(b"Eve").register()
    eve.say(b"CHALLENGE Ann T ash")
    ann.say(b"ACCEPTCHALLENGE 2 Eve D ash", b"MOVE 2 D 6 1 6 2", b"MOVE 1 D 6 1 6 3")
    assert eve.heard()[-1] == b"MOVE 2 D 0 6 1 6 2"
    assert bob.heard() == [b"MOVE 1 D 0 6 1 6 3"]


def test_matches_and_challenges_are_limited(start_hub):
    rig = start_hub("ircd", "thud", thud={"matches_per_player": 1}, limits={"tables_per_player": 1})
    ann, bob, eve = (User(rig, nick).join().register() for nick in (b"Ann", b"Bob", b"Eve"))
    assert (
        ann.ask(b"CHALLENGE Bob", b"CHALLENGE Eve")[1] == b"MESSAGE You have too many tables open."
    )
    bob.say(b"ACCEPTCHALLENGE 1 Ann")
    assert eve.ask(b"CHALLENGE Bob") == [b"MESSAGE Bob is playing.", b"CANCELCHALLENGE Bob"]


def test_a_refusal_to_continue_goes_to_the_challenger(asked_to_continue, ann, bob):
    assert bob.ask(b"REJECTCONTINUE Ann 1") == []
    assert ann.ask(b"CHALLENGE Bob") == [b"REJECTEDCONTINUE Bob", b"CONTINUING Bob 1"]


def test_starting_anew_abandons_the_old_match(asked_to_continue, rig, ann, bob):
    assert bob.ask(b"ACCEPTCHALLENGE 1 Ann D ash") == [b"PLAY 2 Ann D ash"]
    assert ann.ask(b"REQUESTGAMEINFO 1") == [b"PLAY 2 Bob T ash", b"GAMEINFO 1 Bob D D 0 0 oak"]
    assert rig.read(history.load, 1)[0].status is Status.ABANDONED


def test_challenging_ones_present_opponent_offers_to_continue(playing, ann, bob):
    assert bob.ask(b"CHALLENGE Ann") == [b"CONTINUING Ann 1"]
    assert ann.heard() == [b"HOLDGAME 1", b"CONTINUEFROM 1 Bob T oak"]


def test_a_player_who_is_back_before_the_hold_is_stored_continues(playing, rig, join, ann):
    rig.hold_writes()
    ann.client.disconnect()
    ann = join(b"Ann").identify()
    ann.say(b"CHALLENGE Bob")
    rig.release_writes()
    assert ann.heard() == [b"CONTINUING Bob 1"]


def test_a_start_that_cannot_be_stored_is_cancelled(challenged, rig, ann, bob):
    rig.break_store()
    why = b"MESSAGE The match could not be started."
    assert bob.ask(b"ACCEPTCHALLENGE 1 Ann") == [why, b"CANCELCHALLENGE Ann"]
    assert ann.heard() == [why, b"CANCELCHALLENGE Bob"]
    rig.heal_store()
