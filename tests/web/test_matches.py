"""Playing, watching and coming back, from a page's socket."""

import pytest

from gamehub.web.live import views
from tests.web.client import fetch
from tests.web.pages import Browser, start_match


def test_a_match_to_its_end_and_a_rematch(ann, bob):
    match_id, first, second = start_match(ann, bob)
    shown = first.last("match")
    assert (shown["seat"], shown["turn"], shown["clock"]) == (0, 0, 600)
    assert (shown["choices"]["moves"], second.last("match")["choices"]["moves"]) == ([1, 2], [])
    for tab, move in [(first, 2), (second, 1), (first, 2)]:
        tab.do("move", move=move)
    assert [each["step"][:2] for each in second.take("step")] == [[0, 2], [1, 1], [0, 2]]
    ended = second.last("match")
    assert ended["match"]["result"]["winner"] == ann.name
    assert (ended["live"], ended["rematch"]) == (False, True)

    second.do("talk", text="again?")
    assert first.last("said")["text"] == second.last("said")["text"] == "again?"
    second.do("rematch")
    first.do("rematch")
    first.do("view", match=first.last("started")["id"])
    again = first.last("match")
    assert (again["match"]["id"] > match_id, again["seat"]) == (True, 1)


def test_a_refused_move_says_why(rig, ann, bob):
    _, first, second = start_match(ann, bob, "othello")
    assert second.refusal("move", move=19) == "It is not your turn."
    assert "disc" in first.refusal("move", move=0)
    assert "0 to 63" in first.refusal("move", move={"x": 1})
    assert "nothing to ask" in first.refusal("query", query=1)
    assert second.take("step") == []
    first.do("move", move=19)


def test_a_board_can_ask_where_one_piece_fits(ann, bob):
    _, first, _ = start_match(ann, bob, "blokus")
    assert first.last("match")["choices"]["placements"] == []
    first.do("query", query={"piece": 0})
    assert len(first.last("choices")["choices"]["placements"]) == 1


def test_a_watcher_sees_everything_and_cannot_play(rig, ann, bob):
    match_id, first, _ = start_match(ann, bob)
    first.do("move", move=1)
    watcher = Browser(rig).open(match=match_id)
    assert watcher.last("match")["steps"] == [[0, 1, None, 0, None]]
    for command in ("move", "query", "resign", "rematch"):
        refusal = watcher.refusal(command, move=1, query=None, text="x")
        assert refusal == "You are not playing in that match."
    first.do("resign")
    assert "choices" not in watcher.last("step")
    assert watcher.last("match")["match"]["result"]["reason"] == "resigned"


def test_a_move_is_encoded_once_for_all_watchers(rig, ann, bob, monkeypatch):
    match_id, first, _ = start_match(ann, bob)
    watchers = [Browser(rig).open(match=match_id) for _ in range(3)]
    written, positions, position = [], [], views.position
    for watcher in watchers:
        watcher.client.transport.write = written.append
    monkeypatch.setattr(views, "position", lambda *args: positions.append(1) or position(*args))
    first.do("move", move=1)
    assert (len(written), len(set(map(id, written))), len(positions)) == (3, 1, 1)


def test_two_tabs_are_one_player(ann, bob):
    match_id, first, second = start_match(ann, bob)
    twin = ann.open(match=match_id)
    twin.do("move", move=1)
    assert first.last("step")["step"] == [0, 1, None, 0, None]
    twin.close()
    assert second.take("links") == []


def test_a_player_who_is_back_within_the_grace_plays_on(rig, ann, bob):
    match_id, first, second = start_match(ann, bob)
    first.close()
    assert second.last("links")["connected"] == [False, True]
    rig.advance(59)
    back = ann.open()
    assert [match["id"] for match in back.last("agenda")["matches"]] == [match_id]
    assert second.last("links")["connected"] == [True, True]
    rig.advance(59)
    back.do("view", match=match_id)
    assert back.last("match")["clock"] == 600 - 118
    back.do("move", move=1)


@pytest.mark.parametrize(("game", "status"), [("race", "finished"), ("postal", "held")])
def test_a_player_who_is_not_has_left(rig, ann, bob, game, status):
    _, first, second = start_match(ann, bob, game)
    first.close()
    rig.advance(60)
    assert second.last("match")["match"]["status"] == status


def test_one_address_has_no_more_seats_kept_than_it_may_have_connections(start_web):
    rig = start_web(limits={"connections_per_address": 2})
    browsers = [Browser(rig, "192.0.2.1") for _ in range(3)]
    for browser in [browsers[0], browsers[0], *browsers]:
        browser.open(game="race").close()
    kept = [player.name for player in rig.hub.lobbies["race"].players]
    assert kept == [browser.name for browser in browsers[:2]]


