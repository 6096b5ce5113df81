"""Getting into a match by the day."""

import pytest

from gamehub.foundation.timecontrol import DAY, TimeControl
from gamehub.interfaces import Malformed
from gamehub.store import accounts
from tests.days.scenes import CLOCK, Member, start
from tests.web.bots import heard, pair


@pytest.mark.parametrize(
    ("spelling", "days", "more"),
    [("3d/move", 3, 0), ("7d+1d", 7, 1), ("0.5d+.25d", 0.5, 0.25), ("14d+0", 14, 0)],
)
def test_a_clock_with_a_d_is_by_the_day(spelling, days, more):
    clock = TimeControl.parse(spelling)
    assert (clock.by_day, clock.base, clock.increment) == (True, days * DAY, more * DAY)
    with pytest.raises(Malformed, match="in days"):
        TimeControl.parse_live(spelling)


def test_a_day_of_seconds_is_an_ordinary_clock():
    assert TimeControl.parse("86400s/move") != TimeControl.parse("1d/move")
    assert not TimeControl.parse_live("86400s/move").by_day


@pytest.mark.parametrize("spelling", ["0d/move", "366d/move", "7d+3", "7+1d", "d/move", "1d"])
def test_a_bad_clock_is_refused(ann, spelling):
    assert ann.look(clock=spelling).status == 422
    assert ann.turns["tables"] == []


def test_a_challenge_waits_for_somebody_who_is_away_through_a_restart(start_web, rig, ann, ben):
    assert ann.ask_for(against="BEN", seat=1, rated=False)["status"] == "waiting"
    assert len(rig.hub.lobbies["race"].players) == 0
    rig.crash()
    ann.rig = ben.rig = start_web()
    (table,) = ben.turns["tables"]
    assert (table["players"], table["invited"], table["clock"]) == (["ann"], "ben", CLOCK)
    began = ben.look(against="ann").json
    assert (began["match"], began["players"], began["legal"]) == (
        table["id"],
        ["ben", "ann"],
        [1, 2],
    )
    assert (ben.published(table["id"])["rated"], ann.turns["tables"]) == (False, [])


def test_a_client_that_looks_for_a_live_match_is_not_shown_a_challenge_by_the_day(ann, ben):
    ann.ask_for(against="ben")
    assert [each["clock"] for each in ben.situation["challenges"]] == [CLOCK]
    assert ben.look().json["challenges"] == []


def test_a_name_alone_accepts_a_challenge_and_a_live_one_comes_first(ann, ben):
    ann.ask_for(against="ben")
    assert (ann.status, ben.status) == ("idle", "idle")
    assert ben.look(against="ann").json["time_control"] == CLOCK
    ann.ask_for(against="ben")
    ann.look(against="ben")
    assert ben.look(against="ann").json["time_control"] == "none"


def test_a_challenge_is_accepted_while_its_sender_waits_in_the_live_queue(ann, ben):
    ann.ask_for(against="ben")
    ann.look()
    assert ben.look(against="ann").json["time_control"] == CLOCK


def test_to_ask_again_opens_nothing_more_and_other_terms_replace_a_challenge(ann, ben):
    for _ in range(2):
        ann.ask_for()
        ann.ask_for(against="ben")
    ann.ask_for(against="ben", clock="1d/move")
    assert [(t["invited"], t["clock"]) for t in ann.turns["tables"]] == [
        (None, CLOCK),
        ("ben", "1d/move"),
    ]
    assert "on other terms" in ben.look(against="ann", clock=CLOCK).json["error"]


def test_a_table_of_three_fills_in_the_order_of_coming(rig, ann, ben):
    three = {"options": {"seats": 3}}
    assert [each.ask_for(**three)["status"] for each in (ann, ben)] == ["waiting"] * 2
    assert Member(rig, "dee").ask_for()["status"] == "waiting"
    assert Member(rig, "cy").ask_for(**three)["players"] == ["ann", "ben", "cy"]


def test_a_waiting_request_is_answered_when_the_match_begins(ann, ben):
    waiting = ann.send("POST", "/api/play/race?wait=60", {"clock": CLOCK})
    assert heard(waiting) is None
    match = ben.ask_for()["match"]
    assert heard(waiting)["match"] == match


def test_withdrawing_declining_and_expiry(rig, ann, ben):
    ann.ask_for(against="ben")
    assert ben.stop(f"?match={ben.turns['tables'][0]['id']}").json["status"] == "idle"
    ann.ask_for()
    ann.look()
    ann.stop()
    assert len(ann.turns["tables"]) == 1, "that stopped the live search alone"
    ann.stop()
    assert ann.turns["tables"] == []
    ann.ask_for()
    rig.clock.rightNow += 14 * DAY
    assert ben.ask_for()["status"] == "waiting"


@pytest.mark.parametrize(
    ("wanted", "status", "words"),
    [
        ({"against": "nobody"}, 409, "No account or bot is called nobody"),
        ({"against": "ben.bot"}, 409, "No account or bot"),
        ({"against": "Ann"}, 422, "other than yourself"),
        ({"against": "ben", "options": {"seats": 3}}, 422, "two players"),
        ({"against": "ben", "seat": 2}, 422, "0 to 1"),
    ],
)
def test_a_hopeless_challenge_is_refused(ann, ben, wanted, status, words):
    answer = ann.look(clock=CLOCK, **wanted)
    assert (answer.status, words in answer.json["error"], ben.turns["tables"]) == (status, True, [])


def test_a_block_and_a_rate_keep_a_pest_away(rig, ann, ben):
    for _ in range(10):
        ann.ask_for(against="ben")
        ann.stop()
    assert ann.look(against="ben", clock=CLOCK).status == 429
    rig.run(rig.hub.moderation.block(ann.identity, "ben"))
    assert ben.look(against="ann", clock=CLOCK).status == 409


def test_many_matches_stand_beside_a_live_one_up_to_the_limit(start_web):
    rig = start_web(limits={"day_matches": 3})
    ann, ben, cy = (Member(rig, name) for name in ("ann", "ben", "cy"))
    live = pair(ann, ben)
    matches = [start(ann, ben) for _ in range(3)]
    assert ann.sees("status", "match") == ("playing", live)
    cy.ask_for(against="ann")
    for wanted in ({}, {"against": "cy"}):
        assert "which is the most" in ann.look(clock=CLOCK, **wanted).json["error"]
    assert ann.stop(f"?match={matches[0]}").json["status"] == "finished"
    assert ann.ask_for(against="cy")["status"] == "playing"
    assert ann.move(live, 0, 1).json["ply"] == 1


def test_a_removed_account_leaves_its_tables(rig, ann, ben):
    ann.ask_for(against="ben")
    rig.run(rig.hub.store.write(accounts.remove, "ann"))
    assert ben.turns["tables"] == []
