"""Streams of nearly right lines, for the property tests of the parsers of lines."""

from itertools import pairwise

from hypothesis import strategies as st

from gamehub.edge.framing import Lines, ProtocolError


@st.composite
def mangled(draw, examples, separator):
    """Lines made from the start of an example and some odd fields, cut into chunks anywhere."""
    odd = st.sampled_from([b"", b"-1", b"+1", b"\\", b"\r", b"\xd9\xa1", b"\xff", b"9" * 5000])
    stream = b""
    for example in draw(st.lists(st.sampled_from(examples), min_size=1, max_size=6)):
        fields = example.split(separator)
        del fields[draw(st.integers(0, len(fields))) :]
        fields += draw(st.lists(odd | st.binary(max_size=6), max_size=3))
        stream += separator.join(fields) + draw(st.sampled_from([b"\n", b"\r\n", b"\n\n"]))
    cuts = sorted(draw(st.sets(st.integers(0, len(stream)))))
    return [stream[start:end] for start, end in pairwise([0, *cuts, len(stream)])]


def check_any_splitting(parse, chunks):
    assert _read(parse, chunks) == _read(parse, [b"".join(chunks)])


def _read(parse, chunks):
    framer, results = Lines(65536), []
    for chunk in chunks:
        framer.feed(chunk)
        for line in iter(framer.next, None):
            try:
                results.append(parse(line))
            except ProtocolError as error:
                results.append(str(error))
    return results
