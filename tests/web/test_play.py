"""Playing over HTTP."""

import gc
import json
import weakref

import pytest

from gamehub.store import accounts
from gamehub.web.api import situation
from tests.web.bots import Bot, heard, pair
from tests.web.client import Answer, fetch, request
from tests.web.pages import Browser


@pytest.fixture
def ann(rig):
    return Bot(rig, "ann")


@pytest.fixture
def bob(rig):
    return Bot(rig, "bob")


def stored(rig, match):
    return fetch(rig, f"/api/matches/{match}").json


def test_a_match_of_othello_begins(rig):
    ann, bob = Bot(rig, "ann", "othello"), Bot(rig, "bob", "othello")
    assert ann.sees("status", "match", "state", "legal") == ("idle", None, None, [])
    match = pair(ann, bob, clock="5+0")
    rows = ["........"] * 3 + ["...ox...", "...xo..."] + ["........"] * 3
    assert ann.situation == {
        "status": "playing",
        "name": "ann",
        "match": match,
        "seat": 0,
        "players": ["ann", "bob"],
        "options": {},
        "ply": 0,
        "turn": 0,
        "state": {"rows": rows, "turn": 0, "scores": [2, 2]},
        "legal": [19, 26, 37, 44],
        "truncated": False,
        "clock": [300000, 300000],
        "time_control": "5+0",
        "result": None,
        "challenges": [],
    }
    assert bob.sees("seat", "turn", "legal") == (1, 0, [])
    rig.advance(10.25)
    assert ann.move(match, 0, 19).json["clock"] == [290000, 300000]


def test_finished_stands_until_the_next_search(rig, ann, bob):
    match = pair(ann, bob)
    for ply, (bot, move) in enumerate([(ann, 2), (bob, 2), (ann, 1)]):
        assert bot.move(match, ply, move).status == 200
    result = stored(rig, match)["result"]
    assert result["winner"] == "ann"
    for _ in range(2):
        assert bob.sees("status", "match", "ply", "result") == ("finished", match, 3, result)
        assert bob.stop().json["status"] == "finished"
        rig.advance(100)
    assert bob.look().json["match"] is None
    assert bob.stop().json["status"] == "idle"


def test_every_request_can_be_repeated(rig, ann, bob):
    assert ann.look().json == ann.look().json
    assert len(list(rig.hub.lobbies["race"].tables)) == 1
    match = bob.look().json["match"]
    assert bob.look(clock="1+0").json["match"] == match
    assert ann.move(match, 0, 2).json == ann.move(match, 0, 2).json
    bob.move(match, 1, 2)
    assert ann.move(match, 0, 2).json["ply"] == 2
    assert ann.move(match, 2, 1).json == ann.move(match, 2, 1).json
    assert [ann.move(match, 2, 2).status, bob.move(match, 2, 1).status] == [409, 409]
    assert stored(rig, match)["moves"] == [2, 2, 1]


def test_a_repeat_that_overtakes_the_disk_changes_nothing(rig, ann, bob):
    match = pair(ann, bob)
    rig.hold_writes()
    twice = [ann.send("POST", f"/api/matches/{match}/moves", {"ply": 0, "move": 1}) for _ in "12"]
    assert [heard(each) for each in twice] == [None, None]
    rig.release_writes()
    assert [heard(each)["ply"] for each in twice] == [1, 1]


@pytest.mark.parametrize(("seconds", "status"), [(10, 200), (31, 503)])
def test_a_move_waits_for_the_store_and_then_the_match_is_held(rig, ann, bob, seconds, status):
    match = pair(ann, bob)
    rig.break_store()
    waiting = ann.send("POST", f"/api/matches/{match}/moves", {"ply": 0, "move": 1})
    rig.outage(seconds)
    assert Answer(waiting.read()).status == status
    assert bob.status != "finished"
    assert ann.move(match, 0, 1).json["ply"] == 1


