"""The public HTTP interface, and the site's own files and data."""

import gzip
import re

import pytest

from gamehub import __version__
from tests.web.client import fetch
from tests.web.pages import Browser, start_match


def play(rig, first, second, moves=(2, 1, 2), game="race"):
    """Play a match between two names, and return its id. The first wins a whole race."""
    lobby = rig.hub.lobbies[game]
    players = [lobby.players.named(name) or rig.enter(game, name) for name in (first, second)]
    for player in players:
        rig.run(lobby.tables.queue(player))
    (room,) = players[0].rooms
    for move in moves:
        rig.run(room.play(room.seats[room.state.turn], lobby.game.decode_move(move)))
    return room.id


def ids(rig, query):
    return [match["id"] for match in fetch(rig, f"/api/matches?{query}").json["matches"]]


def test_a_match(rig):
    assert fetch(rig, f"/api/matches/{play(rig, 'ann', 'bob')}").json == {
        "id": 1,
        "game": "race",
        "options": {"seats": 2},
        "status": "finished",
        "rated": True,
        "started": "2027-01-15T08:00:00Z",
        "ended": "2027-01-15T08:00:00Z",
        "players": [
            {"name": "ann", "verified": False, "rating": 1605, "change": 105, "version": None},
            {"name": "bob", "verified": False, "rating": 1395, "change": -105, "version": None},
        ],
        "result": {"winner": "ann", "ranks": [0, 1], "reason": "reached", "scores": []},
        "opening": 0,
        "refused": None,
        "aborted": False,
        "moves": [2, 1, 2],
        "movers": [0, 1, 0],
        "times": [0, 0, 0],
        "clock": "none",
        "departures": [],
    }


def test_matches_are_filtered_and_paged(rig):
    play(rig, "ann", "bob")
    play(rig, "ann", "c&é")
    play(rig, "ann", "bob", [19], "othello")
    assert ids(rig, "game=&player=&status=&before=&limit=") == [3, 2, 1]
    assert ids(rig, "game=race") == ids(rig, "status=finished") == [2, 1]
    assert ids(rig, "player=c%26%C3%A9") == [2]
    assert ids(rig, "player=bob&limit=1") == [3]
    assert ids(rig, "player=bob&limit=1&before=3") == [1]
    assert ids(rig, f"before={10**29}&limit={10**29}") == [3, 2, 1]


def test_a_leaderboard(rig):
    play(rig, "ann", "bob")
    record = {"matches": 1, "verified": False, "wins": 0, "draws": 0, "losses": 1}
    everybody = fetch(rig, "/api/leaderboard/race").json["players"]
    assert [player["name"] for player in everybody] == ["ann", "bob"]
    second = fetch(rig, "/api/leaderboard/race?limit=1&offset=1").json
    assert second == {"players": [{"name": "bob", "rating": 1395, "provisional": True, **record}]}


@pytest.mark.parametrize(
    ("path", "status", "error"),
    [
        ("/api/matches?limit=0", 400, "limit must be a whole number from 1."),
        ("/api/matches?before=x", 400, "before must be a whole number from 0."),
        ("/api/matches?player=%00", 400, "player must be printable UTF-8."),
        ("/api/matches?status=won", 400, "status must be one of playing, held, finished, "),
        ("/api/matches/7", 404, "There is no such match."),
        (f"/api/matches/{10**30}", 404, "There is no such match."),
        ("/api/matches/x", 404, "There is nothing at this address."),
        ("/api/matches/7/thud/update", 404, "There is no such match of Thud."),
        ("/api/leaderboard/chess", 404, "There is no such game."),
        ("/data/replay/7/0", 404, "There is no such match."),
        ("/static/../settings.py", 404, "There is no such file."),
    ],
)
def test_an_error_is_json(rig, path, status, error):
    answer = fetch(rig, path)
    assert answer.status == status
    assert answer.json["error"].startswith(error)


