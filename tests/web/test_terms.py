"""Clocks, stakes and sides, private tables, and claims, from a page's socket."""

import json

import pytest

from gamehub.foundation.names import Kind
from tests.web.client import fetch
from tests.web.pages import Browser, member, start_match

DAY = 86400


def test_every_seats_clock_is_told_and_each_move_keeps_its_time(start_web):
    rig = start_web(clocks={"allowance": 0})
    match_id, first, second = start_match(member(rig, "Ann"), member(rig, "Bob"), clock="1+2")
    assert second.last("match")["times"] == [60, 60]
    rig.advance(10)
    first.do("move", move=1)
    step = second.last("step")
    assert step["times"] == pytest.approx([52, 60])
    assert step["step"] == [0, 1, None, 10_000, 52_000]
    rig.advance(61)
    stored = Browser(rig).open(match=match_id).last("match")
    assert (stored["base"], stored["steps"][0]) == (60, step["step"])
    assert stored["match"]["result"]["reason"] == "timeout"


@pytest.mark.parametrize(("first", "seat"), [(True, 0), (False, 1)])
@pytest.mark.parametrize("rated", [True, False])
def test_the_opener_chooses_a_side_and_the_stakes(rig, first, seat, rated):
    _, host, _ = start_match(member(rig, "Ann"), member(rig, "Bob"), first=first, rated=rated)
    shown = host.last("match")
    assert (shown["seat"], shown["match"]["rated"]) == (seat, rated)


def test_a_challenge_shows_its_terms_and_a_rematch_says_what_it_is(rig):
    host, guest = member(rig, "Ann").open(game="race"), member(rig, "Bob").open(game="race")
    bob = rig.hub.lobbies["race"].players.named("Bob").id
    assert "5+3" in host.refusal("challenge", game="race", player=bob, clock="soon")
    host.do("challenge", game="race", player=bob, clock="2s/move", rated=False, first=False)
    (offer,) = guest.last("agenda")["tables"]
    terms = [offer[key] for key in ("clock", "rated", "hostSeat", "rematch")]
    assert terms == ["2s/move", False, 1, False]
    host.do("view", match=guest.do("accept", game="race", table=offer["id"]))
    host.do("resign")
    host.do("rematch")
    (offer,) = guest.last("agenda")["tables"]
    assert (offer["clock"], offer["rematch"]) == ("2s/move", True)


def test_a_match_can_be_aborted_until_all_have_moved_and_then_changes_ratings(rig):
    match_id, first, second = start_match(member(rig, "Ann"), member(rig, "Bob"))
    unsure = {"rating": 1500, "provisional": True}
    assert fetch(rig, f"/data/ratings/match/{match_id}").json == [unsure, unsure]
    first.do("move", move=1)
    assert first.last("step")["abortable"]
    second.do("move", move=1)
    assert not first.last("step")["abortable"]
    second.do("resign")
    assert [each["change"] for each in first.last("match")["match"]["players"]] == [105, -105]
    ann = rig.hub.lobbies["race"].players.named("Ann").id
    assert fetch(rig, "/data/ratings/lobby/race").json[str(ann)] == unsure | {"rating": 1605}


def test_a_move_that_is_sent_again_is_made_once(ann, bob):
    _, first, second = start_match(ann, bob)
    first.do("move", move=1, ply=0)
    second.do("move", move=1, ply=1)
    first.do("move", move=1, ply=0)
    assert first.refusal("move", move=2, ply=0) == "The match is at ply 2."
    assert len(second.take("step")) == 2


def private_table(browser):
    tab = browser.open()
    table = tab.do("open", game="race", private=True)
    tab.do("view", match=table)
    return tab, table, tab.last("table")["key"]


