import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamehub.edge.framing import ProtocolError
from gamehub.games.atom4.protocol import messages as m
from gamehub.games.atom4.protocol.words import make_framer

FROM_CLIENT = [
    (b"ATOM4 CLNT 4.1 2.0\n", m.ClientHello((4, 1), (2, 0))),
    (b"NAME ann\n", m.SetName("ann")),
    (b"NAME ann from the club\n", m.SetName("ann", "from the club")),
    (b"MOVE 8 6\n", m.Move(8, 6)),
    (b"CHAT good luck\n", m.Say("good luck")),
    (b"REQU\n", m.RequestBoard()),
    (b"RSGN\n", m.Resign()),
    (b"NEXT\n", m.Next()),
    (b"PLAY\n", m.Play()),
    (b"WATCH\n", m.Watch()),
    (b"QUIT\n", m.Quit()),
    (b"WHO?\n", m.Who()),
]
FROM_SERVER = [
    (b"ATOM4 SERV 2.1 2.0\n", m.ServerHello()),
    (b"ATOM4 CONN Hello there\n", m.Welcome("Hello there")),
    (b"POW?\n", m.PlayOrWatch()),
    (b"PNUM 2\n", m.PlayerNumber(2)),
    (b"PNUM W\n", m.PlayerNumber(m.WATCHER)),
    (b"TURN 1 r\n", m.Turn(1, "r")),
    (b"WIN 2\n", m.Win(2)),
    (b"DRAW\n", m.Draw()),
    (b"ABRT ann has left.\n", m.Abort("ann has left.")),
    (b"BDIM 16 16\n", m.BoardSize(16, 16)),
    (b"BPOS 8 6 W\n", m.BoardCell(8, 6, "W")),
    (b"BROW 7 . K r g b c p y W\n", m.BoardRow(7, tuple(".KrgbcpyW"))),
    (b"BEND\n", m.BoardEnd()),
    (b"NAME c3 0 ann from the club\n", m.Name("c3", 0, "ann", "from the club")),
    (b"CONN c3\n", m.Connected("c3")),
    (b"GONE c3 1 ann\n", m.Gone("c3", 1, "ann")),
    (b"GONE c3 0\n", m.Gone("c3", 0)),
    (b"CHAT c3 2 ann good luck\n", m.Chat("c3", 2, "ann", "good luck")),
    (b"INFO Back soon\n", m.Info("Back soon")),
    (b"GRR 103 No\n", m.Grr(m.Code.BAD_MOVE, "No")),
    (b"ERR 911\n", m.Err(m.Code.INTERNAL)),
]


def read(parse, *chunks):
    """Return the messages in a stream, with the error in place of each bad line."""
    framer, found = make_framer(), []
    for chunk in chunks:
        framer.feed(chunk)
        for line in iter(framer.next, None):
            try:
                found.append(parse(line))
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


def test_spaces_and_case_do_not_matter():
    assert read(m.parse_client, b"  move   8  6 \n   \nChat  a   b\n") == [
        m.Move(8, 6),
        None,
        m.Say("a b"),
    ]


@pytest.mark.parametrize("ending", [*(bytes([n]) for n in range(32)), b"\r\n\0"])
def test_any_control_character_ends_a_line(ending):
    assert read(m.parse_client, b"PLAY" + ending + b"QUIT" + ending) == [m.Play(), m.Quit()]


def test_a_long_line_is_cut_at_1024_and_the_rest_skipped():
    said = m.Say("x" * 1019)
    assert read(m.parse_client, b"CHAT " + b"x" * 1019 + b"\n") == [said]
    assert read(m.parse_client, b"CHAT " + b"x" * 1020, b" QUIT\tPLAY\n") == [said, m.Play()]


def test_text_is_utf8_or_else_latin1():
    assert m.parse_client(b"CHAT caf\xc3\xa9 caf\xe9") == m.Say("café café")


def test_text_cannot_add_a_word_or_a_line():
    chat = m.Chat("c3", 0, "a b\nWIN", "hi\nWIN 1\0\udcff")
    assert m.encode(chat) == b"CHAT c3 0 a_b_WIN hi WIN 1  \n"


def test_output_is_cut_between_characters():
    assert m.encode(m.Info("é" * 600)) == b"INFO " + b"\xc3\xa9" * 509 + b"\n"


@pytest.mark.parametrize(
    "line",
    [
        b"JUMP",
        b"WIN 1",
        b"NAME",
        b"MOVE 1",
        b"MOVE 1 2 3",
        b"MOVE a b",
        b"MOVE 1.0 2",
        b"MOVE 1_0 2",
        "MOVE \u0663 2".encode(),
        "R\u017fGN".encode(),
        b"ATOM4",
        b"atom4 clnt 2.1 2.0",
        b"ATOM4 CLNT 2.1",
        b"ATOM4 CLNT two 2.0",
    ],
)
def test_what_a_client_must_not_send(line):
    with pytest.raises(ProtocolError):
        m.parse_client(line)


@pytest.mark.parametrize("line", [b"PLAY", b"PNUM 0", b"TURN 3 r", b"BPOS 1 1 x", b"BROW 1 rg"])
def test_what_a_server_must_not_send(line):
    with pytest.raises(ProtocolError):
        m.parse_server(line)


@given(st.sampled_from([(m.parse_client, FROM_CLIENT), (m.parse_server, FROM_SERVER)]), st.data())
def test_any_splitting_reads_the_same_and_raises_only_protocol_errors(direction, data):
    parse, samples = direction
    lines = [wire for wire, _ in samples]
    words = [word + b" " for line in lines for word in line.split()]
    part = st.sampled_from(lines) | st.sampled_from(words) | st.binary(max_size=4)
    stream = b"".join(data.draw(st.lists(part | st.just(b"9" * 510), max_size=20)))
    cuts = sorted(data.draw(st.lists(st.integers(0, len(stream)))))
    chunks = [stream[a:b] for a, b in zip([0, *cuts], [*cuts, None], strict=True)]
    expected = read(parse, stream)
    assert read(parse, *chunks) == expected
    assert read(parse, *(bytes([octet]) for octet in stream)) == expected
