"""A match by the day on a page's socket."""

import pytest

from tests.days.scenes import CLOCK, Member, poll
from tests.web.pages import Browser, member


@pytest.fixture
def tabs(rig):
    browsers = member(rig, "ann"), member(rig, "ben")
    ann, ben = (each.open() for each in browsers)
    match = ann.do("dayopen", game="race", clock=CLOCK, against="ben")
    ann.do("view", match=match)
    ben.do("dayjoin", table=match)
    assert ann.last("match")["playing"]
    for tab in (ann, ben):
        tab.do("view", match=match)
    return match, ann, ben


def test_a_move_reaches_the_other_page_and_closing_one_loses_nothing(rig, tabs):
    match, ann, ben = tabs
    assert ann.last("match")["choices"]["moves"] == [1, 2]
    ann.do("move", move=2, ply=0)
    assert (ben.last("step")["turn"], bool(ben.take("days"))) == (1, True)
    ben.close()
    rig.advance(120)
    assert len(rig.hub.lobbies["race"].players) == 0
    assert Member(rig, "eve").published(match)["status"] == "playing"


def test_a_page_follows_a_move_that_is_made_over_http(rig):
    ann, ben = Member(rig, "ann"), member(rig, "ben").open()
    ann.ask_for()
    match = ben.do("dayjoin", table=ann.turns["tables"][0]["id"])
    ben.do("view", match=match)
    ann.move(match, 0, 1)
    assert ben.last("match")["choices"]["moves"] == [1, 2]
    ben.do("move", move=1, ply=1)
    assert ann.matches[0]["ply"] == 2


def test_the_chat_is_for_the_players_and_outlasts_the_match(rig, tabs):
    match, ann, ben = tabs
    watcher = Browser(rig).open(match=match)
    ann.do("talk", text="good luck")
    watcher.do("talk", text="take two")
    assert [each["text"] for each in ben.take("said")] == ["good luck"]
    assert [each["text"] for each in watcher.take("said")] == ["take two"]
    ann.do("resign")
    poll(rig)
    ben.do("view", match=match)
    assert "good luck" in [each["text"] for each in ben.last("history")["lines"]]
    again = ben.do("dayrematch")
    assert ann.do("dayrematch") == again
    assert Member(rig, "eve").published(again)["players"][0]["name"] == "ben"


def test_a_private_table_needs_its_link_and_a_guest_an_account(rig):
    ann, ben, guest = member(rig, "ann").open(), member(rig, "ben").open(), Browser(rig).open()
    table = ann.do("dayopen", game="race", clock=CLOCK, private=True)
    ann.do("view", match=table)
    key = ann.last("table")["key"]
    ben.do("view", match=table, key="wrong")
    assert ben.take("missing")
    assert "no longer waiting" in ben.refusal("dayjoin", table=table, password="wrong")
    assert "Log in first" in guest.refusal("dayjoin", table=table, password=key)
    assert "Play by the day" in ann.refusal("open", game="race", clock=CLOCK)
    assert ben.do("dayjoin", table=table, password=key) == table
