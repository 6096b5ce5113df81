from types import SimpleNamespace

import pytest
from twisted.web.resource import Resource
from twisted.web.server import Site

from gamehub.twisted_internals.http import BoundedRequest, open_channel
from gamehub.web.transport import InnerTransport


def serve(*pieces):
    """Return the sizes that a request was asked about, and the answer, which echoes its body."""
    asked, sent = [], []

    class Echo(BoundedRequest):
        def admits_body(self, size, *, announced=False):
            asked.append((size, announced))
            return (size or 0) <= 4

        def process(self):
            assert self.channel.site is site
            self.setHeader("Content-Length", str(len(body := self.content.getvalue())))
            self.write(body)
            self.finish()

    socket = SimpleNamespace(getPeer=lambda: None)
    transport = InnerTransport(SimpleNamespace(send=sent.append, closing=False, transport=socket))
    open_channel(transport, site := Site(Resource()), Echo)
    for piece in pieces:
        transport.protocol.dataReceived(piece)
    return asked, b"".join(sent)


def test_a_channel_answers_one_request_after_another_on_the_partial_transport():
    asked, answer = serve(*[b"GET / HTTP/1.1\r\n\r\n"] * 2)
    assert (asked, answer) == ([(0, True)] * 2, b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n" * 2)


@pytest.mark.parametrize(
    ("header", "pieces", "length"),
    [
        (b"Content-Length: 6", [b"abc", b"def"], 6),
        (b"Transfer-Encoding: chunked", [b"3\r\nabc\r\n", b"3\r\ndef\r\n0\r\n\r\n"], None),
    ],
)
def test_a_body_is_judged_before_each_piece_is_kept(header, pieces, length):
    asked, answer = serve(b"POST / HTTP/1.1\r\n%b\r\n\r\n" % header, *pieces)
    assert asked == [(length, True), (3, False), (6, False)]
    assert answer.endswith(b"\r\n\r\nabc")
