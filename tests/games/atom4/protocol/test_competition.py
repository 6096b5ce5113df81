"""Draws, clocks, tournaments and slow readers."""

import pytest

from tests.games.atom4.protocol.dialogue import HELLO, OPENING, REFERENCE
from tests.tournaments.scenes import Venue

WAIT = b"INFO You get a seat when the tournament has a match for you.\n"


def numbers(data):
    return [line for line in data.splitlines() if line.startswith((b"PNUM", b"TURN", b"POW"))]


@pytest.mark.parametrize("answer", [b"PLAY\n", b"NEXT\n"])
def test_a_draw_is_followed_by_an_offer_to_both_players(trio, answer):
    ann, bob, cy = trio
    drawn = next(game for game in REFERENCE.values() if game["result"] == "DRAW")
    for _ in range(drawn["round"] - 1):
        ann.send(b"RSGN\nNEXT\n")
        bob.send(b"NEXT\n")
    for move in drawn["moves"]:
        trio[move["player"] - 1].send(b"MOVE %d %d\n" % (move["x"], move["y"]))
    assert cy.read().endswith(b"BEND\nDRAW The board is full.\n")
    for player in (ann, bob):
        assert player.read().endswith(b"BEND\nDRAW The board is full.\nPOW?\n")
    ann.send(answer)
    assert bob.ask(answer).startswith(b"PNUM 2\nBDIM")
    assert ann.read().startswith(b"PNUM 1\nBDIM")


@pytest.mark.parametrize("sections", [{"clocks": {"atom4": "2s/move"}}])
def test_the_clock_is_told_and_kept(rig, join):
    ann = join(b"ann")
    bob = join(b"bob", ann)
    ann.ask(b"PLAY\n")
    bob.send(b"PLAY\n")
    for player in (ann, bob):
        heard = player.read()
        assert b"\nINFO The clock is 2s/move: 2 seconds for each move.\n" in heard
        assert heard.endswith(OPENING + b"TURN 1 r\n")
    rig.advance(2.5)
    assert (ann.read(), ann.closed) == (b"ERR 999 You took too long over your move.\n", True)
    assert bob.read().startswith(b"GONE 1 1 ann\nABRT ann took too long over a move.\n")


@pytest.mark.parametrize("sections", [{"limits": {"unsent_output": 8192}}])
def test_watchers_cannot_cost_a_slow_reader_its_seat(rig, trio):
    ann, bob, _ = trio
    ann.transport.producer.pauseProducing()
    for _ in range(40):
        pest = rig.connect("atom4")
        pest.send(HELLO + b"NAME pest %b\nCHAT %b\nQUIT\n" % (b"x" * 900, b"y" * 900))
        rig.advance(1)
    bob.send(b"RSGN\n")
    ann.transport.producer.resumeProducing()
    assert ann.read().endswith(b"\nWIN 1\n")


def test_sitting_down_and_getting_up_is_slowed(rig, join):
    watcher = join(b"ann")
    pest = join(b"pest", watcher)
    assert pest.ask(b"PLAY\nWATCH\n" * 100).count(b"PNUM 1\n") == 32
    assert watcher.read().count(b"\n") == 64
    rig.advance(1)
    assert pest.ask(b"PLAY\n").startswith(b"PNUM 1\n")


class TestTournament:
    @pytest.fixture(params=[{}, {"tables": 1}])
    def rig(self, start_hub, request):
        return start_hub("atom4", "tournaments", atom4=request.param)

    @pytest.fixture
    def venue(self, rig):
        return Venue(rig, "atom4")

    @pytest.mark.parametrize("again", [b"PLAY\n", b"NEXT\n", b"NEXT\nPLAY\n"])
    def test_the_number_comes_with_the_pairing(self, venue, join, again):
        venue.start("round-robin", "ann bob")
        ann, bob, stranger = join(b"ann"), join(b"bob"), join(b"cy")
        stranger.send(b"PLAY\n")
        bob.read()
        assert bob.ask(b"PLAY\n").endswith(WAIT)
        ann.read()
        assert numbers(ann.ask(b"PLAY\n")) == [b"PNUM 1", b"TURN 1 r"]
        assert numbers(bob.read()) == [b"PNUM 2", b"TURN 1 r"]
        assert ann.ask(b"RSGN\n").startswith(b"WIN 2\nPOW?\n")
        assert bob.read().startswith(b"WIN 2\nPOW?\n")
        assert numbers(ann.ask(again)) == []
        assert numbers(bob.ask(again))[:2] == [b"PNUM 1", b"TURN 1 r"]
        assert numbers(ann.read()) == [b"PNUM 2", b"TURN 1 r"]
        ann.send(b"RSGN\n")
        assert (venue.status, venue.points) == ("finished", {"bob": 2, "ann": 0})

    def test_a_waiting_entrant_is_shown_no_match_and_can_stand_down(self, venue, join):
        venue.start("round-robin", "ann bob")
        ann, bob, cy, di = (join(name) for name in (b"ann", b"bob", b"cy", b"di"))
        ann.ask(b"PLAY\n")
        cy.send(b"PLAY\n")
        di.send(b"PLAY\n")
        assert ann.read() == b""
        assert ann.ask(b"WATCH\n").startswith(b"PNUM W\n")
        bob.send(b"PLAY\n")
        assert venue.playing == ["cy di"]

    def test_those_who_are_seated_when_it_starts_are_drawn_in(self, venue, join):
        ann, bob, cy = join(b"ann"), join(b"bob"), join(b"cy")
        ann.send(b"PLAY\n")
        cy.send(b"PLAY\n")
        venue.start("round-robin", "ann bob")
        bob.send(b"PLAY\n")
        ann.send(b"RSGN\nNEXT\n")
        assert venue.playing == ["ann bob"]
        assert b"WIN 2\nPOW?\n" in cy.read()
