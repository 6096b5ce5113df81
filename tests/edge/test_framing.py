import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gamehub.edge.framing import Lines, ProtocolError, decode_text


def frames(framer, chunks):
    found = []
    try:
        for chunk in chunks:
            framer.feed(chunk)
            found += iter(framer.next, None)
    except ProtocolError:
        found.append(ProtocolError)
    return found


@pytest.mark.parametrize(
    ("data", "strict", "cut"),
    [
        (b"ab\r\n\n\r\ncd\ne", [b"ab", b"cd"], [b"ab", b"cd"]),
        (b"abcd\r\n", [b"abcd"], [b"abcd"]),
        (b"a\rb\n", [b"a\rb"], [b"a\rb"]),
        (b"a\nabcdefg\nb\n", [b"a", ProtocolError], [b"a", b"abcd", b"b"]),
        (b"abcde", [ProtocolError], [b"abcd"]),
    ],
)
def test_lines(data, strict, cut):
    assert frames(Lines(4), [data]) == strict
    assert frames(Lines(4, cut=True), [data]) == cut


@given(
    st.lists(st.lists(st.sampled_from(b"ab\r\n\0"), max_size=9).map(bytes)),
    st.sampled_from([{}, {"cut": True}, {"cut": True, "ending": re.compile(rb"[\0-\x1f]+")}]),
)
def test_splitting_makes_no_difference(chunks, options):
    assert frames(Lines(4, **options), chunks) == frames(Lines(4, **options), [b"".join(chunks)])


def test_an_endless_line_is_not_kept():
    framer = Lines(4, cut=True)
    assert frames(framer, [b"x" * 1000] * 10) == [b"xxxx"]
    assert framer.buffer == b""


def test_text_is_utf8_or_else_latin1():
    assert decode_text(b"\xc3\xa9") == decode_text(b"\xe9") == "é"