def test_a_player_who_runs_out_of_time_loses_but_stays(rig, ann, bob):
    _, first, _ = start_match(ann, bob)
    rig.advance(600)
    assert first.last("match")["match"]["result"]["reason"] == "timeout"
    first.do("queue", game="race")


def test_the_others_play_on_when_one_of_three_resigns(rig):
    tabs = [Browser(rig).open() for _ in range(3)]
    match_id = tabs[0].do("open", game="race", options={"seats": 3})
    for tab in tabs:
        tab.do("join", game="race", table=match_id)
        tab.do("view", match=match_id)
    tabs[0].do("resign")
    tabs[1].do("move", move=1)
    step = tabs[0].last("step")
    assert (step["live"], step["playing"], step["choices"]) == (True, False, None)


@pytest.mark.parametrize("end", ["stop", "crash"])
def test_a_match_between_browsers_goes_on_after_a_restart(start_web, rig, ann, bob, end):
    match_id, first, _ = start_match(ann, bob)
    first.do("move", move=2)
    getattr(rig, end)()
    ann.rig = bob.rig = start_web()
    stranger = Browser(ann.rig).open()
    assert "not playing" in stranger.refusal("resume", game="race", match=match_id)
    tabs = [browser.open(match=match_id) for browser in (ann, bob)]
    for tab in tabs:
        assert tab.take("match")[0]["match"]["status"] == "held"
        tab.do("resume", game="race", match=match_id)
    assert tabs[1].last("match")["live"]
    tabs[0].do("resume", game="race", match=match_id)
    tabs[1].do("move", move=1)
    assert fetch(ann.rig, f"/api/matches/{match_id}").json["moves"] == [2, 1]


def test_continuing_again_asks_an_opponent_who_has_come_back_meanwhile(rig, ann, bob):
    match_id, first, second = start_match(ann, bob, "postal")
    second.close()
    rig.advance(60)
    first.do("resume", game="postal", match=match_id)
    second = bob.open(game="postal")
    for _ in range(2):
        first.do("resume", game="postal", match=match_id)
    (invitation,) = second.last("agenda")["tables"]
    second.do("accept", game="postal", table=invitation["id"])
    assert first.last("match")["live"]


def test_a_match_against_a_client_cannot_be_played_again(start_web):
    rig = start_web("othello", othello={"reply_delay": 0})
    client = rig.connect("othello")
    client.send(b"HELLO~x\nLOGIN~bot\nQUEUE\n")
    tab = Browser(rig).open()
    tab.do("view", match=tab.do("queue", game="othello"))
    assert client.ask(b"MOVE~19\n").endswith(b"MOVE~19\n")
    tab.do("move", move=18)
    tab.do("resign")
    assert client.read() == b"MOVE~18\nGAMEOVER~DISCONNECT~bot\n"
    ended = tab.last("match")
    assert (ended["rematch"], ended["chats"]) == (False, False)


def test_an_opponent_who_can_only_talk_to_the_lobby_is_heard_in_the_match(start_web):
    rig = start_web("othello", othello={"reply_delay": 0})
    opponent, bystander = rig.connect("othello"), rig.connect("othello")
    opponent.send(b"HELLO~x~CHAT\nLOGIN~ann\nQUEUE\n")
    tab = Browser(rig).open()
    tab.do("view", match=tab.do("queue", game="othello"))
    assert tab.last("match")["chats"]
    bystander.send(b"HELLO~x~CHAT\nLOGIN~bob\nCHAT~anybody?\n")
    opponent.send(b"CHAT~good luck\n")
    tab.do("talk", text="you too")
    assert opponent.read().endswith(b"~you too\n")
    tab.do("resign")
    opponent.send(b"CHAT~thanks\n")
    assert [said["text"] for said in tab.take("said")] == ["good luck", "you too", "thanks"]


def test_when_all_have_gone_nothing_is_left(rig, ann, bob):
    idle = len(rig.timers)
    match_id, *tabs = start_match(ann, bob)
    tabs += [ann.open(game="othello"), bob.open(overview=True), Browser(rig).open(match=match_id)]
    tabs[2].do("open", game="othello")
    for tab in tabs:
        tab.close()
    rig.advance(60)
    live = rig.hub.getServiceNamed("web").live
    assert (len(live.visitors), len(rig.hub.rooms), len(rig.timers)) == (0, 0, idle)
    for lobby in rig.hub.lobbies:
        assert (list(lobby.players), list(lobby.tables), lobby.observers) == ([], [], set())