def test_a_request_waits_for_its_turn_or_its_time(rig, ann, bob):
    ann.look()
    waiting = ann.wait(2.5)
    rig.advance(2.4)
    assert heard(waiting) is None
    rig.advance(0.1)
    assert heard(waiting)["status"] == "waiting"
    waiting = ann.wait(999)
    rig.advance(60)
    assert heard(waiting)["status"] == "waiting"
    waiting = ann.wait()
    match = bob.look().json["match"]
    assert heard(waiting)["legal"] == [1, 2]
    waiting = ann.send("POST", f"/api/matches/{match}/moves?wait=9", {"ply": 0, "move": 1})
    assert heard(waiting) is None
    bob.stop()
    assert heard(waiting)["result"]["reason"] == "resigned"


def test_a_late_resignation_spares_the_next_match(ann, bob):
    first = pair(ann, bob)
    ann.stop(f"?match={first}")
    pair(ann, bob)
    assert ann.stop(f"?match={first}").json["status"] == "playing"


def test_another_body_replaces_the_search(ann, bob):
    ann.look(clock="1+0")
    assert bob.look().json["status"] == "waiting"
    assert ann.look().json["time_control"] == "none"


def test_one_who_stops_asking_has_the_grace(rig, ann, bob):
    match = pair(ann, bob)
    rig.advance(30)
    waiting = bob.wait()
    rig.advance(29)
    assert heard(waiting) is None
    rig.advance(1)
    assert heard(waiting)["result"]["reason"] == "left"
    assert ann.sees("status", "match") == ("finished", match)


def test_hanging_up_leaves_nothing_behind(rig, ann):
    timers = len(rig.timers)
    ann.look()
    waiting = ann.wait()
    connection = weakref.ref(waiting.protocol)
    waiting.disconnect()
    del waiting
    gc.collect()
    assert connection() is None
    rig.advance(60)
    lobby, web = rig.hub.lobbies["race"], rig.hub.getServiceNamed("web")
    assert (len(lobby.players), list(lobby.tables), len(web.players)) == (0, [], 0)
    assert len(rig.timers) == timers
    assert ann.status == "idle"


def test_a_challenge_is_seen_and_accepted(ann, bob):
    assert ann.look(against="bob").status == 409
    bob.look(clock="9+9")
    waiting = bob.wait()
    assert ann.look(against="bob", clock="1+2", seat=1, rated=False).json["status"] == "waiting"
    assert heard(waiting)["challenges"] == [
        {"from": "ann", "options": {"seats": 2}, "clock": "1+2", "rated": False}
    ]
    assert "other terms" in bob.look(against="ann", clock="3+0").json["error"]
    assert bob.look(against="Ann").json["players"] == ["bob", "ann"]


def test_a_challenge_that_comes_to_nothing_ends_the_search(rig, ann):
    cat = rig.enter("race", "cat")
    ann.look(against="cat")
    waiting = ann.wait()
    rig.hub.lobbies["race"].invitations.decline(cat, cat.tables[0])
    rig.settle()
    assert heard(waiting)["status"] == "idle"
    assert cat.tables == ()


def test_it_meets_a_browser(rig, ann):
    tab = Browser(rig).open()
    match = tab.do("queue", game="race")
    assert ann.look().json["match"] == match
    tab.do("view", match=match)
    tab.do("move", move=2)
    assert ann.sees("ply", "state") == (1, {"total": 2})


def test_it_meets_a_protocols_client(start_web):
    rig = start_web("othello")
    ann, bob = Bot(rig, "ann", "othello"), rig.connect("othello")
    ann.look()
    bob.send(b"HELLO~x\nLOGIN~bob\nQUEUE\n")
    rig.advance(1)
    assert bob.read().endswith(b"NEWGAME~ann~bob\n")
    ann.move(ann.situation["match"], 0, 19)
    assert bob.read() == b"MOVE~19\n"


def test_one_who_leaves_a_match_of_three_learns_its_result_later(rig, ann, bob):
    cat, three = Bot(rig, "cat"), {"options": {"seats": 3}}
    ann.look(**three)
    match = pair(bob, cat, **three)
    assert cat.stop().json["status"] == "finished"
    assert cat.move(match, 0, 1).status == 409
    bob.stop()
    assert cat.situation["result"]["winner"] == "ann"