def test_only_its_link_leads_to_a_private_table(rig, ann, bob):
    stranger = Browser(rig)
    lobby = stranger.open(game="race")
    host, table, key = private_table(ann)
    guesser = stranger.open(match=table, key="x" * len(key))
    assert guesser.take("missing")
    assert lobby.do("queue", game="race") != table
    assert "password" in guesser.refusal("join", game="race", table=table)
    host.close()
    rig.advance(1)
    assert table not in [each["id"] for each in lobby.last("lobby")["tables"]]
    assert key not in json.dumps(lobby.heard + guesser.heard)
    assert bob.open(match=table, key=key).last("table")["host"] == ann.name


@pytest.mark.parametrize("absence", [1, 3600])
def test_a_private_table_does_not_start_while_its_host_is_off_sending_the_link(
    rig, ann, bob, absence
):
    host, table, key = private_table(ann)
    host.close()
    rig.advance(absence)
    host, friend = ann.open(overview=True), bob.open(match=table, key=key)
    friend.do("join", game="race", table=table, password=key)
    assert friend.last("table")["away"]
    (kept,) = host.last("agenda")["tables"]
    assert (kept["kept"], kept["seats"][0]["name"]) == (True, bob.name)
    host.do("join", game="race", table=table)
    assert (friend.last("match")["live"], host.last("agenda")["tables"]) == (True, [])


def test_a_match_against_the_computer_is_held_for_one_who_goes_away(rig, ann):
    bot = rig.enter("race", "HouseEasy", kind=Kind.BOT, capacity=9)
    tab = ann.open()
    match_id = tab.do("open", game="race", bot="HouseEasy")
    tab.close()
    rig.advance(61)
    tab = ann.open(match=match_id)
    assert [each["id"] for each in tab.do("held")["matches"]] == [match_id]
    assert (tab.last("match")["seat"], Browser(rig).open().do("held")["matches"]) == (0, [])
    tab.do("resume", game="race", match=match_id)
    rig.run(rig.hub.lobbies["race"].invitations.accept(bot, bot.tables[0]))
    tab.do("move", move=1)


def test_a_held_match_is_claimed_after_the_stated_days(start_web):
    rig = start_web(clocks={"claim_days": 0.01})
    ann = member(rig, "Ann")
    match_id, first, second = start_match(ann, member(rig, "Bob"), "postal")
    first.do("move", move=1)
    second.close()
    rig.advance(60)
    assert first.last("match")["claim"] == pytest.approx(DAY / 100 - 60)
    assert "in 14 minutes" in first.refusal("claim", game="postal", match=match_id)
    first.close()
    rig.advance(DAY / 100)
    tab = ann.open(match=match_id)
    assert tab.last("match")["claim"] == 0
    tab.do("claim", game="postal", match=match_id)
    assert tab.take("stale")
    tab.do("view", match=match_id)
    assert tab.last("match")["match"]["result"]["winner"] == "Ann"


def test_one_who_resigns_is_listed_as_free_while_the_others_play_on(rig):
    tabs = [Browser(rig).open() for _ in range(3)]
    lobby = Browser(rig).open(game="race")
    match_id = tabs[0].do("open", game="race", options={"seats": 3})
    for tab in tabs:
        tab.do("join", game="race", table=match_id)
    tabs[0].do("view", match=match_id)
    rig.advance(1)
    tabs[0].do("resign")
    rig.advance(1)
    assert [each["busy"] for each in lobby.last("lobby")["players"]].count(True) == 2


def test_the_front_page_is_told_the_best_match_and_who_is_looking(rig, ann, bob):
    start_match(ann, bob)
    best, first, _ = start_match(member(rig, "Cy"), member(rig, "Di"))
    onlooker = Browser(rig)
    onlooker.open(overview=True)
    people = [{"name": onlooker.name, "kind": "guest"}]
    assert fetch(rig, "/data/front").json == {
        "best": best,
        "browsing": {"people": people, "total": 1},
    }
    for total in (0, 1):
        assert fetch(rig, f"/data/position/{best}").json["position"]["state"] == {"total": total}
        first.do("resign" if total else "move", move=1)
    assert fetch(rig, "/data/front").json["best"] is None
    assert fetch(rig, f"/data/position/{best}").json is None
