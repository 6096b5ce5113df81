"""Bans, mutes, kicks and blocks on the four protocols that have no password."""

import pytest

from gamehub.foundation.timing import wall_time
from gamehub.store import sanctions
from gamehub.store.sanctions import Penalty
from tests.games.dialects import DIALECTS, Party

TOLD = {
    "othello": b"ERROR~You are banned: rude\n",
    "connect4": b"CHAT MESSAGE PRIVATE gamehub You are banned: rude\nERROR 111\n",
    "atom4": b"ERR 999 You are banned: rude\n",
    "blokus": b'"[gamehub] You are banned: rude',
}


@pytest.fixture(params=DIALECTS)
def party(request, start_hub):
    return Party(start_hub, request.param)


def impose(party, penalty, who, seconds=None):
    now = wall_time(party.rig.clock)
    party.write(sanctions.impose, "operator", now, penalty, who, seconds, "rude")


def hears(party, speaker, listener):
    listener.read()
    party.say(speaker, party.dialect.chat, "boo")
    return b"boo" in listener.read()


@pytest.mark.parametrize("who", ["P_est", "192.0.2.7", "192.0.2.0/24"])
def test_a_ban_says_why_loses_the_match_and_holds(party, who):
    pest, bob = party.join("pest", "192.0.2.7"), party.join("bob", "198.51.100.1")
    room = party.pair(pest, bob)
    impose(party, Penalty.BAN, who)
    assert pest.read().endswith(TOLD[party.dialect.game])
    assert (pest.closed, bob.closed, room.steps[0].departure) == (True, False, "left")
    assert party.join("pest", "192.0.2.7").closed


def test_a_ban_outlasts_a_restart_but_not_its_end(party, start_hub):
    impose(party, Penalty.BAN, "pest", 60)
    party.rig.crash()
    party = Party(start_hub, party.dialect.game)
    assert party.join("pest").closed
    party.rig.advance(60)
    assert not party.join("pest").closed


def test_a_muted_player_plays_on_unheard(party):
    pest, bob = party.join("pest"), party.join("bob")
    impose(party, Penalty.MUTE, "pest", 60)
    assert not hears(party, pest, bob)
    assert party.pair(pest, bob).live
    party.rig.advance(60)
    assert hears(party, pest, bob)


def test_a_kicked_player_may_come_back(party):
    pest = party.join("pest")
    party.write(sanctions.kick, "operator", 0, "pest")
    assert (pest.closed, party.join("pest").closed) == (True, False)


def test_a_block_stops_one_speaker_for_one_listener(party):
    pest, ann, bob = map(party.join, ("pest", "ann", "bob"))
    party.say(ann, party.dialect.chat, "/block pest")
    assert b"block" not in pest.read()
    assert (hears(party, pest, ann), hears(party, pest, bob)) == (False, True)
    party.say(ann, party.dialect.chat, "/unblock pest")
    assert hears(party, pest, ann)