@pytest.mark.parametrize("how", ["stop", "crash"])
class TestRestart:
    def test_the_match_goes_on(self, ann, bob, restart, how):
        match = pair(ann, bob)
        ann.move(match, 0, 1)
        rig = restart(how, ann, bob)
        assert bob.move(match, 1, 2).status == 503
        assert bob.look().json["status"] == "waiting"
        waiting = bob.wait()
        assert ann.move(match, 0, 1).json["status"] == "playing"
        assert heard(waiting)["ply"] == 1
        bob.move(match, 1, 2)
        assert stored(rig, match)["moves"] == [1, 2]

    def test_a_search_goes_on(self, ann, bob, restart, how):
        ann.look(clock="1+1")
        restart(how, ann, bob)
        assert ann.status == "waiting"
        assert bob.look(clock="1+1").json["status"] == "playing"

    def test_a_result_stands(self, ann, bob, restart, how):
        match = pair(ann, bob)
        ann.move(match, 0, 1)
        before = bob.stop().json
        restart(how, ann, bob)
        assert bob.situation == before
        assert ann.move(match, 0, 1).status == 200

    def test_nobody_waits_for_ever_for_an_opponent(self, ann, bob, restart, how):
        match = pair(ann, bob)
        rig = restart(how, ann, bob)
        for _ in range(20):
            assert ann.sees("status", "match") == ("waiting", match)
            rig.advance(30)
        assert ann.sees("status", "result") == ("finished", None)
        assert bob.status == "waiting"
        assert ann.status == "playing"


def test_a_start_that_was_not_noted_before_a_crash_is_found(rig, ann, bob, restart):
    match = pair(ann, bob)
    with rig.hub.store.database.writing() as connection:
        connection.exec_driver_sql("UPDATE searches SET match_id = NULL")
    restart("crash", ann, bob)
    assert [ann.status, *bob.sees("status", "match")] == ["waiting", "playing", match]


def test_an_adjournable_match_waits_for_one_who_stopped_asking(rig):
    ann, bob = Bot(rig, "ann", "postal"), Bot(rig, "bob", "postal")
    match = pair(ann, bob)
    for _ in range(3):
        rig.advance(30)
        seen = bob.sees("status", "match")
    assert seen == ("waiting", match)
    assert ann.sees("status", "match") == ("playing", match)


def test_legal_moves_are_cut_and_a_slow_listing_goes_to_a_thread(rig, monkeypatch):
    monkeypatch.setattr(situation, "_LISTING_TIME", 0)
    ann = Bot(rig, "ann", "blokus")
    Bot(rig, "bob", "blokus").look(options={"players": 1, "size": 8})
    builders = rig.hub.getServiceNamed("builders")
    builders.held = True
    waiting = ann.send("POST", "/api/play/blokus", {"options": {"players": 1, "size": 8}})
    assert heard(waiting) is None
    assert fetch(rig, "/healthz").status == 200
    builders.held = False
    builders.work()
    seen = heard(waiting)
    assert (len(seen["legal"]), seen["truncated"]) == (1000, True)
    assert ann.move(seen["match"], 0, seen["legal"][-1]).status == 200


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "advice"),
    [
        ("POST", "/api/play/chess", {}, 404, "The games are atom4, blokus"),
        ("PUT", "/api/play/othello", {}, 405, "DELETE, GET, HEAD, POST"),
        ("POST", "/api/play", {}, 404, "/api/openapi.json"),
        ("POST", "/api/play/othello", b"against=bob", 400, "Send {}"),
        ("POST", "/api/play/othello", {"versus": "bob"}, 400, '"against"'),
        ("POST", "/api/play/othello", {"clock": 5}, 400, "Expected `str | null`"),
        ("POST", "/api/play/othello", {"clock": "soon"}, 422, "5+3"),
        ("POST", "/api/play/othello", {"against": "ann"}, 422, "other than yourself"),
        ("POST", "/api/play/othello", {"against": "eve"}, 409, "send {}"),
        ("POST", "/api/play/othello", {"seat": 1}, 422, '"against"'),
        ("POST", "/api/play/othello", {"seat": 2, "against": "bob"}, 422, "0 to 1"),
        ("POST", "/api/play/blokus", {"options": {"size": 9}}, 422, '"size", 1 to 8'),
        ("GET", "/api/play/othello?wait=-1", None, 400, "0 to 60"),
        ("GET", "/api/play/othello?wait=nan", None, 400, "0 to 60"),
        ("POST", "/api/matches/9/moves", {"ply": 0, "move": 19}, 404, "GET /api/play/GAME"),
        ("POST", "/api/matches/1/moves", {"move": 19}, 400, '{"ply": N, "move": MOVE}'),
        ("POST", "/api/matches/1/moves", {"ply": -1, "move": 19}, 400, '"ply"'),
        ("POST", "/api/matches/1/moves", {"ply": 4, "move": 19}, 409, "at ply 0. GET /api/play"),
        ("POST", "/api/matches/1/moves", {"ply": 0, "move": "d3"}, 422, 'one of "legal"'),
        ("POST", "/api/matches/1/moves", {"ply": 0, "move": 0}, 422, 'one of "legal"'),
    ],
)
def test_a_mistake_is_told_what_to_send(rig, method, path, body, status, advice):
    ann, bob = Bot(rig, "ann", "othello"), Bot(rig, "bob", "othello")
    if "moves" in path:
        assert pair(ann, bob) == 1
    before = ann.situation
    answer = ann.ask(method, path, body)
    assert (answer.status, advice in answer.json["error"]) == (status, True), answer.json
    assert ann.situation == before


