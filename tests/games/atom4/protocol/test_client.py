import pytest

from gamehub.edge.client import ClientError
from gamehub.games.atom4.protocol.client import Atom4Client
from tests.games.scripted import Script

BOARD = b"BDIM 16 16\nBROW 7 . . . . . . . g p . . . . . . .\nBEND\n"


def welcomed(**plan):
    script = Script(Atom4Client, name="ann", **plan)
    assert script.read() == b""
    assert script.tell(b"ATOM4 SERV 4.1 2.0\n") == b"ATOM4 CLNT 2.1 2.0\n"
    assert script.tell(b"ATOM4 CONN Hello\n") == b"NAME ann\n"
    return script


def seated(number, **plan):
    script = welcomed(**plan)
    assert script.tell(b"POW?\nNAME c1 0 ann\n") == b"PLAY\n"
    assert script.tell(b"PNUM %d\nNAME c2 %d bob\n" % (number, 3 - number) + BOARD) == b""
    return script


def test_two_rounds():
    script = seated(1, matches=2)
    script.tell(b"TURN 1 r\n")
    assert script.thinking.piece == "r"
    assert script.decide((8, 6)) == b"MOVE 8 6\n"
    script.tell(b"BPOS 8 6 r\0BPOS 7 7 y\tBEND\r\nTURN 2 y\n")
    assert script.thinking is None
    script.tell(b"BPOS 8 8 y\nBEND\nTURN 1 g\n")
    assert script.thinking.rows[6:9] == ["........r.......", ".......yp.......", "........y......."]
    assert script.moves == [(0, (8, 6)), (1, (8, 8))]
    assert script.tell(b"WIN 1\n") == b"NEXT\n"
    assert script.tell(b"PNUM 1\n" + BOARD + b"TURN 2 y\n") + script.wait(100) == b""
    assert script.tell(b"DRAW\n") == b"QUIT\n"
    assert script.error is None
    assert [result[:2] for result in script.results] == [("won", "bob"), ("drawn", "bob")]


def test_the_winning_move_is_seen():
    script = seated(2)
    script.tell(b"BROW 6 . . . . W W W . . . . . . . . .\nTURN 1 r\nBPOS 7 6 W\nBEND\nWIN 1\n")
    assert script.moves == [(0, (7, 6))]
    assert script.results == [("lost", "bob", (), False)]


def test_a_move_is_seen_in_a_board_that_is_drawn_afresh():
    script = seated(2)
    script.tell(b"TURN 1 r\nBDIM 16 16\nBPOS 8 6 r\nBPOS 7 7 y\nBPOS 8 7 p\nTURN 2 y\n")
    assert script.moves == [(0, (8, 6))]


@pytest.mark.parametrize("ending", [b"WIN 1\nPOW?\n", b"POW?\nWIN 1\n"])
def test_a_server_may_seat_it_unasked_and_then_offer_another_match(ending):
    script = welcomed(matches=2)
    assert script.tell(b"PNUM 1\n" + BOARD + b"TURN 2 y\n" + ending) == b"NEXT\nPLAY\n"


def test_a_watcher_neither_moves_nor_counts_results():
    script = welcomed()
    assert script.tell(BOARD + b"POW?\n") + script.wait(1) == b"PLAY\n"
    assert script.tell(b"PNUM W\nTURN 1 r\nTURN 2 y\nWIN 1\nINFO x\nNEWS\n") == b""
    assert (script.thinking, script.results) == (None, [])
    assert script.tell(b"POW?\n") == b"PLAY\n"


def test_after_a_result_it_is_a_watcher_until_told_otherwise():
    script = seated(1, matches=2)
    script.tell(b"TURN 2 y\nWIN 2\nTURN 1 r\n")
    assert script.thinking is None


def test_it_does_not_sit_down_under_a_name_that_may_be_refused():
    script = welcomed()
    assert script.tell(b"NAME c0 0 ann\nPOW?\n") == b""
    assert script.tell(b"GRR 201\n") == b"QUIT\n"
    assert script.complaint == "the name ann is taken or not allowed"


@pytest.mark.parametrize(
    ("lines", "verdict"),
    [(b"GONE c2 2 bob\nABRT\n", "won"), (b"GONE c9 0\nABRT oops\n", "aborted")],
)
def test_an_aborted_match(lines, verdict):
    script = seated(1, matches=2)
    assert script.tell(b"TURN 1 r\n" + lines + b"POW?\n") + script.wait(60) == b"NEXT\nPLAY\n"
    assert script.thinking is None
    assert script.results == [(verdict, "bob", (), True)]


def test_an_opponent_who_lingers_is_left():
    script = seated(1, matches=2)
    assert script.tell(b"TURN 1 r\nWIN 1\n") + script.wait(30) == b"NEXT\nWATCH\nPLAY\n"


def test_one_move_for_each_turn():
    script = seated(1, choose=lambda state: (8, 6))
    assert script.tell(b"TURN 1 r\nGRR 103 no\n") + script.wait(10) == b"MOVE 8 6\n"
    assert script.tell(b"TURN 1 r\nGRR 103 no\nTURN 1 r\n") == b"MOVE 8 6\n" * 2
    script.tell(b"GRR 103 no\n")
    assert script.complaint == "the server keeps refusing a legal move: no"


@pytest.mark.parametrize(
    ("lines", "complaint"),
    [
        (b"ATOM4 SERV 2.1 3.0\n", "a version of ATOM-4 that this client does not know"),
        (b"ERR 903 Too many\n", "the server said: Too many (error 903)"),
        (b"ATOM4 SERV 2.1 2.0\nATOM4 CONN\nPNUM 1\nBDIM 9 9\nTURN 1 r\n", "is 16 by 16"),
    ],
)
def test_failures(lines, complaint):
    script = Script(Atom4Client)
    script.tell(lines)
    assert complaint in script.complaint


def test_there_are_no_challenges():
    with pytest.raises(ClientError, match="no challenges"):
        Script(Atom4Client, against="bob")
