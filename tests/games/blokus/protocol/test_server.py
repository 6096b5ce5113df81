"""The connection and the match: MAGIC, errors, moves, scores, departures and limits."""

import pytest

from gamehub.store import history
from tests.games.blokus.protocol.dialogue import CLIENT_MAGIC, SERVER_MAGIC, counted

MONOMINO = b'PIECE:1"03"\x01\x01\x80'
# With the smallest pieces the board is 3 by 3, and each colour has one move.
CORNERS = [b"##", b"#2#", b"2#2#", b"2##"]


def corner(colour):
    return b'PLAY:1"0"' + CORNERS[colour]


def limits(**values):
    return pytest.mark.parametrize("sections", [{"limits": values}])


def test_a_whole_session_byte_for_byte(rig):
    client = rig.connect("blokus")
    assert client.read() == SERVER_MAGIC
    assert client.ask(CLIENT_MAGIC + b"7~PING:\0~5~PING:") == b"7~PONG:\0~5~PONG:"
    assert client.ask(b'9~REG:3"ann') == b'10~YOUARE:1"125~PLAYER:+1"16"hidden"3"ann'
    assert client.ask(b'14~NEWGAME:"1#1#"') == (
        b'16~BEGIN:1#1#3##1"114~PIECE:1"03"\x01\x01\x807~TURN:+#'
    )
    assert client.ask(b'11~PLAY:1"0"##') == b'14~PLAYED:#1"0"##8~TURN:+1#'
    assert client.ask(b'12~PLAY:1"0"#2#') == b'16~PLAYED:1#1"0"#2#8~TURN:+2#'
    assert client.ask(b'13~PLAY:1"0"2#2#') == b'17~PLAYED:2#1"0"2#2#8~TURN:+3#'
    assert client.ask(b'12~PLAY:1"0"2##') == b'16~PLAYED:3#1"0"2##9~TURN:DONE'
    assert client.ask(b'9~REG:3"ann') == b'10~YOUARE:1"225~PLAYER:+1"26"hidden"3"ann'


@pytest.mark.parametrize(
    "data",
    [
        b"5~PING:",
        SERVER_MAGIC,
        CLIENT_MAGIC.replace(b"c1#", b"c2#"),
        CLIENT_MAGIC.replace(b"vwf", b"abc"),
        CLIENT_MAGIC * 2,
        CLIENT_MAGIC + b"5~PONG:",
        CLIENT_MAGIC + b"~",
        CLIENT_MAGIC + b"05~PING:",
        CLIENT_MAGIC + b"65537",
        CLIENT_MAGIC + counted(b'REG:1"ax'),
        CLIENT_MAGIC + counted(b'REG:65"' + b"x" * 65),
        CLIENT_MAGIC + counted(b'NEWGAME:"2#5#"'),
        CLIENT_MAGIC + counted(b'JOIN:+o1"1'),
        CLIENT_MAGIC + counted(b'CHAT:""'),
        CLIENT_MAGIC + counted(corner(0)),
    ],
)
def test_an_error_closes_the_connection_with_the_reason_in_the_log(rig, log, data):
    client = rig.connect("blokus")
    assert (client.ask(data), client.closed) == (SERVER_MAGIC, True)
    assert "closing 127.0.0.1: " in log.text()


def test_a_second_reg_is_an_error(meet):
    a, b = meet(2)
    assert (a.ask(b'REG:1"a', b"PING:"), a.client.closed) == ([], True)
    assert b.hear() == [b'PLAYER:-1"1']


@pytest.mark.parametrize(
    ("size", "side", "count"),
    [
        (1, 3, 1),
        (2, 4, 2),
        (3, 7, 4),
        (4, 12, 9),
        (5, 20, 21),
        (6, 37, 56),
        (7, 69, 164),
        (8, 135, 533),
    ],
)
def test_every_size(meet, size, side, count):
    (a,) = meet(1)
    head, *pieces, turn = a.ask(b'NEWGAME:"1#%d#"' % size)
    assert (head, turn) == (b'BEGIN:1#%d#%d##1"1' % (size, side), b"TURN:+#")
    assert (pieces[0], len(set(pieces))) == (MONOMINO, count)


