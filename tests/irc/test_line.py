import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamehub.irc import line as ircline


@pytest.mark.parametrize(
    ("data", "line"),
    [
        (b"quit", ("", "QUIT", [])),
        (b":a!b@c PRIVMSG  Ann  :x :y ", ("a!b@c", "PRIVMSG", ["Ann", "x :y "])),
        (b"@time=1 :srv PING :", ("srv", "PING", [""])),
        (b"NICK a\xa0b", ("", "NICK", ["a\xa0b"])),
        (b"  ", None),
        (b":prefix", None),
        (b":prefix :text", None),
    ],
)
def test_parse(data, line):
    assert ircline.parse(data) == line


@given(st.lists(st.sampled_from([b" ", b":", b"@", b"a", b"\xff", b"\xdf"])).map(b"".join))
def test_any_bytes_are_a_line_or_nothing(data):
    line = ircline.parse(data)
    assert line is None or all(word and " " not in word for word in [line[1], *line[2][:-1]])


@given(st.text(max_size=600))
def test_any_text_is_one_line(text):
    data = ircline.encode(text)
    assert len(data) <= 512
    assert data.endswith(b"\r\n")
    assert not set(data[:-2]) & set(b"\0\r\n")


@given(st.text())
def test_any_name_has_a_nick(name):
    assert ircline.is_nick(ircline.as_nick(name))
