import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamehub.edge.framing import ProtocolError
from gamehub.games.blokus.protocol import messages as m
from gamehub.games.blokus.protocol.octets import CountedLines

FROM_EITHER = [
    (b'60~MAGIC:48"vwfhrjkuzdqpfhbjxzihdxnsyhqinuoputwozofbivhixhmsc1#', m.CLIENT_MAGIC),
    (b'60~MAGIC:48"vwfhrjkuzdqpfhbjxzihdxnsyhqinuoputwozofbivhixhmss1#', m.SERVER_MAGIC),
    (b"5~PING:", m.Ping(b"")),
    (b'9~PING:\0~"\xff', m.Ping(b'\0~"\xff')),
    (b"7~PONG:12", m.Pong(b"12")),
]
FROM_CLIENT = [
    *FROM_EITHER,
    (b'9~REG:3"ann', m.Register(b"ann")),
    (b'5~REG:"', m.Register(b"")),
    (b'10~JOIN:+o1"7', m.JoinOpen(b"7")),
    (b'14~JOIN:+c1"72"pw', m.JoinClosed(b"7", b"pw")),
    (b'9~JOIN:-1"7', m.Withdraw(b"7")),
    (b'17~NEWGAME:"2#5#2"hi', m.NewGame(False, 2, 5, b"hi")),
    (b'17~NEWGAME:1"\x004#8#""', m.NewGame(True, 4, 8, b"", b"")),
    (b'22~PLAY:2"202"\0\2#1048575#', m.Play(b"20", b"\0\2", 0, 1048575)),
    (b'10~CHAT:"2"hi', m.Chat(b"", b"hi")),
    (b'9~CHAT:1"3"', m.Chat(b"3", b"")),
]
FROM_SERVER = [
    *FROM_EITHER,
    (b'10~YOUARE:1"3', m.YouAre(b"3")),
    (b'25~PLAYER:+1"36"hidden"3"ann', m.PlayerListed(b"3", b"hidden", b"", b"ann")),
    (b'11~PLAYER:-1"3', m.PlayerUnlisted(b"3")),
    (
        b'31~GAME:+1"71"\x004#2#5#20#2"hi1"31"4',
        m.GameListed(b"7", True, 4, 2, 5, 20, b"hi", (b"3", b"4")),
    ),
    (b'9~GAME:-1"7', m.GameUnlisted(b"7")),
    (b"10~JOINSTAT:\4", m.JoinStat(m.JoinStatus.NOT_JOINED)),
    (b'20~BEGIN:2#5#20##1"31"4', m.Begin(2, 5, 20, 0, (b"3", b"4"))),
    (b'16~PIECE:2"404"\x03\x04\xc9\xa0', m.Piece(b"40", b"\x03\x04\xc9\xa0")),
    (b"7~TURN:+#", m.Turn(True, 0)),
    (b"9~TURN:-3##", m.Turn(False, 3, 0)),
    (b"9~TURN:DONE", m.Done(())),
    (b"14~TURN:DONE100##", m.Done((100, 0))),
    (b"10~PLAYFAIL:\x08", m.PlayFail(m.PlayFault.BAD_PIECE)),
    (b'17~PLAYED:1#1"0"#19#', m.Played(1, b"0", b"", 0, 19)),
    (b"10~CHATSTAT:\1", m.ChatStat(m.ChatStatus.UNREACHABLE)),
    (b'12~MSG:1"3\x012"hi', m.Msg(b"3", True, b"hi")),
]


def read(parse, *chunks):
    """Return the messages in a stream, and last the error that ends it, if one does."""
    framer, found = CountedLines(), []
    try:
        for chunk in chunks:
            framer.feed(chunk)
            found.extend(parse(line) for line in iter(framer.next, None))
    except ProtocolError as error:
        found.append(str(error))
    return found


@pytest.mark.parametrize(
    ("parse", "wire", "message"),
    [(m.parse_client, *pair) for pair in FROM_CLIENT]
    + [(m.parse_server, *pair) for pair in FROM_SERVER],
)
def test_each_line_in_both_directions(parse, wire, message):
    assert m.encode(message) == wire
    assert read(parse, wire) == [message]


def test_unknown_flags_are_ignored():
    assert m.parse_client(b'NEWGAME:2"\7x2#5#"') == m.NewGame(False, 2, 5, b"")
    assert m.parse_client(b'NEWGAME:2"\7\x002#5#"1"p') == m.NewGame(True, 2, 5, b"", b"p")


@pytest.mark.parametrize(
    "line",
    [
        b"",
        b"ping:",
        b'YOUARE:1"3',
        b"REG:",
        b"REG:3#ann",
        b'REG:4"ann',
        b'REG:2"ann',
        b'REG:0"',
        b'REG:03"ann',
        b'REG:65"' + b"x" * 65,
        b'JOIN:+x1"7',
        b'JOIN:+c1"7',
        b'JOIN:+o1"72"pw',
        b'NEWGAME:"2#5#"2"pw',
        b'NEWGAME:1"\x002#5#"',
        b'PLAY:1"0"0##',
        b'PLAY:1"0"-1##',
        b'PLAY:1"0"1048576##',
        pytest.param(b'PLAY:1"0"' + b"9" * 60000 + b"##", id="60000 digits"),
        b'MAGIC:"x1#',
    ],
)
def test_what_a_client_must_not_send(line):
    with pytest.raises(ProtocolError):
        m.parse_client(line)


@pytest.mark.parametrize(
    "line",
    [b'REG:"', b'YOUARE:"', b"JOINSTAT:\5", b"TURN:?#", b"TURN:+###", b'BEGIN:2#5#20##1"3'],
)
def test_what_a_server_must_not_send(line):
    with pytest.raises(ProtocolError):
        m.parse_server(line)


@pytest.mark.parametrize("start", [b"0", b"05", b"65537", b"100000", b"5#", b"-", b" ", b"P"])
def test_a_bad_count_is_refused_before_the_line_comes(start):
    framer = CountedLines()
    framer.feed(start)
    with pytest.raises(ProtocolError):
        framer.next()


def test_the_longest_line():
    data = b"x" * 65531
    assert read(m.parse_client, b"65536~PING:" + data) == [m.Ping(data)]
    with pytest.raises(ValueError, match="at most 65536"):
        m.encode(m.Ping(data + b"x"))
    with pytest.raises(ValueError, match="-1"):
        m.encode(m.Play(b"0", b"", -1, 0))


@st.composite
def damaged(draw, samples):
    """A well-framed sample in which a few octets may have been replaced."""
    line = draw(st.sampled_from(samples))[0].partition(b"~")[2]
    at = draw(st.integers(0, len(line)))
    patch = draw(st.binary(max_size=2) | st.text('019#"~', max_size=9).map(str.encode))
    line = line[:at] + patch + line[at + draw(st.integers(0, 2)) :]
    return b"%d~%b" % (len(line), line)


@given(st.sampled_from([(m.parse_client, FROM_CLIENT), (m.parse_server, FROM_SERVER)]), st.data())
def test_any_splitting_reads_the_same_and_raises_only_protocol_errors(direction, data):
    parse, samples = direction
    whole = st.sampled_from([wire for wire, _ in samples])
    stream = b"".join(data.draw(st.lists(whole | damaged(samples) | st.binary(max_size=9))))
    cuts = sorted(data.draw(st.lists(st.integers(0, len(stream)))))
    chunks = [stream[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    expected = read(parse, stream)
    assert read(parse, *chunks) == expected
    assert read(parse, *(bytes([octet]) for octet in stream)) == expected
