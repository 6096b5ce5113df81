"""A seat outlives its connection, its page and the hub."""

from functools import partial

import pytest

from gamehub.foundation.errors import Reason
from gamehub.web.live.recent import KEPT_FOR
from tests.bots.conftest import processes  # noqa: F401
from tests.hub.scenes import refused
from tests.tournaments.scenes import Venue
from tests.web.bots import Bot, pair
from tests.web.client import fetch
from tests.web.pages import Browser, member, start_match

DAY = 86400


@pytest.fixture
def rig(start_web):
    return start_web("tournaments")


@pytest.fixture(params=["stop", "crash"])
def restart(request, restart):
    """Restarts in both ways, and by default with tournaments."""
    return partial(restart, request.param, components=["tournaments"])


def stored(rig, match_id):
    return fetch(rig, f"/api/matches/{match_id}").json


def test_a_tournaments_match_between_browsers_goes_on_after_a_restart(rig, restart):
    ann, ben = member(rig, "ann"), member(rig, "ben")
    Venue(rig).start("round-robin", "ann ben", games=1)
    tabs = [each.open(game="race") for each in (ann, ben)]
    for tab in tabs:
        tab.do("queue", game="race")
    match_id = tabs[0].last("started")["id"]
    tabs[0].do("view", match=match_id)
    tabs[0].do("move", move=2)

    rig = restart(ann, ben)
    first, second = (each.open(match=match_id) for each in (ann, ben))
    assert first.last("match")["match"]["status"] == "held"
    for tab in (first, second):
        tab.do("resume", game="race", match=match_id)
    shown = second.last("match")
    assert (shown["live"], shown["match"]["id"], len(shown["steps"])) == (True, match_id, 1)
    second.do("move", move=1)
    first.do("move", move=2)
    rig.advance(1)
    assert (Venue(rig).status, Venue(rig).points) == ("finished", {"ann": 1, "ben": 0})


def test_a_tournaments_match_between_http_bots_goes_on_after_a_restart(rig, restart):
    ann, ben = Bot(rig, "ann"), Bot(rig, "ben")
    Venue(rig).start("round-robin", "ann ben", games=1)
    ann.look(), ben.look()
    match_id = ann.situation["match"]
    ann.move(match_id, 0, 2)

    rig = restart(ann, ben)
    assert ann.sees("status", "match") == ("waiting", match_id)
    assert ben.situation["match"] == match_id
    assert ben.sees("status", "match", "ply") == ("playing", match_id, 1)
    ben.move(match_id, 1, 1)
    assert ann.move(match_id, 2, 2).json["result"]["winner"] == "ann"
    rig.advance(1)
    assert Venue(rig).points == {"ann": 1, "ben": 0}


def test_one_who_does_not_come_back_to_a_tournaments_match_forfeits_it(rig, restart):
    ann, ben = Bot(rig, "ann"), Bot(rig, "ben")
    Venue(rig).start("round-robin", "ann ben", games=1, wait=10)
    ann.look(), ben.look()
    match_id = ann.situation["match"]
    rig = restart(ann, ben)
    for _ in range(12):
        assert ben.status != "playing"
        rig.advance(1)
    assert Venue(rig).points == {"ben": 1, "ann": 0}
    assert stored(rig, match_id)["status"] == "abandoned"
    assert ben.status == ann.status == "finished"


def test_a_held_practice_match_waits_until_its_players_tournament_is_over(rig, restart):
    ann, ben = Bot(rig, "ann"), Bot(rig, "ben")
    practice = pair(ann, ben)
    rig = restart(ann, ben)
    Venue(rig).start("round-robin", "ann ben", games=1)
    assert [each.look().status for each in (ann, ben)] == [200, 200]
    assert ann.status == "playing"
    assert ann.situation["match"] != practice
    assert stored(rig, practice)["status"] == "held"


def test_back_from_another_page_to_a_finished_match(rig, ann, bob):
    match_id, first, second = start_match(ann, bob)
    first.do("talk", text="good game")
    first.do("resign")
    for tab in (first, second):
        tab.do("view")
    rig.advance(60)
    first.heard.clear()
    first.do("view", match=match_id)
    assert first.last("match")["rematch"]
    assert [line["text"] for line in first.last("history")["lines"]] == ["good game"]
    first.do("talk", text="again?")
    first.do("rematch")
    (table,) = second.last("agenda")["tables"]
    second.do("accept", game="race", table=table["id"])
    assert first.last("started")["id"] == table["id"]