def test_only_the_mover_moves(rig, ann, bob):
    match = pair(ann, bob)
    assert bob.move(match, 0, 1).status == 409
    assert Bot(rig, "eve").move(match, 0, 1).status == 403


@pytest.mark.parametrize("header", [None, "Bearer", "Basic YTpi", "Bearer \xff", "Bearer {}x"])
def test_a_bad_token(rig, ann, log, header):
    answer = fetch(rig, "/api/play/race", Authorization=header and header.format(ann.token))
    assert (answer.status, answer.headers["WWW-Authenticate"]) == (401, "Bearer")
    assert "Authorization: Bearer TOKEN" in answer.json["error"]
    assert ann.token not in answer.json["error"] + log.text()


def test_a_connection_may_carry_two_peoples_requests(rig, ann, bob):
    client = rig.connect("web")

    def ask(bot):
        asked = request("GET", "/api/play/race", Authorization=f"Bearer {bot.token}")
        return Answer(client.ask(asked))

    assert [ask(bot).json["name"] for bot in (ann, bob, ann)] == ["ann", "bob", "ann"]
    rig.run(rig.hub.accounts.revoke_token(ann.identity, ann.record.id))
    assert [ask(bot).status for bot in (ann, bob)] == [401, 200]


@pytest.mark.parametrize(("act", "status"), [("revoke", 401), ("ban", 403)])
def test_a_waiting_request_is_told_of_its_expulsion(rig, ann, bob, act, status):
    pair(ann, bob)
    waiting = bob.wait()
    if act == "revoke":
        rig.run(rig.hub.accounts.revoke_token(bob.identity, bob.record.id))
    else:
        moderator = Bot(rig, "mod").identity
        rig.run(rig.hub.store.write(accounts.set_moderator, "mod", True))
        rig.run(rig.hub.moderation.ban(moderator, "bob"))
    assert Answer(waiting.read()).status == bob.look().status == status
    assert ann.situation["result"]["reason"] == "left"


def test_asking_too_often_is_refused_but_playing_fast_is_not(start_web):
    rig = start_web(limits={"command_rate": 1, "command_burst": 4})
    ann, bob = Bot(rig, "ann", "othello"), Bot(rig, "bob", "othello")
    match = pair(ann, bob)
    for ply in range(30):
        bot = (ann, bob)[ply % 2]
        assert bot.move(match, ply, bot.situation["legal"][0]).status == 200
    answers = [ann.ask("GET", "/api/play/othello") for _ in range(6)]
    assert (answers[-1].status, answers[-1].headers["Retry-After"]) == (429, "1")
    rig.advance(1)
    assert ann.status == "playing"


def test_a_body_may_come_in_pieces(rig, ann):
    client, body = rig.connect("web"), json.dumps({"clock": "1+1"}).encode()
    for byte in request("POST", "/api/play/race", body, Authorization=f"bearer {ann.token}"):
        client.send(bytes([byte]))
    assert heard(client)["status"] == "waiting"