@pytest.mark.parametrize(
    ("owners", "fourth", "done"),
    [
        ([0, 1, 0, 1], b"", b"TURN:DONE2#2#"),
        ([0, 1, 2, 0], b"#", b"TURN:DONE1#1#1#"),
        ([0, 1, 2, 3], b"", b"TURN:DONE1#1#1#1#"),
    ],
)
def test_turns_and_scores(begin, owners, fourth, done):
    players = begin(max(owners) + 1, 1)
    for colour, owner in enumerate(owners):
        players[owner].say(corner(colour))
        played = b'PLAYED:%b#1"0"%b' % (b"%d" % colour if colour else b"", CORNERS[colour])
        for seat, player in enumerate(players):
            sign = b"+" if owners[colour + 1 : colour + 2] == [seat] else b"-"
            turn = b"TURN:%b%d#%b" % (sign, colour + 1, fourth)
            assert player.hear() == [played, turn if colour < 3 else done]


def test_three_players_take_turns_at_the_fourth_colour(begin):
    a, b, c = begin(3, 3)
    for player, place in zip((a, b, c, a), (b"##", b"#6#", b"6#6#", b"6##"), strict=True):
        player.say(b'PLAY:1"0"' + place)
    for player, place in zip((a, b, c), (b"1#1#", b"1#4#", b"5#4#"), strict=True):
        player.say(b'PLAY:1"1"' + place)
    assert b" ".join(b.hear()[1::2]) == (
        b"TURN:+1## TURN:-2## TURN:-3## TURN:-#1# TURN:+1#1# TURN:-2#1# TURN:+3#1#"
    )


@pytest.mark.parametrize(
    ("line", "code"),
    [
        (b'PLAY:1"0"1#1#', 1),
        (b'PLAY:1"1"1#6#', 2),
        (b'PLAY:1"1"1048575#1#', 2),
        (b'PLAY:1"1"##', 3),
        (b'PLAY:1"1"3#3#', 4),
        (b'PLAY:1"1"1##', 5),
        (b'PLAY:1"12"\0\x031#1#', 7),
        (b'PLAY:1"4"1#1#', 8),
        (b'PLAY:2"01"1#1#', 8),
        (b'PLAY:""1#1#', 8),
    ],
)
def test_a_failed_play_is_told_to_its_player_alone(begin, line, code):
    a, b = begin(2, 3)
    assert b.ask(corner(0)) == [b"PLAYFAIL:\0"]
    assert a.ask(b'PLAY:1"0"1#1#') == [b"PLAYFAIL:\6"]
    for player, place in zip((a, b, a, b), (b"##", b"#6#", b"6#6#", b"6##"), strict=True):
        player.say(b'PLAY:1"0"' + place)
    a.hear(), b.hear()
    assert (a.ask(line), b.hear()) == ([b"PLAYFAIL:%c" % code], [])
    assert a.ask(b'PLAY:1"1"1#1#') == [b'PLAYED:#1"1"1#1#', b"TURN:-1#"]


def test_a_long_transform_is_reduced_and_a_location_may_be_blank(meet):
    (a,) = meet(1)
    assert b'PIECE:1"33"\x02\x02\xe0' in a.ask(b'NEWGAME:"1#3#"')
    a.ask(corner(0), b'PLAY:1"0"#6#')
    # Swapping x and y, reflecting and swapping back is the other reflection.
    transform = b"\0\0" * 30_000 + b"\2\0\2\0"
    assert a.ask(b'PLAY:1"360004"%b5#5#' % transform) == [b'PLAYED:2#1"32"\0\x015#5#', b"TURN:+3#"]


def test_lines_in_transit_at_the_end_are_innocent(begin):
    (a,) = begin(1, 1)
    a.ask(*map(corner, range(4)))
    assert a.ask(corner(0), b'JOIN:+o1"1', b'JOIN:-1"1', b'CHAT:""', b'NEWGAME:"1#1#"') == [
        b"PLAYFAIL:\0",
        b"JOINSTAT:\1",
        b"JOINSTAT:\1",
        b"CHATSTAT:\1",
    ]
    assert not a.client.closed


