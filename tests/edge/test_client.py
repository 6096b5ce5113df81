"""What every client knows of its clock, and does with a token."""

import pytest
from twisted.internet.defer import Deferred
from twisted.internet.task import Clock
from twisted.internet.testing import StringTransport

from gamehub.edge.client import HungUp, Observer, Plan
from gamehub.foundation.timecontrol import TimeControl
from tests.games.builtin import CLIENTS
from tests.games.scripted import Script

TOKEN = "ghub" + "a1" * 14


class Bench(Observer):
    def __init__(self, **plan):
        self.clock, self.wire, self.notes, self.thoughts = Clock(), StringTransport(), [], []
        self.client = CLIENTS["othello"](self.clock, Plan(**plan), self.choose, self)
        self.outcome = Deferred.fromCoroutine(self.client.run(self))

    def connect(self, factory):
        factory.buildProtocol(None).makeConnection(self.wire)
        connected = Deferred()
        connected.callback(self.client)
        return connected

    def choose(self, state):
        self.thoughts.append(Deferred())
        return self.thoughts[-1]

    def note(self, text):
        self.notes.append(text)


@pytest.mark.parametrize("spelling", ["5+3", "1+0", "0.5+0.25", "1+1", "1s/move", "120s/move"])
def test_a_clock_is_read_back_from_its_words(spelling):
    client, control = Bench().client, TimeControl.parse(spelling)
    client.hear_clock(f"The clock is {spelling}: {control.describe()}.")
    assert client.time_control == control


def test_it_keeps_its_own_time_by_the_hub_s_word_and_nobody_else_s():
    bench = Bench(name="ann", matches=2, timed=True)
    client = bench.client
    assert bench.wire.value().endswith(b"~CHALLENGE~CHAT\n")
    client.dataReceived(b"HELLO~hub~CHAT\nLOGIN\nNEWGAME~ann~bob\nWHISPER~bob~9 minutes each\n")
    assert client.time_left() is None
    client.dataReceived(b"WHISPER~gamehub~1 minute each, and 2 seconds more after each move\n")
    bench.clock.advance(10)
    assert client.time_left() == 50
    bench.thoughts[0].callback(19)
    client.dataReceived(b"MOVE~19\n")
    bench.clock.advance(30)
    client.dataReceived(b"MOVE~18\n")
    assert (client.time_left(), client.match.moves) == (52, [19, 18])
    client.dataReceived(b"GAMEOVER~DISCONNECT~ann\nNEWGAME~ann~bob\n")
    assert client.time_left() is None


def test_a_token_is_the_name_on_the_wire_and_is_never_shown():
    bench = Bench(name="ann", token=TOKEN)
    bench.client.dataReceived(f"HELLO~hub\nLOGIN\nNEWGAME~bob~{TOKEN}\n".encode())
    assert f"LOGIN~{TOKEN}\n".encode() in bench.wire.value()
    assert bench.client.match.seat == 1
    assert bench.notes == ["Playing Othello with a token. Waiting for an opponent."]

    bench = Bench(token=TOKEN)
    bench.client.dataReceived(b"HELLO~hub\nALREADYLOGGEDIN\n")
    assert str(bench.client.error) == (
        "the token is wrong, or is in use; one that can hand in bots needs --server URL"
    )


def playing(**plan):
    script = Script(CLIENTS["othello"], name="ann", matches=2, **plan)
    script.tell(b"HELLO~hub\nLOGIN\nNEWGAME~ann~bob\n")
    return script


def outcome(script):
    (result,) = script.client.results
    return f"{result.verdict} {result.ending}"


def test_a_loss_on_time_and_a_resignation_are_results_and_leave_the_rest_to_a_new_client():
    late, hopeless = playing(), playing()
    late.tell(b"ERROR~You took too long over your move.\n")
    hopeless.decide(None)
    assert (outcome(late), outcome(hopeless)) == ("lost on time", "lost by resignation")
    assert isinstance(late.error, HungUp)
    assert isinstance(hopeless.error, HungUp)


def test_no_match_is_sought_while_the_player_still_thinks():
    script = playing(clock=TimeControl.parse("5+0"))
    script.client.busy = lambda: True
    assert script.tell(b"GAMEOVER~DISCONNECT~ann\n") == b""
    assert outcome(script) == "won by forfeit or on time"
    assert isinstance(script.error, HungUp)
