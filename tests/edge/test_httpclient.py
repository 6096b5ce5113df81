"""The one HTTP client, against servers that follow a script."""

import gzip
from contextlib import contextmanager

import pytest
from pytest_twisted import ensureDeferred
from twisted.internet import reactor
from twisted.internet.defer import CancelledError, Deferred, DeferredQueue
from twisted.internet.protocol import Factory, Protocol
from twisted.internet.task import Clock

from gamehub.edge.httpclient import NoAnswer, Session, Site
from tests.e2e.process import PATIENCE

OK = b"HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok"
LARGE = bytes(16 << 20)


class Peer(Protocol):
    """Calls the server's ``respond`` when ``size`` bytes of a request's body have come."""

    def connectionMade(self):
        self.data, self.gone = bytearray(), Deferred()
        self.factory.peers.append(self)

    def dataReceived(self, data):
        self.data += data
        end = self.data.find(b"\r\n\r\n")
        if end >= 0 and len(self.data) - end - 4 >= self.factory.size:
            request, self.data = bytes(self.data), bytearray()
            self.factory.respond(self.transport)
            self.factory.requests.put(request)

    def connectionLost(self, reason):
        self.gone.callback(None)


@pytest.fixture
def serve(log):
    @contextmanager
    def serve(respond, size=0, path=""):
        """Give the server, and a session whose deadlines go by ``server.clock``."""
        server = Factory.forProtocol(Peer)
        server.respond = respond if callable(respond) else lambda wire: wire.write(respond)
        server.size, server.peers, server.requests = size, [], DeferredQueue()
        port = reactor.listenTCP(0, server, interface="127.0.0.1")
        site = Site(reactor, f"http://127.0.0.1:{port.getHost().port}{path}")
        site.reactor = server.clock = Clock()
        session = Session(site, persistent=True)
        yield server, session
        session.hang_up()
        port.stopListening()
        for peer in server.peers:
            peer.transport.abortConnection()
        assert server.clock.getDelayedCalls() == []

    return serve


@ensureDeferred
async def test_one_connection_serves_many_requests_and_no_cookie_returns(serve):
    cookies = "Set-Cookie: a=b\r\nSet-Cookie: é=é\r\nSet-Cookie2: é\r\n".encode()
    with serve(OK.replace(b"Content", cookies + b"Content")) as (server, session):
        for _ in range(3):
            assert (await session.request("GET", "/", PATIENCE)).body == b"ok"
            assert b"cookie" not in (await server.requests.get()).lower()
        assert len(server.peers) == 1


@pytest.mark.parametrize(
    "path", ["/a/../b//c/", "/a;b=c:d@e,f", "/?a=b=c&&d=&e+f", "/%2F%zz?%26=%zz", "/?u=http://x/?y"]
)
@ensureDeferred
async def test_a_path_is_sent_as_it_was_given(serve, path):
    with serve(OK, path=path) as (server, session):
        await session.request("GET", "", PATIENCE)
        assert (await server.requests.get()).startswith(f"GET {path} HTTP/1.1\r\n".encode())


@ensureDeferred
async def test_a_large_upload_and_a_large_download(serve):
    answer = b"HTTP/1.1 200 OK\r\nContent-Length: %d\r\n\r\n" % len(LARGE) + LARGE
    with serve(answer, len(LARGE)) as (server, session):
        assert (await session.request("PUT", "/", PATIENCE, body=LARGE)).body == LARGE
        assert (await server.requests.get()).endswith(b"\r\n\r\n" + LARGE)


@pytest.mark.parametrize("body", [None, LARGE], ids=["waiting", "uploading"])
@pytest.mark.parametrize("cancelled", [False, True])
@ensureDeferred
async def test_a_deadline_or_a_cancellation_hangs_up(serve, body, cancelled):
    with serve(lambda wire: wire.pauseProducing()) as (server, session):
        asked = Deferred.fromCoroutine(session.request("POST", "/", 5, body=body))
        await server.requests.get()
        asked.cancel() if cancelled else server.clock.advance(5)
        with pytest.raises(CancelledError if cancelled else NoAnswer):
            await asked
        server.respond = lambda wire: None
        server.peers[0].transport.resumeProducing()
        await server.peers[0].gone
        server.respond = lambda wire: wire.write(OK)
        assert (await session.request("GET", "/", 5)).body == b"ok"


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        (b"HTTP/1.1 413 Too large\r\nContent-Length: 0\r\n\r\n", 413),
        (b"HTTP/1.1 413 Too large\r\n\r\nunended", 413),
        (b"HTTP/1.1 413 Too large\r\nno header\r\n\r\n", 413),
        (b"SSH-2.0\r\n", None),
    ],
)
@ensureDeferred
async def test_an_answer_that_does_not_wait_for_the_upload(serve, answer, status):
    def respond(wire):
        wire.write(answer)
        wire.loseConnection()

    with serve(respond) as (_, session):
        try:
            heard = await session.request("POST", "/", PATIENCE, body=LARGE)
        except NoAnswer as failure:
            heard = failure
        assert heard.status == status


@pytest.mark.parametrize(
    "rest",
    [b"\r\n" + bytes(1001), b"Content-Length: 1001\r\n\r\n" + bytes(1001), b"A: b\r\n" * 100_000],
    ids=["unended", "counted", "headers"],
)
@ensureDeferred
async def test_an_answer_that_is_too_long_is_cut_off(serve, rest):
    with serve(b"HTTP/1.1 200 OK\r\n" + rest) as (server, session):
        with pytest.raises(NoAnswer) as raised:
            await session.request("GET", "/", PATIENCE, longest=1000)
        assert raised.value.status == 200
        await server.peers[0].gone


@ensureDeferred
async def test_nothing_is_inflated(serve):
    packed = gzip.compress(LARGE)
    head = b"HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nContent-Length: %d\r\n\r\n" % len(packed)
    with serve(head + packed) as (server, session):
        assert (await session.request("GET", "/", PATIENCE)).body == packed
        assert b"gzip" not in await server.requests.get()