def test_thuds_downloads(rig):
    play(rig, "ann", "bob")
    url = f"/api/matches/{play(rig, 'ann', 'bob', [[6, 1, 6, 2]], 'thud')}/thud"
    update = fetch(rig, f"{url}/update")
    assert update.headers["Content-Type"] == "application/octet-stream"
    assert (len(update.body), update.body[:4]) == (80, bytes([6, 2, 7, 1]))
    assert fetch(rig, f"{url}/replay").body == bytes([6, 1, 6, 2])
    assert fetch(rig, f"{url}/update?steps=0").body[:4] == bytes([6, 1, 7, 1])
    assert fetch(rig, "/api/matches/1/thud/replay").status == 404


def test_status_and_metrics_count_what_is_live(rig, ann, bob):
    _, first, second = start_match(ann, bob)
    first.do("move", move=1)
    first.refusal("move", move=1)
    second.do("open", game="othello")
    rig.advance(1)
    status = fetch(rig, "/api/status").json
    assert (status["version"], status["connections"]) == (__version__, 3)
    assert {"name": "race", "title": "Race", "players": 2, "tables": 0, "rooms": 1} in status[
        "games"
    ]
    metrics = dict(re.findall(r"(?m)^gamehub_(\S+) (\S+)$", fetch(rig, "/metrics").body.decode()))
    assert float(metrics["commit_seconds_count"]) > 0
    assert {
        "connections": "3.0",
        'players{game="race"}': "2.0",
        'tables{game="othello"}': "1.0",
        'rooms{game="race"}': "1.0",
        "moves_total": "1.0",
        'refusals_total{reason="not_your_turn"}': "1.0",
        "reactor_lag_seconds_count": "2.0",
    }.items() <= metrics.items()


def test_health_says_what_is_wrong(rig, ann, bob):
    _, first, _ = start_match(ann, bob)
    rig.break_store()
    first.send(b'{"do": "move", "move": 1}')
    sick = fetch(rig, "/healthz")
    assert sick.status == 503
    assert re.fullmatch(rb"store: .*disk is full\n", sick.body)
    rig.outage()
    assert fetch(rig, "/healthz").body == b"ok\n"


@pytest.mark.parametrize("path", ["/", "/games/x", "/matches/1", "/leaderboard", "/account", "/x/"])
def test_every_page_is_one_document_under_a_strict_policy(rig, path):
    answer = fetch(rig, path)
    assert answer.status == (404 if path == "/x/" else 200)
    assert answer.body.startswith(b"<!doctype html>")
    policy = answer.headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none';")
    assert set(re.findall(r" ([^ ;]+)(?=;|$)", policy)) == {"'none'", "'self'"}


def test_files_are_compressed_and_revalidated(rig):
    plain = fetch(rig, "/static/main.js")
    assert plain.headers["Content-Type"] == "text/javascript; charset=utf-8"
    assert gzip.decompress(fetch(rig, "/static/main.js", Accept_Encoding="gzip").body) == plain.body
    assert fetch(rig, "/static/main.js", If_None_Match=plain.headers["ETag"]).status == 304


def test_a_replay_comes_in_pages_of_positions(rig):
    match_id = play(rig, "ann", "bob", [19, 18], "othello")
    frames = fetch(rig, f"/data/replay/{match_id}/0").json
    assert [frame["scores"] for frame in frames] == [[2, 2], [4, 1], [3, 3]]
    assert frames[2]["position"]["last"]["move"] == 18
    assert fetch(rig, f"/data/replay/{match_id}/1").json == []


def test_a_players_chart_is_its_rating_after_each_match(rig):
    ratings = [
        fetch(rig, f"/api/matches/{play(rig, *names)}").json["players"][names.index("ann")][
            "rating"
        ]
        for names in [("ann", "bob"), ("bob", "ann")]
    ]
    assert fetch(rig, "/data/player?name=ann").json["standings"][0]["chart"] == ratings
    Browser(rig).post("register", name="Ann", password="open sesame")
    fresh = {"name": "Ann", "kind": "account", "standings": []}
    assert fetch(rig, "/data/player?name=ann").json == fresh


@pytest.mark.parametrize(
    ("web", "url"),
    [
        ({"listen": "tcp:8123:interface=127.0.0.1"}, "http://127.0.0.1:8123"),
        ({"public_url": "https://games.test/"}, "https://games.test"),
        ({"public_url": "https://games.test/", "listen": []}, None),
    ],
)
def test_the_sites_url(start_web, web, url):
    assert start_web(web=web).hub.site_url() == url
