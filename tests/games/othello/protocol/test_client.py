import pytest
from OpenSSL import SSL
from twisted.python.failure import Failure

from gamehub import __version__
from gamehub.edge.client import ClientError
from gamehub.games.othello.protocol.client import OthelloClient
from tests.games.scripted import Script

# The shortest game: black takes every disc.
WIPEOUT = [19, 18, 17, 11, 4, 43, 51, 20, 29]


def logged_in(first=b"QUEUE\n", **plan):
    script = Script(OthelloClient, name="Ann Lee", **plan)
    assert script.read() == b"HELLO~gamehub %b~CHALLENGE\n" % __version__.encode()
    assert script.tell(b"HELLO~Any server~RANK~CHALLENGE\r\n") == b"LOGIN~Ann Lee\n"
    assert script.tell(b"LOGIN\n") == first
    return script


def playing(**plan):
    script = logged_in(**plan)
    assert script.tell(b"NEWGAME~Ann Lee~Bob\n") == b""
    return script


def test_two_matches():
    script = playing(matches=2)
    for ply, square in enumerate(WIPEOUT):
        if ply % 2 == 0:
            assert script.decide(square) == b"MOVE~%d\n" % square
        assert script.thinking is None
        assert script.tell(b"MOVE~%d\n" % square) == b""
    assert script.thinking is None
    assert script.tell(b"GAMEOVER~VICTORY~Ann Lee\n") == b"QUEUE\n"
    assert script.tell(b"NEWGAME~Cy~Ann Lee\nMOVE~19\n") == b""
    assert script.thinking.turn == 1
    assert script.tell(b"GAMEOVER~DISCONNECT~Ann Lee\n") == b""
    assert script.thinking is None
    assert script.error is None
    assert script.results == [("won", "Bob", (13, 0), False), ("won", "Cy", (4, 1), True)]


@pytest.mark.parametrize(("line", "verdict"), [(b"DRAW", "drawn"), (b"VICTORY~Bob", "lost")])
def test_the_server_decides_the_result(line, verdict):
    script = playing()
    script.tell(b"GAMEOVER~%b\n" % line)
    assert script.results[0][0] == verdict


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        (b"HELLO~s\nALREADYLOGGEDIN\n", "the name Ann is taken"),
        (b"HELLO~s\nERROR~never to be shown\n", "the server will not let Ann in"),
        (b"HTTP/1.1 400 Bad Request\r\n", "the server does not follow Othello's protocol."),
        (b"HELLO~s\nLOGIN\nNEWGAME~Bob~Ann\nMOVE~0\n", "It sent an illegal move."),
    ],
)
def test_failures(lines, complaint):
    script = Script(OthelloClient, name="Ann")
    script.tell(lines)
    assert complaint in script.complaint
    assert "shown" not in script.complaint


def test_a_silent_server():
    script = Script(OthelloClient)
    script.wait(30)
    assert script.complaint == "the server does not answer in Othello's protocol"


def test_a_queue_may_take_any_time():
    script = logged_in()
    assert script.tell(b"REJECT~Bob\nSOMETHING~new\n") + script.wait(1000) == b""
    assert script.running


def test_it_queues_again_if_its_match_cannot_be_started_but_not_for_ever():
    script = logged_in()
    assert script.tell(b"ERROR~x\n") + script.wait(30) == b"QUEUE\n"
    script.tell(b"ERROR~x\n")
    assert script.complaint == "the server cannot start a match"


def test_a_move_that_crosses_the_end_does_not_cost_its_place_in_the_queue():
    script = playing(matches=2)
    script.decide(19)
    assert script.tell(b"GAMEOVER~DISCONNECT~Ann Lee\n") == b"QUEUE\n"
    assert script.tell(b"ERROR~x\n") + script.wait(60) == b""


def test_a_second_match_at_once_is_an_error():
    script = playing()
    assert script.tell(b"NEWGAME~Cy~Ann Lee\n").startswith(b"ERROR~")
    assert script.decide(19) == b"MOVE~19\n"


def test_a_certificate_that_is_not_trusted():
    script = Script(OthelloClient)
    script.protocol.connectionLost(Failure(SSL.Error([("SSL routines", "", "verify failed")])))
    script.transport.lost = True
    assert "is its certificate trusted" in script.complaint


def test_a_lost_connection():
    script = playing()
    script.hang_up()
    assert script.complaint == "the server closed the connection during a match"
    assert script.thinking is None


def test_a_refused_move_is_sent_again_but_not_for_ever():
    script = playing()
    script.decide(19)
    for _ in range(2):
        assert script.tell(b"ERROR\n") + script.wait(2) == b"MOVE~19\n"
    script.tell(b"ERROR~secret\n")
    assert script.complaint == "the server keeps refusing a legal move"


def test_an_error_about_something_else_costs_no_move():
    script = playing()
    script.decide(19)
    assert script.tell(b"ERROR\nMOVE~19\n") + script.wait(10) == b""


def test_it_accepts_a_challenge_unless_it_is_playing():
    script = logged_in()
    assert script.tell(b"CHALLENGE~Bob\n") == b"ACCEPT~Bob\n"
    assert script.tell(b"NEWGAME~Bob~Ann Lee\nCHALLENGE~Cy\n") == b"REJECT~Cy\n"


def test_a_challenge_is_repeated_until_the_opponent_comes():
    script = logged_in(b"CHALLENGE~Bob\n", against="Bob")
    assert script.tell(b"REJECT~Bob\n") + script.wait(1) == b"CHALLENGE~Bob\n"
    assert script.tell(b"REJECT~Bob\nCHALLENGE~Cy\n") == b"REJECT~Cy\n"
    assert script.tell(b"CHALLENGE~Bob\n") == b"ACCEPT~Bob\n"
    assert script.tell(b"NEWGAME~Bob~Ann Lee\nREJECT~Bob\n") + script.wait(60) == b""


@pytest.mark.parametrize(
    ("name", "cause"),
    [("Bob", "does not accept the challenge"), ("bob.bot", "no runner is connected to play it")],
)
def test_a_challenge_is_given_up_after_half_a_minute(name, cause):
    script = logged_in(f"CHALLENGE~{name}\n".encode(), against=name)
    script.tell(rejection := f"REJECT~{name}\n".encode())
    while script.running:
        if script.wait(0.25):
            script.tell(rejection)
    assert script.clock.seconds() == 30
    assert script.complaint == f"{name} is not there, or {cause}"


def test_no_challenge_goes_to_a_server_without_the_extension():
    script = Script(OthelloClient, against="Bob")
    script.read()
    assert script.tell(b"HELLO~plain\n") == b""
    assert "no challenges" in script.complaint


def test_a_synchronous_chooser_and_its_exception():
    answers = [19]
    script = logged_in(choose=lambda state: answers.pop())
    assert script.tell(b"NEWGAME~Ann Lee~Bob\n") == b"MOVE~19\n"
    script.tell(b"MOVE~19\nMOVE~18\n")
    assert isinstance(script.error, IndexError)


@pytest.mark.parametrize(
    "plan",
    [
        {"name": "a~b"},
        {"name": "a\nQUEUE"},
        {"against": " "},
        {"name": "Ann", "against": "Ann"},
        {"channel": "#games"},
    ],
)
def test_impossible_plans(plan):
    with pytest.raises(ClientError):
        Script(OthelloClient, **plan)