def test_a_finished_match_keeps_its_chat_and_its_players_for_a_stated_time(rig, ann, bob):
    match_id, first, second = start_match(ann, bob)
    first.do("resign")
    for tab in (first, second):
        tab.do("view")
    for _ in range(KEPT_FOR // 20 + 1):
        rig.advance(20)
        first.do("ping"), second.do("ping")
    assert len(rig.hub.lobbies["race"].players) == 0
    first.do("view", match=match_id)
    assert first.refusal("talk", text="hi") == "You are not playing in that match."


def test_a_new_socket_takes_its_seat_in_a_finished_match(rig, ann, bob):
    match_id, first, second = start_match(ann, bob)
    first.do("resign")
    first.close()
    for _ in range(5):
        rig.advance(20)
        second.do("ping")
    assert rig.hub.lobbies["race"].players.named(ann.name) is None
    first = ann.open(match=match_id)
    second.do("rematch")
    first.do("rematch")
    assert first.last("started") == second.last("started")


@pytest.mark.usefixtures("processes")
def test_two_people_and_a_house_bot_in_two_seats_continue_and_play_again(start_web, restart):
    rig = start_web("bots")
    ann, bob = Browser(rig), Browser(rig)
    options = {"players": 4, "size": 2}
    match_id, first, _ = start_match(ann, bob, "blokus", options=options)
    for _ in range(2):
        first.do("fill", game="blokus", table=match_id, bot="HouseEasy")

    rig = restart(ann, bob, components=["bots"])
    tabs = [each.open(match=match_id) for each in (ann, bob)]
    for tab in tabs:
        tab.do("resume", game="blokus", match=match_id)
    assert tabs[0].last("match")["live"]
    for tab in tabs:
        tab.do("resign")
    rig.advance(20)
    assert stored(rig, match_id)["status"] == "finished"
    for tab in tabs:
        tab.heard.clear()
        tab.do("rematch")
    assert tabs[0].last("started")["id"] > match_id
    assert tabs[0].take("notice") == []


def test_a_friends_link_outlasts_a_restart(rig, restart, ann, bob):
    host = ann.open()
    table_id = host.do("open", game="race", private=True, clock="60+1")
    key = host.last("agenda")["tables"][0]["key"]
    rig = restart(ann, bob)
    assert bob.open(match=table_id, key="wrong").take("missing")
    friend = bob.open(match=table_id, key=key)
    assert friend.last("table")["id"] == table_id
    host = ann.open()
    assert [each["id"] for each in host.last("agenda")["tables"]] == [table_id]
    host.do("join", game="race", table=table_id)
    friend.do("join", game="race", table=table_id, password=key)
    assert stored(rig, table_id)["clock"] == "60+1"


@pytest.mark.parametrize("end", ["withdrawn", "expired"])
def test_a_link_that_has_ended_stays_so(rig, restart, ann, bob, end):
    host = ann.open()
    table_id = host.do("open", game="race", private=True)
    key = host.last("agenda")["tables"][0]["key"]
    if end == "withdrawn":
        host.do("withdraw", game="race", table=table_id)
    rig = restart(ann, bob)
    rig.clock.advance(DAY + 60 if end == "expired" else 0)
    assert bob.open(match=table_id, key=key).take("missing")


def test_a_challenge_outlasts_a_restart(rig, restart, ann, bob):
    first, second = ann.open(game="race"), bob.open(game="race")
    opponent = rig.hub.lobbies["race"].players.named(bob.name)
    first.do("challenge", game="race", player=opponent.id)
    rig = restart(ann, bob)
    first, second = ann.open(), bob.open()
    (table,) = second.last("agenda")["tables"]
    assert table["invited"]
    second.do("accept", game="race", table=table["id"])
    assert first.last("started")["id"] == table["id"]


@pytest.fixture
def held(rig, restart, ann, bob):
    """The id of a match between ann and bob that a restart has held."""
    match_id, first, second = start_match(ann, bob)
    first.do("move", move=1)
    second.do("move", move=1)
    restart(ann, bob, components=[])
    return match_id


def test_a_held_match_can_be_resigned(held, ann, bob):
    stranger = Browser(ann.rig).open()
    assert "no unfinished match" in stranger.refusal("concede", game="race", match=held)
    waiting = bob.open(match=held)
    waiting.do("resume", game="race", match=held)
    waiting.heard.clear()
    ann.open().do("concede", game="race", match=held)
    result = stored(ann.rig, held)["result"]
    assert (result["winner"], result["reason"]) == (bob.name, "resigned")
    assert (len(waiting.take("stale")), waiting.last("agenda")["tables"]) == (1, [])


def test_a_held_match_can_be_claimed_by_the_one_who_came_back_to_it(held, ann, bob):
    tab = ann.open(match=held)
    tab.do("resume", game="race", match=held)
    assert tab.refusal("claim", game="race", match=held) == "You can claim that match in 3 days."
    tab.close()
    ann.rig.clock.advance(3 * DAY + 1)
    assert "not yours" in bob.open().refusal("claim", game="race", match=held)
    ann.open().do("claim", game="race", match=held)
    assert stored(ann.rig, held)["result"]["winner"] == ann.name


def test_a_held_match_does_not_go_on_for_one_who_asked_and_then_closed_her_page(held, ann, bob):
    tab = ann.open(match=held)
    tab.do("resume", game="race", match=held)
    assert len(tab.take("stale")) == 1
    tab.close()
    bob.open(match=held).do("resume", game="race", match=held)
    assert stored(ann.rig, held)["status"] == "held"
    ann.open(match=held).do("resume", game="race", match=held)
    assert stored(ann.rig, held)["status"] == "playing"


def test_an_http_bot_resigns_its_held_match(rig, restart):
    ann, ben = Bot(rig, "ann"), Bot(rig, "ben")
    match_id = pair(ann, ben)
    restart(ann, ben)
    assert ben.status == "waiting"
    assert ann.stop().json["result"]["winner"] == "ben"
    assert ben.sees("status", "match") == ("finished", match_id)


def test_a_newer_login_takes_over_outside_a_match_only(rig):
    bot, lobby = Bot(rig, "ann"), rig.hub.lobbies["race"]
    hung = lobby.enter(bot.identity, lambda event: None)
    assert bot.look().status == 200
    assert not hung.present
    pair(bot, Bot(rig, "ben"))
    with refused(Reason.NAME_TAKEN):
        lobby.enter(bot.identity, lambda event: None)
