"""Records, streams of them, groups, and the description of the whole API."""

import json
import re
from http.client import IncompleteRead

import pytest

from gamehub.store import groups
from gamehub.store.service import StoreFailed
from gamehub.web.api import records
from tests.web.bots import Bot, pair
from tests.web.client import Answer, fetch, request
from tests.web.test_api import play


def lines(answer):
    return [json.loads(line) for line in answer.body.splitlines()]


def ids(rig, query):
    return [match["id"] for match in lines(fetch(rig, f"/api/records?{query}"))]


def test_a_record_is_in_its_games_notation_or_else_json(rig):
    answer = fetch(rig, f"/api/matches/{play(rig, 'ann', 'bob', [37, 43], 'othello')}/record")
    assert answer.body == b"f5d6\n"
    assert answer.headers["Content-Disposition"] == 'attachment; filename="othello-1.txt"'
    path = f"/api/matches/{play(rig, 'ann', 'bob')}"
    assert fetch(rig, f"{path}/record").json == fetch(rig, path).json
    assert fetch(rig, "/api/matches/99/record").status == 404


@pytest.fixture
def archive(rig, monkeypatch):
    """Six matches of ann's and one of strangers, read a very few at a time."""
    monkeypatch.setattr(records, "_IDS_AT_ONCE", 4)
    monkeypatch.setattr(records, "_MATCHES_AT_ONCE", 2)
    for _ in range(5):
        play(rig, "ann", "bob")
    play(rig, "cat", "bob")
    play(rig, "ann", "bob", [37], "othello")


def test_a_players_matches_come_as_one_stream(rig, archive):
    assert ids(rig, "player=ann") == [7, 5, 4, 3, 2, 1]
    assert ids(rig, "player=ann&game=race&before=3") == [2, 1]
    assert ids(rig, "player=nobody") == []
    first, second, *_ = lines(fetch(rig, "/api/records?player=ann"))
    assert first == fetch(rig, "/api/matches/7").json | {"record": "f5"}
    assert second["record"] is None
    assert fetch(rig, "/api/records?player=ann", "HEAD").body == b""
    assert "?player=NAME" in fetch(rig, "/api/records").json["error"]


def stalled(rig):
    client = rig.connect("web", "192.0.2.1")
    client.transport.producer.pauseProducing()
    client.send(request("GET", "/api/records?player=ann"))
    return client


def test_a_stream_waits_for_its_reader_but_not_for_ever(rig, archive):
    slow, dead = stalled(rig), stalled(rig)
    assert fetch(rig, "/api/records?player=ann", address="192.0.2.1").status == 429
    assert len(ids(rig, "player=ann")) == 6
    slow.transport.producer.resumeProducing()
    rig.settle()
    assert len(lines(Answer(slow.read()))) == 6
    rig.advance(rig.hub.limits.login_timeout)
    assert dead.closed
    with pytest.raises(IncompleteRead):
        Answer(dead.read())
    stalled(rig).disconnect()
    stalled(rig)
    assert fetch(rig, "/api/records?player=ann", address="192.0.2.1").status == 200


def test_a_stream_that_the_store_cuts_short_does_not_look_whole(rig, archive, monkeypatch):
    async def fail(*_, **__):
        raise StoreFailed

    client = stalled(rig)
    monkeypatch.setattr(rig.hub.store, "read", fail)
    client.transport.producer.resumeProducing()
    rig.settle()
    with pytest.raises(IncompleteRead):
        Answer(client.read())


def test_a_group_has_members_a_leaderboard_and_matches(rig):
    ann, bob, cat = (Bot(rig, name) for name in ("ann", "bob", "cat"))
    for member in (ann, bob):
        row = groups.Fingerprint(member.name, "", "")
        rig.run(rig.hub.store.write(groups.add, "Klas 3É", member.identity, row))
    for first, second in [(ann, bob), (cat, bob)]:
        match = pair(first, second)
        first.move(match, 0, 2), second.move(match, 1, 2), first.move(match, 2, 1)
    play(rig, "dan", "eve")
    group = "klas%203%C3%A9"
    assert fetch(rig, f"/api/groups/{group}").json == {"name": "Klas 3É", "members": ["ann", "bob"]}
    ranked = fetch(rig, f"/api/leaderboard/race?group={group}").json["players"]
    assert [each["name"] for each in ranked] == ["ann", "bob"]
    assert ids(rig, f"group={group}") == [2, 1]
    for path in ("groups/other", "leaderboard/race?group=other", "records?group=other"):
        assert fetch(rig, f"/api/{path}").status == 404


def test_every_public_route_is_described(start_web):
    rig = start_web("tournaments")
    described = fetch(rig, "/api/openapi.json").json["paths"]
    for routes in rig.hub.getServiceNamed("web").site.routes:
        for rule in routes.router.url_map.iter_rules():
            if not rule.rule.startswith(("/data", "/session")):
                shape = re.sub("<[^>]+>", "[^/]+", rule.rule)
                methods = [set(described[path]) for path in described if re.fullmatch(shape, path)]
                assert {each.lower() for each in rule.methods - {"HEAD"}} <= set().union(*methods)