def test_what_belongs_to_another_state(begin, greet):
    (a,), b = begin(1, 1), greet()
    assert a.ask(b'JOIN:+o1"9', b'NEWGAME:"1#1#"', b"PING:") == [b"JOINSTAT:\1", b"PONG:"]
    assert b.ask(b'REG:"', corner(0))[-1] == b"PLAYFAIL:\0"


def test_the_others_play_on_without_a_leaver_who_ranks_last(rig, begin):
    a, b, c, d = begin(4, 1)
    a.ask(corner(0))
    a.client.disconnect()
    assert c.hear()[1:] == [b"TURN:-1#", b'MSG:1"1\x0031"[gamehub] a has left the match.']
    b.client.disconnect()
    assert c.hear() == [b'MSG:1"2\x0031"[gamehub] b has left the match.', b"TURN:+2#"]
    c.say(corner(2))
    assert d.ask(corner(3))[-1] == b"TURN:DONE1##1#1#"
    assert rig.read(history.search)[0].result.outcome.ranks == (3, 2, 0, 0)


def test_a_leaver_drops_out_of_the_fourth_colour(begin):
    a, b, _ = begin(3, 1)
    a.say(corner(0))
    a.client.disconnect()
    assert b.hear()[1::2] == [b"TURN:+1##", b"TURN:+1#1#"]


def test_the_time_for_a_move(rig, begin):
    a, b = begin(2, 1)
    rig.advance(600)
    assert (a.hear(), a.client.closed) == ([], True)
    assert b.hear() == [b'MSG:1"1\x0032"[gamehub] a has run out of time.', b"TURN:+1#"]
    assert b.ask(corner(1), corner(3))[-1] == b"TURN:DONE#2#"


def test_a_play_is_stored_before_it_is_told(rig, begin):
    a, b = begin(2, 1)
    rig.hold_writes()
    assert a.ask(corner(0), b"PING:") == b.hear() == []
    rig.release_writes()
    assert a.hear() == [b'PLAYED:#1"0"##', b"TURN:-1#", b"PONG:"]


def test_a_play_waits_for_the_store(rig, begin):
    a, b = begin(2, 1)
    rig.break_store()
    assert a.ask(corner(0)) == b.hear() == []
    rig.outage()
    assert a.hear() == [b'PLAYED:#1"0"##', b"TURN:-1#"]


def test_stopping_claims_no_result(rig, begin):
    a, _ = begin(2, 1)
    rig.stop()
    assert (a.hear(), a.client.closed) == ([], True)


def test_the_longest_line(greet):
    assert greet().ask(b"PING:" + b"x" * 65531) == [b"PONG:" + b"x" * 65531]


@limits(name_length=3)
def test_the_operator_may_shorten_names(greet):
    short, long = greet(), greet()
    assert (long.ask(b'REG:4"anna'), long.client.closed) == ([], True)
    assert short.ask(b'REG:3"ann')[0] == b'YOUARE:1"1'


def test_the_time_to_register(rig, greet, meet):
    slow, (idle,) = greet(), meet(1)
    rig.advance(119)
    assert slow.ask(b"PING:") == [b"PONG:"]
    rig.advance(1)
    assert slow.client.closed
    rig.advance(100_000)
    assert not idle.client.closed


def test_the_rate_of_commands(rig, greet):
    a = greet()
    assert len(a.ask(*[b"PING:"] * 1199)) == 999
    rig.advance(1.001)
    assert len(a.hear()) == 200


def test_a_client_that_never_reads_is_closed(meet):
    a, b = meet(2)
    a.client.transport.producer.pauseProducing()
    ping = b"PING:" + b"x" * 65000
    a.say(*[ping] * 32)
    assert not a.client.closed
    a.say(ping)
    assert (a.client.closed, b.hear()) == (True, [b'PLAYER:-1"1'])


@limits(connections=2, connections_per_address=1)
def test_the_number_of_connections(rig):
    clients = [rig.connect("blokus", f"192.0.2.{n}") for n in (1, 1, 2, 3)]
    assert [each.closed for each in clients] == [False, True, False, True]
