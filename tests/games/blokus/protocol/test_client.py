import pytest

from gamehub.games.blokus import Move
from gamehub.games.blokus.protocol.client import BlokusClient
from tests.games.scripted import Script

MAGIC = b'60~MAGIC:48"vwfhrjkuzdqpfhbjxzihdxnsyhqinuoputwozofbivhixhms%b1#'
NEWGAME = b'18~NEWGAME:"2#5#3"ann'
BOBS_TABLE = b'GAME:+2"g1"2#1#3#9#"2"p2'


def lines(*contents):
    return b"".join(b"%d~%b" % (len(each), each) for each in contents)


def registered(**plan):
    script = Script(BlokusClient, name="ann", **plan)
    assert script.read() == MAGIC % b"c" + b'9~REG:3"ann'
    assert script.tell(MAGIC % b"s" + b'11~YOUARE:2"p1') == b"5~PING:"
    assert script.tell(lines(b'PLAYER:+2"p1""3"ann', b'PLAYER:+2"p2""3"bob')) == b""
    return script


def playing(**plan):
    """The server has a side, IDs and orientations of its own, and leaves out the straight three."""
    script = registered(**plan)
    pieces = [b'PIECE:1"L3"\x02\x02\x70', b'PIECE:1"d3"\x02\x01\xc0', b'PIECE:1"m3"\x01\x01\x80']
    assert script.tell(lines(b'BEGIN:2#3#9#1#2"p22"p1', *pieces, b"TURN:-#")) == b""
    return script


def test_a_match():
    script = playing(matches=2)
    script.tell(lines(b'PLAYED:#1"L2"\x00\x01##', b"TURN:+1#"))
    state = script.thinking
    assert (state.side, state.colour, len(state.hand(1))) == (9, 1, 3)
    assert [row[:3] for row in state.rows[:2]] == ["00.", "0.."]
    assert script.decide(Move.covering([(0, 7), (0, 8)])) == b'14~PLAY:1"d1"\x02#7#'
    script.tell(lines(b'PLAYED:1#1"d3"\x02\x02\x02#7#', b"TURN:+3#"))
    assert script.thinking.colour == 3
    assert script.decide(Move.covering([(7, 0), (8, 0), (8, 1)])) == b'14~PLAY:1"L1"\x017##'
    assert script.tell(lines(b"TURN:DONE3#5#")) == b'9~REG:3"ann'
    assert script.results == [("won", "bob", (3, 5), False)]
    assert script.tell(lines(b'YOUARE:2"p7', b"PONG:")) == b"5~PING:" + NEWGAME


def test_a_ping_is_answered_while_it_thinks():
    script = playing()
    assert script.tell(lines(b"TURN:+1#", b"PING:\xff~\n")) == b"8~PONG:\xff~\n"
    assert script.thinking is not None


def test_it_joins_a_waiting_table_of_two():
    script = registered()
    closed, for_three = b'GAME:+2"g21"\x002#1#5#20#"2"p2', b'GAME:+2"g3"3#1#5#20#"2"p2'
    assert script.tell(lines(closed, for_three, BOBS_TABLE, b"PONG:")) == b'11~JOIN:+o2"g1'
    assert script.tell(b"10~JOINSTAT:\x00") == b""


def test_it_opens_a_table_when_the_other_has_gone():
    script = registered()
    script.tell(lines(BOBS_TABLE, b"PONG:"))
    assert script.tell(b"10~JOINSTAT:\x02") == NEWGAME


def test_it_opens_a_table_when_its_match_has_failed_to_start():
    script = registered()
    script.tell(lines(BOBS_TABLE, b"PONG:", b"JOINSTAT:\0"))
    assert script.tell(lines(b'GAME:-2"g1')) == NEWGAME
    assert script.tell(lines(b'GAME:+2"g2"2#1#5#20#3"ann2"p1', b'GAME:-2"g3')) == b""
    assert script.tell(lines(b'GAME:-2"g2')) == NEWGAME


def test_two_who_open_tables_at_once_still_meet():
    script = registered()
    assert script.tell(b"5~PONG:") == NEWGAME
    assert script.tell(lines(b'GAME:+2"g0"2#1#5#20#3"ann2"p1')) == b""
    assert script.tell(lines(BOBS_TABLE)) == b'11~JOIN:+o2"g1'
    begin = lines(b'BEGIN:2#1#3##2"p12"p2', b'PIECE:1"m3"\x01\x01\x80', b"TURN:+#")
    assert script.tell(begin + b"10~JOINSTAT:\x01") == b""
    assert script.thinking.size == 1


@pytest.mark.parametrize(
    "line",
    [
        b"TURN:+4#",
        b'PLAYED:#1"?"##',
        b'PLAYED:#1"m1"\x09##',
        b'PLAYED:#1"m"4#4#',
        b"TURN:DONE3#",
        b"TURN:+0#",
    ],
)
def test_a_server_that_breaks_the_protocol(line):
    script = playing()
    script.tell(lines(line))
    assert script.complaint.startswith("the server does not follow Blokus's protocol.")


def test_the_magic_comes_first():
    script = Script(BlokusClient)
    script.tell(b"5~PING:")
    assert "MAGIC" in script.complaint
