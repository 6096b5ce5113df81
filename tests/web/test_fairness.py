"""What one visitor asks for holds up neither a move nor a login, and takes bounded memory."""

import gzip
from collections import deque

import pytest

from gamehub.hub.fairness import TimeSlices
from gamehub.store import tokens
from gamehub.web import bodies
from tests.web.bots import Bot, heard, pair
from tests.web.client import Answer, fetch, request

PEST, OTHER = "192.0.2.1", "192.0.2.2"
LONG_FILE = "/api/openapi.json"


@pytest.fixture
def readers(rig):
    """The store's readers, which do nothing until a test says so."""
    return rig.hub.getServiceNamed("readers")


def ask(rig, path, address, **headers):
    client = rig.connect("web", address)
    client.send(request("GET", path, **headers))
    return client


@pytest.mark.parametrize(
    "path",
    [
        "/api/matches?limit=500",
        "/api/matches/1",
        "/api/matches/1/record",
        "/api/leaderboard/race?offset=9999",
        "/api/tournaments",
        "/api/tournaments/1",
        "/data/tournaments/1",
        "/data/replay/1/0",
        "/data/player?name=ann",
    ],
)
def test_visitors_have_one_reader_and_addresses_take_turns(start_web, path):
    rig = start_web("tournaments")
    readers = rig.hub.getServiceNamed("readers")
    readers.held = True
    pests = [ask(rig, path, PEST) for _ in range(50)]
    other = ask(rig, "/api/matches", OTHER)
    assert len(readers.jobs) == 1
    while not other.read():
        readers.jobs.popleft()()
        rig.settle()
    assert sum(bool(pest.read()) for pest in pests) == 2
    readers.held = False
    readers.work()


def test_a_visitor_who_hangs_up_cannot_pile_requests_up(start_web):
    rig = start_web(limits={"connections_per_address": 3})
    readers = rig.hub.getServiceNamed("readers")
    readers.held = True
    for _ in range(4):
        ask(rig, "/api/matches", PEST).disconnect()
    assert fetch(rig, "/api/matches", address=PEST).status == 429
    readers.held = False
    readers.work()


def test_a_player_s_requests_need_no_reader(rig, readers):
    ann, bob = Bot(rig, "ann"), Bot(rig, "bob")
    match = pair(ann, bob)
    readers.held = True
    assert ann.move(match, 0, 1).json["ply"] == 1
    assert heard(bob.wait())["legal"] == [1, 2]
    assert readers.jobs == deque()
    readers.held = False


def test_a_revoked_token_is_not_remembered(rig):
    ann, bob = Bot(rig, "ann"), Bot(rig, "bob")
    assert ann.status == "idle"
    old, number = ann.token, ann.record.id
    _, ann.token = rig.run(rig.hub.accounts.add_token(ann.identity))
    match = pair(ann, bob)
    rig.run(rig.hub.store.write(tokens.revoke, ann.identity, number))
    rig.advance(1)
    rig.hub.moderation.restrictions._lapsed.clear()  # As ten minutes later.
    ann.token = old
    assert ann.move(match, 0, 1).status == 401


def test_a_slice_serves_every_key_once_however_slow_its_commands(rig):
    slices, served = TimeSlices(rig.clock), []

    def slow(_, key):
        served.append(key)
        rig.clock.rightNow += 1

    assert (slices.wait("pest"), slices.wait("bot")) == (None, None)
    for key in ["pest"] * 100 + ["bot"]:
        slices.wait(key).addCallback(slow, key)
    rig.clock.callLater(0, served.append, "the next turn")
    rig.settle()
    assert served[:3] == ["pest", "bot", "the next turn"]
    rig.advance(1)
    assert len(served) == 102


def stalled(rig, path, address=PEST):
    client = rig.connect("web", address)
    client.transport.producer.pauseProducing()
    client.send(request("GET", path))
    return client


def test_a_long_answer_goes_out_as_it_is_read(rig, monkeypatch):
    monkeypatch.setattr("gamehub.web.answers.LONG", 1000)
    monkeypatch.setattr("gamehub.web.request.LONG", 1000)
    monkeypatch.setattr(bodies, "MOST_UNREAD", 1000)
    whole = fetch(rig, LONG_FILE).body
    slow = [stalled(rig, LONG_FILE) for _ in range(3)]
    assert all(len(each.protocol._outbox._backlog) < 2000 for each in slow)
    assert fetch(rig, LONG_FILE, address=PEST).body == whole, "one body counts once"
    assert fetch(rig, "/static/main.js", address=PEST).status == 429
    assert fetch(rig, "/static/main.js", address=OTHER).status == 200
    slow.pop().disconnect()
    for each in slow:
        each.transport.producer.resumeProducing()
        assert Answer(each.read()).body == whole
    assert fetch(rig, "/static/main.js", address=PEST).status == 200


def test_what_is_kept_is_compressed_once(rig, monkeypatch):
    first = fetch(rig, LONG_FILE, Accept_Encoding="gzip").body
    monkeypatch.delattr(gzip, "compress")
    assert fetch(rig, LONG_FILE, Accept_Encoding="gzip").body == first


def test_offers_that_are_used_up_are_not_listed(rig):
    ann, bob = Bot(rig, "ann", "thud"), Bot(rig, "bob", "thud")
    match = pair(ann, bob, clock="5+3")
    for ply in (0, 2, 4):
        assert "offer" in ann.situation["legal"]
        ann.move(match, ply, "offer")
        bob.move(match, ply + 1, "decline")
    assert "offer" not in ann.situation["legal"]
    assert ann.move(match, 6, "offer").status == 422
