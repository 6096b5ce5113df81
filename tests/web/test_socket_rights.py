"""What each kind of user can do on a page's socket, and what happens when that changes."""

import json
from typing import get_args

import pytest

from gamehub.foundation.names import Kind
from gamehub.hub.players import Ability
from gamehub.store import accounts
from gamehub.web.live import commands
from tests.web.client import fetch
from tests.web.pages import Browser, member, start_match

SEATS = {"queue", "open", "join", "challenge", "accept", "fill", "playon"}
CHAT = {"say", "talk", "challenge"}
OWN_MATCH = {
    "move",
    "query",
    "abort",
    "resign",
    "rematch",
    "takeback",
    "hint",
    "resume",
    "claim",
    "concede",
    "dayrematch",
}
BY_THE_DAY = {"dayopen", "dayjoin", "dayfill"}
# Fill and accept need a seat or an invitation, which a guest cannot get where accounts are needed.
REFUSED = {
    "guest": BY_THE_DAY,
    "member": set(),
    "moderator": set(),
    "muted": CHAT,
    "guest where accounts are required": SEATS | BY_THE_DAY,
    "member where accounts are required": set(),
}


def moderator(rig, name="Mod"):
    browser = member(rig, name)
    rig.run(rig.hub.store.write(accounts.set_moderator, name, True))
    return browser, rig.run(rig.hub.accounts.find(name)).identity


@pytest.mark.parametrize("kind", REFUSED)
def test_each_command_with_each_kind_of_user(start_web, kind):
    rig = start_web(accounts={"required": "required" in kind})
    lobby, (user, by) = rig.hub.lobbies["race"], moderator(rig)
    if kind != "moderator":
        user = Browser(rig) if kind.startswith("guest") else member(rig, "User")
    if kind == "muted":
        rig.run(rig.hub.moderation.mute(by, "User"))
    ann, bob = member(rig, "Ann"), member(rig, "Bob")
    finished, first, _ = start_match(ann, bob)
    first.do("resign")
    running, *_ = start_match(ann, bob)
    rig.enter("race", "HouseEasy", kind=Kind.BOT, capacity=9, abilities=Ability.RETURN)
    host = member(rig, "Host").open(game="race")
    table = host.do("open", game="race", options={"seats": 3})
    tab, allowed, tried = user.open(game="race"), set(), set()

    def attempt(command, **fields):
        tab.send(json.dumps({"do": command, "game": "race", **fields}).encode())
        tried.add(command)
        if tab.take("done"):
            allowed.add(command)

    attempt("view", match=finished)
    attempt("explore", steps=0)
    attempt("view", match=running)
    for command in OWN_MATCH:
        attempt(command, move=1, query=None, match=running)
    for command in ("ping", "held", "say", "talk", "block", "blocked", "unblock", "queue", "open"):
        attempt(command, text="hello", name="Ann")
    attempt("ready", tournament=1)
    attempt("learn", game="othello", exercise=0)
    attempt("challenge", player=lobby.players.named("Host").id)
    attempt("playon", match=finished, steps=0, bot="HouseEasy")
    for command in ("join", "withdraw"):
        attempt(command, table=table)
    own = lobby.players.named(user.name)
    invitation = rig.begin(lobby.invitations.challenge(lobby.players.named("Host"), own))
    attempt("accept", table=0 if "accept" in REFUSED[kind] else invitation().id)
    attempt("open", game="postal")
    rig.enter("postal", "HouseEasy", kind=Kind.BOT)
    waiting = max((each.id for each in rig.hub.lobbies["postal"].tables), default=0)
    attempt("fill", game="postal", table=waiting, bot="HouseEasy")

    three = {"clock": "3d/move", "options": {"seats": 3}}
    day_table = host.do("dayopen", game="race", **three)
    attempt("dayopen", **three)
    for command in ("dayjoin", "daywithdraw", "dayjoin", "dayfill"):
        attempt(command, table=day_table, bot="HouseEasy")

    assert tried == {each.__name__.lower() for each in get_args(commands.ANY)}
    assert tried - allowed == OWN_MATCH | REFUSED[kind]
    assert rig.hub.rooms.get(running).steps == []


@pytest.mark.parametrize("who", ["Pest", "192.0.2.0/24"])
def test_a_ban_closes_every_tab_says_why_and_loses_the_match(rig, who):
    _, by = moderator(rig)
    pest = member(rig, "Pest", "192.0.2.7")
    _, playing, opponent = start_match(pest, member(rig, "Ann"))
    tabs = [playing, pest.open(overview=True)]
    rig.run(rig.hub.moderation.ban(by, who, reason="spam"))
    for tab in tabs:
        told = tab.last("expelled")
        assert (told["banned"], "spam" in told["text"], tab.client.closed) == (True, True, True)
    assert opponent.last("match")["match"]["result"]["reason"] == "left"
    assert pest.post("start").status == 403
    rig.advance(60)
    assert len(rig.hub.getServiceNamed("web").live.visitors) == 1
    assert [each.name for each in rig.hub.lobbies["race"].players] == ["Ann"]


def test_a_password_that_is_changed_elsewhere_logs_a_page_out_at_once(rig):
    ann = member(rig, "Ann")
    tab = ann.open(game="race")
    rig.run(rig.hub.accounts.set_password("Ann", "another one"))
    rig.advance(1)
    assert (tab.last("expelled")["banned"], tab.client.closed) == (False, True)
    assert ann.post("start").json["kind"] == "guest"


def test_a_removed_account_leaves_its_match_and_its_heir_inherits_nothing(rig):
    match_id, first, second = start_match(member(rig, "Ann"), member(rig, "Bob"), "postal")
    rig.run(rig.hub.store.write(accounts.remove, "Ann"))
    rig.advance(1)
    assert (first.client.closed, second.last("match")["live"]) == (True, False)
    heir = member(rig, "Ann").open(match=match_id)
    assert ("seat" in heir.last("match"), heir.do("held")["matches"]) == (False, [])
    assert fetch(rig, "/data/player/matches?name=Ann").json["matches"] == []
    assert len(fetch(rig, "/data/player/matches?name=Bob").json["matches"]) == 1


def test_an_open_lobby_page_gives_way_to_its_owners_bot(start_web):
    rig = start_web("othello", othello={"reply_delay": 0})
    tab = member(rig, "Ann").open(game="othello")
    ann = rig.run(rig.hub.accounts.find("Ann")).identity
    _, token = rig.run(rig.hub.accounts.add_token(ann))
    client = rig.connect("othello")
    assert client.ask(f"HELLO~x\nLOGIN~{token}\n".encode()).endswith(b"LOGIN\n")
    assert tab.last("notice")["text"] == "You have come in by another client."
    assert "from another client" in tab.refusal("say", game="othello", text="hi")
    tab.do("queue", game="othello")
    assert client.closed
