import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamehub.games.thud.protocol import messages as m

LATIN_1 = st.text(st.characters(max_codepoint=255))


@pytest.mark.parametrize(
    ("text", "command"),
    [
        ("guestme", m.GuestMe()),
        ("IDENTIFY a B ", m.Identify("a B ")),
        ("  Challenge   Bob  t  Oak ", m.Challenge("Bob", "T", "Oak")),
        ("MOVE 12 d 1 06 15 -2", m.Move(12, "D", 1, 6, 15, -2)),
        ("SUSPENDGAME 3", m.Postpone(3)),
        ("\xef\xbb\xbfREQUESTREPLAY 3 web", m.RequestReplay(3, "WEB")),
    ],
)
def test_commands(text, command):
    assert m.parse_command(text) == command


@pytest.mark.parametrize("text", ["", "RESIGN", "RESIGN 1 2", "RESIGN 1_0", "RESIGN " + "9" * 20])
def test_what_is_no_command(text):
    with pytest.raises(m.Unreadable):
        m.parse_command(text)


@pytest.mark.parametrize(
    ("text", "wire"),
    [
        ("caf\xe9", "MESSAGE caf\xe9"),
        ("\u20ac", "MESSAGE \xef\xbb\xbf\xe2\x82\xac"),
        ("a\r\nQUIT", "MESSAGE a  QUIT"),
    ],
)
def test_text_is_latin_1_if_it_can_be(text, wire):
    assert m.render(m.message(text)) == wire


@given(st.sampled_from(["", "MOVE 1 ", "CHALLENGE ", "IDENTIFY ", "DATA 1 "]), LATIN_1)
def test_any_text_is_a_phrase_or_is_refused(start, rest):
    for parse in (m.parse_command, m.parse_reply):
        try:
            phrase = parse(start + rest)
        except m.Unreadable:
            continue
        assert type(parse(m.render(phrase))) is type(phrase)


@given(st.text(max_size=600))
def test_any_message_is_one_short_line(text):
    data = m.render(m.message(text)).encode("latin-1")
    assert len(data) < 350
    assert not set(data) & set(b"\0\r\n")


@given(st.binary(max_size=1000))
def test_data_survives_the_wire(data):
    slices = [m.parse_reply(m.render(each)) for each in m.pack(1, "REPLAY", data)]
    assert m.unpack(reversed(slices)) == data
    with pytest.raises(m.Unreadable):
        m.unpack(slices[:-1])


def test_a_password_is_in_no_repr():
    assert "hunter2" not in repr(m.parse_command("IDENTIFY hunter2"))
