"""Moves, deadlines, holidays and chat in a match by the day."""

import pytest

from gamehub.foundation.timecontrol import DAY
from gamehub.plugins import find_games
from gamehub.store import chat
from tests.days.scenes import Member, pass_days, poll, start
from tests.hosting.scenes import Author, Runner
from tests.web.bots import heard


def result(who, match):
    it = who.published(match)
    return it["result"] and (it["result"]["winner"], it["result"]["reason"], it["rated"])


def test_a_match_is_played_to_its_rated_end_with_no_room_or_timer(rig, ann, ben):
    timers, match = len(rig.timers), start(ann, ben)
    assert ben.move(match, 0, 1).status == 409
    assert ann.move(match, 0, 3).status == 422
    assert [ann.move(match, 0, 2).json["ply"] for _ in range(2)] == [1, 1]
    assert ann.move(match, 0, 1).status == 409
    assert (len(rig.hub.rooms), len(rig.timers)) == (0, timers)
    ben.move(match, 1, 1)
    last = ann.move(match, 2, 2).json
    assert (last["status"], last["deadline"], last["result"]["winner"]) == ("finished", None, "ann")
    assert ann.move(match, 2, 2).json == last
    assert (result(ann, match), ann.matches) == (("ann", "reached", True), [])


def test_a_stranger_can_neither_move_nor_resign_nor_read_the_chat(rig, ann, ben):
    match, eve = start(ann, ben), Member(rig, "eve")
    eve.stop(f"?match={match}")
    assert eve.move(match, 0, 1).status == 403
    assert eve.ask("GET", f"/api/matches/{match}/chat").status == 409
    assert ann.published(match)["status"] == "playing"


def test_the_list_has_one_s_own_turns_first_and_the_most_urgent_of_them_first(ann, ben):
    theirs = start(ben, ann, clock="1d/move")
    later, sooner = start(ann, ben), start(ann, ben, clock="2d+1d")
    assert [(each["match"], each["legal"]) for each in ann.matches] == [
        (sooner, [1, 2]),
        (later, [1, 2]),
        (theirs, []),
    ]
    assert {each["game"] for each in ann.matches} == {"race"}


def test_waiting_requests_hear_of_a_move(ann, ben):
    match = start(ann, ben)
    listing = ben.send("GET", "/api/turns?wait=60")
    moving = ann.send("POST", f"/api/matches/{match}/moves?wait=60", {"ply": 0, "move": 1})
    assert (heard(listing)["matches"][0]["ply"], heard(moving)) == (1, None)
    ben.move(match, 1, 1)
    assert heard(moving)["legal"] == [1, 2]


def test_time_is_charged_and_added(rig, ann, ben):
    match = start(ann, ben, clock="7d+1d")
    pass_days(3, rig)
    assert ann.days_left(match) == 4
    clock = ann.move(match, 0, 1).json["clock"]
    assert [round(each / 1000 / DAY, 2) for each in clock] == [5, 7]
    ben.move(match, 1, 1)
    pass_days(4.9, rig)
    assert result(ann, match) is None
    pass_days(0.1, rig)
    assert result(ann, match) == ("ben", "timeout", True)


@pytest.mark.parametrize("seats", [2, 3])
def test_a_match_that_nobody_begins_ends_unrated(rig, ann, ben, seats):
    for each in (ann, ben, Member(rig, "cy"))[:seats]:
        match = each.ask_for(options={"seats": seats})["match"]
    pass_days(3, rig)
    assert result(ann, match)[1:] == ("timeout", False)


def test_a_match_of_three_goes_on_without_one_who_left_and_the_mover_gains_nothing(rig, ann, ben):
    cy = Member(rig, "cy")
    match = [each.ask_for(options={"seats": 3}) for each in (ann, ben, cy)][-1]["match"]
    pass_days(1, rig)
    cy.stop(f"?match={match}")
    assert (cy.matches, ann.days_left(match)) == ([], 2)
    assert ann.move(match, 0, 1).json["turn"] == 1


@pytest.mark.parametrize("how", ["stop", "crash"])
def test_time_for_which_no_hub_ran_is_given_back(start_web, rig, ann, ben, how):
    match = start(ann, ben)
    pass_days(2, rig)
    getattr(rig, how)()
    ann.rig = again = start_web()
    again.clock.rightNow += 30 * DAY
    poll(again)
    assert (ann.published(match)["status"], ann.days_left(match)) == ("playing", 1)


def test_the_hub_keeps_the_time_by_itself(rig, ann, ben):
    match = start(ann, ben, clock="0.0002d/move")
    poll(rig, times=33)
    assert result(ann, match) is None
    poll(rig, times=4)
    assert result(ann, match) == ("ben", "timeout", False)


def test_a_move_that_cannot_be_stored_is_refused_and_can_be_made_later(rig, ann, ben):
    match = start(ann, ben)
    rig.break_store()
    assert ann.move(match, 0, 1).status == 503
    rig.clock.rightNow += 4 * 3600
    rig.outage()
    assert (ann.days_left(match), ann.move(match, 0, 2).json["ply"]) == (3, 1)


