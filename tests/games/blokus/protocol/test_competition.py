"""Departures, clocks, tournaments and slow readers."""

import pytest

from gamehub.store import history
from tests.tournaments.scenes import Venue


def test_somebody_who_resigns_is_listed_while_the_others_play_on(rig, meet):
    a, b, onlooker = meet(3)
    visitor, tables = rig.enter("blokus", "Vi"), rig.hub.lobbies["blokus"].tables
    rig.run(tables.open(visitor, {"players": 3, "size": 1}))
    for each in (a, b):
        each.say(b'JOIN:+o1"1')
    a.hear(), onlooker.hear()
    rig.run(visitor.rooms[0].resign(visitor))
    assert a.hear() == [b'MSG:1"4\x0026"[gamehub] Vi has resigned.', b"TURN:+1#1#"]
    assert onlooker.hear() == [b'PLAYER:+1"46"hidden"2"Vi']


@pytest.mark.parametrize("sections", [{"clocks": {"blokus": "1+0"}}])
def test_the_clock_is_told_and_kept(rig, meet):
    a, b = meet(2)
    a.ask(b'NEWGAME:"2#1#"')
    assert b.ask(b'JOIN:+o1"1')[-2:] == [
        b"TURN:-#",
        b'MSG:1"2\x0142"[gamehub] The clock is 1+0: 1 minute each.',
    ]
    a.hear()
    rig.advance(61)
    flagged = b'MSG:1"1\x0032"[gamehub] a has run out of time.'
    assert b.hear() == [flagged, b"TURN:+1#"]
    assert a.hear() == [b'MSG:1"1\x0135"[gamehub] You have run out of time.']
    assert a.client.closed


def test_long_chat_cannot_cost_a_slow_reader_its_seat(rig, begin):
    pest, slow = begin(2, 1)
    slow.client.transport.producer.pauseProducing()
    sent = 0
    for _ in range(300):
        sent += pest.ask(b'CHAT:"65000"' + b"x" * 65000)[0] == b"CHATSTAT:\0"
        rig.advance(1)
    assert 2 * 1024 * 1024 < sent * 65000 < 320 * 16 * 1024
    pest.say(b'PLAY:1"0"##')
    slow.client.transport.producer.resumeProducing()
    assert slow.hear()[-2:] == [b'PLAYED:#1"0"##', b"TURN:+1#"]
    assert rig.read(history.search)[0].result is None


@pytest.mark.parametrize("sections", [{"clocks": {"blokus": "5+0"}}])
def test_a_player_on_a_clock_gets_little_chat_however_fast_it_seems_to_read(meet):
    pest, victim = meet(2)
    pest.say(b'NEWGAME:"2#1#"')
    victim.ask(b'JOIN:+o1"1')
    pest.say(*[b'CHAT:"3000"' + b"x" * 3000] * 10)
    assert len(victim.hear()) == 2


@pytest.mark.parametrize("sections", [{"limits": {"unsent_output": 800}}])
def test_a_slow_reader_gets_the_net_change_of_the_lists(rig, meet, greet):
    slow, gone = meet(2)
    gone.say(b'NEWGAME:"2#1#"')
    slow.hear()
    slow.client.transport.producer.pauseProducing()
    for _ in range(30):
        pest = greet()
        pest.say(b'REG:60"' + b"p" * 60, b'NEWGAME:"2#1#"')
        pest.client.disconnect()
        rig.advance(1)
    gone.client.disconnect()
    greet().say(b'REG:1"z', b'NEWGAME:"3#1#"')
    slow.client.transport.producer.resumeProducing()
    heard = slow.hear()
    assert heard[0].startswith(b'PLAYER:+1"3')
    assert heard[1:] == [
        b'PLAYER:-1"3',
        b'PLAYER:+2"336"hidden"1"z',
        b'GAME:-1"1',
        b'GAME:+2"32"3#1#1#3#"2"33',
        b'PLAYER:-1"2',
    ]


def test_coming_and_going_is_slowed(rig, greet):
    answers = []
    for _ in range(52):
        pest = greet()
        answers.append(bool(pest.ask(b'REG:4"pest')))
        if answers[-1]:
            pest.client.disconnect()
    assert answers == [True] * 50 + [False] * 2
    rig.advance(1)
    assert pest.hear()[0].startswith(b"YOUARE:")


def test_a_crowd_of_one_name_is_not_slowed_and_neither_are_those_who_play(greet):
    assert all(greet().ask(b'REG:3"bot') for _ in range(60))
    a, b = greet(), greet()
    for game in range(1, 61):
        a.say(b'REG:1"a', b'NEWGAME:"2#1#"')
        b.say(b'REG:1"b', b'JOIN:+o%d"%d' % (len(str(game)), game))
        for player, place in ((a, b"##"), (b, b"#2#"), (a, b"2#2#"), (b, b"2##")):
            player.say(b'PLAY:1"0"' + place)
        assert a.hear()[-1] == b"TURN:DONE2#2#"


class TestTournament:
    @pytest.fixture
    def rig(self, start_hub):
        return start_hub("blokus", "tournaments")

    @pytest.fixture
    def venue(self, rig):
        venue = Venue(rig, "blokus")
        venue.start("round-robin", "a b")
        return venue

    def test_to_be_registered_is_to_be_ready(self, rig, venue, meet):
        a, b = meet(2)
        rig.advance(3)
        assert a.hear()[0] == b'BEGIN:2#5#20##1"11"2'
        assert b.hear()[0] == b'BEGIN:2#5#20#1#1"11"2'

    def test_opening_or_joining_a_game_is_to_be_ready_at_once(self, venue, meet):
        a, b, stranger = meet(3)
        stranger.say(b'NEWGAME:"2#1#"')
        assert a.ask(b'JOIN:+o1"1')[1] == b"JOINSTAT:\0"
        assert venue.playing == []
        assert b'BEGIN:2#5#20#1#1"11"2' in b.ask(b'NEWGAME:"4#1#"')
        assert a.hear()[-1] == b"TURN:+#"

    def test_an_entrant_who_is_moved_to_wait_gets_no_second_answer(self, rig, meet):
        a, _, stranger = meet(3)
        stranger.say(b'NEWGAME:"3#1#"')
        a.ask(b'JOIN:+o1"1')
        Venue(rig, "blokus").start("round-robin", "a z")
        assert [line[:6] for line in a.hear()] == [b"GAME:+"]
