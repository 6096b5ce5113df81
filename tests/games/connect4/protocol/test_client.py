import pytest

from gamehub.edge.client import ClientError
from gamehub.games.connect4.protocol.client import ConnectFourClient
from tests.games.scripted import Script


def connected(confirm=b"CONFIRM\n", first=b"GAME READY\n", **plan):
    script = Script(ConnectFourClient, name="ann", **plan)
    assert script.read() == b"CONNECT ann 0\n"
    assert script.tell(confirm) == first
    return script


def test_a_match():
    script = connected()
    assert script.tell(b"GAME START bob ann\n") == b""
    for _ in range(3):
        assert script.thinking is None
        script.tell(b"GAME MOVE bob 0 2 ann\r\n")
        assert script.decide((3, 1)) == b"GAME MOVE 3 1\n"
        script.tell(b"GAME  MOVE ann 3 1 bob\n")
    script.tell(b"GAME MOVE bob 0 2\n")
    assert script.thinking is None
    assert script.tell(b"GAME END PLAYER bob\n") == b"DISCONNECT\n"
    assert script.error is None
    assert script.results == [("lost", "bob", (), False)]


@pytest.mark.parametrize(
    "lines", [b"ERROR 110\n", b"GAME END PLAYER ann\n", b"ERROR 110\nGAME END PLAYER ann\n"]
)
def test_each_way_of_saying_that_the_opponent_has_left(lines):
    script = connected(matches=2)
    script.tell(b"GAME START ann bob\n")
    assert script.tell(lines) == b"GAME READY\n"
    assert script.thinking is None
    assert script.results == [("won", "bob", (), True)]


def test_a_move_that_crosses_the_end_is_forgotten():
    script = connected(matches=2)
    script.tell(b"GAME START ann bob\n")
    script.decide((0, 0))
    assert script.tell(b"GAME END DRAW\nERROR 120\n") + script.wait(10) == b"GAME READY\n"


def test_it_gets_ready_again_if_its_match_cannot_be_started():
    script = connected()
    assert script.tell(b"ERROR 000\n") + script.wait(10) == b"GAME READY\n"


def test_a_refused_move_is_sent_again():
    script = connected()
    script.tell(b"GAME START ann bob\n")
    script.decide((0, 0))
    assert script.tell(b"ERROR 000\n") + script.wait(2) == b"GAME MOVE 0 0\n"


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        (b"ERROR 190\n", "the name ann is taken"),
        (
            b"ERROR~That is Othello\n",
            "the server does not follow Connect Four's protocol. Its error has no code.",
        ),
        (b"ERROR 7\n", "the server will not let ann in (error 7)"),
        (b"CONFIRM\nGAME START ann bob\nERROR 012\n", "the time for a move has run out"),
    ],
)
def test_failures(lines, complaint):
    script = Script(ConnectFourClient, name="ann")
    assert script.tell(lines).endswith(b"DISCONNECT\n")
    assert script.complaint == complaint


@pytest.mark.parametrize("refusal", [b"ERROR 191\n", b"CHALLENGE DENY bob\n"])
def test_challenges(refusal):
    script = connected(b"CONFIRM 012\n", b"CHALLENGE REQUEST bob\n", against="bob")
    assert script.tell(refusal) + script.wait(1) == b"CHALLENGE REQUEST bob\n"
    assert script.tell(b"CHALLENGE REQUEST cy\n") == b"CHALLENGE DENY cy\n"
    assert script.tell(b"CHALLENGE REQUEST bob\n") == b"CHALLENGE CONFIRM bob\n"


def test_no_challenge_goes_to_a_server_without_the_extension():
    script = connected(b"CONFIRM 12\n", b"DISCONNECT\n", against="bob")
    assert "no challenges" in script.complaint


def test_a_name_is_one_word():
    with pytest.raises(ClientError, match="one word"):
        Script(ConnectFourClient, name="ann lee")