def test_of_two_moves_at_once_one_is_stored(rig, ann, ben):
    match = start(ann, ben)
    rig.hold_writes()
    both = [ann.send("POST", f"/api/matches/{match}/moves", {"ply": 0, "move": n}) for n in (1, 2)]
    rig.release_writes()
    assert ["error" in heard(each) for each in both] == [False, True]
    assert ann.published(match)["moves"] == [1]


def test_a_holiday_stops_its_taker_s_clocks_alone(rig, ann, ben):
    mine, theirs = start(ann, ben), start(ben, ann)
    pass_days(1, rig)
    assert ann.holiday(10).json["days_left"] == 20
    assert (ann.days_left(mine), ann.days_left(theirs)) == (12, 2)
    ben.move(theirs, 0, 1)
    pass_days(4, rig)
    assert (ann.days_left(mine), ann.days_left(theirs)) == (8, 9)
    assert ann.holiday(0).json == {"until": None, "days_left": 26}
    assert (ann.days_left(mine), ann.days_left(theirs)) == (2, 3)


def test_a_move_on_holiday_costs_no_time(rig, ann, ben):
    match = start(ann, ben, clock="7d+0")
    ann.holiday(5)
    pass_days(3, rig)
    assert round(ann.move(match, 0, 1).json["clock"][0] / 1000 / DAY, 2) == 7


def test_holidays_are_so_many_a_year(rig, ann):
    assert ann.holiday(31).status == 422
    ann.holiday(30)
    pass_days(30, rig)
    assert ann.holiday(1).json["error"] == "You have 0.0 days of holiday left this year."
    rig.clock.rightNow += 366 * DAY
    assert ann.holiday(1).json["days_left"] == 29


def test_the_chat_is_kept_and_one_side_cannot_talk_the_other_s_away(
    start_web, rig, ann, ben, monkeypatch
):
    monkeypatch.setattr(chat, "LINES_KEPT", 2)
    path = f"/api/matches/{start(ann, ben)}/chat"
    ann.ask("POST", path, {"text": f"a\x00\n{ann.token}"})
    for number in range(4):
        ben.ask("POST", path, {"text": str(number)})
    rig.crash()
    ann.rig = start_web()
    lines = [(each["name"], each["text"]) for each in ann.ask("GET", path).json["lines"]]
    assert lines == [("ann", "a  [token]"), ("ben", "2"), ("ben", "3")]


@pytest.mark.usefixtures("processes")
@pytest.mark.parametrize("game", find_games())
def test_a_house_bot_answers_in_every_game_even_after_a_crash(start_web, game):
    rig = start_web("bots")
    ann = Member(rig, "ann", game)
    now = ann.ask_for(against="houseeasy")
    ann.move(now["match"], 0, now["legal"][0])
    rig.crash()
    ann.rig = rig = start_web("bots")
    poll(rig, times=12)
    (now,) = ann.matches
    assert (now["turn"], now["ply"]) == (0, len(now["players"]))
    assert rig.hub.lobbies[game].players.named("HouseEasy").rooms == ()


@pytest.mark.usefixtures("processes")
def test_to_resign_while_a_bot_thinks_frees_the_bot(start_web):
    rig = start_web("bots")
    ann = Member(rig, "ann", "othello")
    match = ann.ask_for(against="HouseEasy", seat=1)["match"]
    ann.stop(f"?match={match}")
    poll(rig)
    assert ann.published(match)["moves"] == []
    assert rig.hub.lobbies["othello"].players.named("HouseEasy").rooms == ()


def test_offers_are_counted_from_one_request_to_the_next(rig):
    ann, ben = Member(rig, "ann", "thud"), Member(rig, "ben", "thud")
    match = start(ann, ben)
    offer = ann.matches[0]["legal"][-1]
    for ply in (0, 2, 4):
        ann.move(match, ply, offer)
        assert ben.move(match, ply + 1, ben.matches[0]["legal"][-1]).json["status"] == "playing"
    assert offer not in ann.matches[0]["legal"]
    assert "3 offers" in ann.move(match, 6, offer).json["error"]


@pytest.fixture
def hosted(start_web):
    rig = start_web("tournaments", "hosting", hosting={"uploaders": "accounts"})
    runner = Runner(rig)
    Author(rig, "cy").hand_in(runner)
    return rig, runner, Member(rig, "ann")


def test_a_hosted_bot_gets_a_job_for_each_move(hosted):
    rig, runner, ann = hosted
    match = ann.ask_for(against="cy.bot", seat=1)["match"]
    assert len(runner.work()) == 1
    ann.move(match, 1, 2)
    assert len(runner.work(lambda *_: 2)) == 1
    assert (result(ann, match), rig.hub.hosting.matches) == (("cy.bot", "reached", True), {})


def test_a_bot_that_no_runner_plays_loses_nothing(hosted):
    rig, _, ann = hosted
    match = ann.ask_for(against="cy.bot")["match"]
    rig.advance(30)
    ann.move(match, 0, 1)
    pass_days(3, rig)
    assert (ann.published(match)["status"], ann.matches) == ("interrupted", [])
