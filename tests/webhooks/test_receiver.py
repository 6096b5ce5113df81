import pytest
import trustme
from pytest_twisted import ensureDeferred
from twisted.internet import reactor
from twisted.internet.address import IPv4Address
from twisted.internet.threads import deferToThread

from gamehub.edge.trust import trust_root
from gamehub.webhooks.receiver import Receiver, Undelivered
from tests.e2e.process import PATIENCE
from tests.webhooks.inbox import Inbox


def post(url, timeout=PATIENCE, trust=None):
    return Receiver(reactor, url, "Jefe", timeout, trust).post(b"what do ya want for nothing?")


@pytest.fixture
def inbox(log):
    with Inbox() as inbox:
        yield inbox
    assert "127.0.0.1" not in log.text()


@ensureDeferred
async def test_a_post_is_signed(inbox):
    await post(inbox.url.replace("//", "//club:p%40ss@") + "/hook?token=abc")
    path, headers, body = inbox.take()
    assert (path, body) == ("/hook?token=abc", b"what do ya want for nothing?")
    assert headers["Content-Type"] == "application/json"
    assert headers["Authorization"] == "Basic Y2x1YjpwQHNz"
    # Test case 2 of RFC 4231.
    digest = "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843"
    assert headers["X-Gamehub-Signature"] == f"sha256={digest}"


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        (b"HTTP/1.1 503 Busy\r\nContent-Length: 0\r\n\r\n", "status 503"),
        (b"HTTP/1.1 307 Moved\r\nLocation: /else\r\nContent-Length: 0\r\n\r\n", "status 307"),
        (b"nonsense\r\n\r\n", "ParseError"),
    ],
)
@ensureDeferred
async def test_only_2xx_is_an_acknowledgement(inbox, answer, why):
    inbox.answer = answer
    with pytest.raises(Undelivered, match=why):
        await post(inbox.url)
    assert inbox.posts.qsize() == 1


@ensureDeferred
async def test_a_silent_receiver_is_hung_up_on(inbox):
    inbox.answer = b""
    with pytest.raises(Undelivered, match=r"no answer in 0\.5 s"):
        await post(inbox.url, timeout=0.5)
    await deferToThread(inbox.hang_ups.get, timeout=PATIENCE)


@ensureDeferred
async def test_a_2xx_counts_though_its_body_never_ends(inbox):
    inbox.answer = b"HTTP/1.1 200 OK\r\n\r\nand so on"
    await post(inbox.url, timeout=1)
    await deferToThread(inbox.hang_ups.get, timeout=PATIENCE)


@pytest.mark.parametrize(
    "answer",
    [
        "HTTP/1.1 200 OK\r\nSet-Cookie: a=é\r\nContent-Length: 0\r\n\r\n".encode(),
        b"HTTP/1.1 200 \xe9\r\nContent-Type: \xff;=\r\nContent-Length: 0\r\n\r\n",
        b"HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nContent-Length: 2\r\n\r\nno",
        b"HTTP/1.1 200 OK\r\nno header at all\r\n\r\n",
        b"HTTP/1.1 200 OK\r\nContent-Length: some\r\n\r\n",
        b"HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 204\r\n\r\n",
        b"HTTP/1.0 202 Accepted\n\n" + bytes(100_000),
    ],
    ids=range(7),
)
@ensureDeferred
async def test_nothing_that_follows_a_2xx_matters(inbox, answer):
    inbox.answer = answer
    await post(inbox.url)
    assert inbox.posts.qsize() == 1


@ensureDeferred
async def test_every_url_that_is_accepted_is_sent(inbox):
    with Inbox(host="::1") as six:
        await post(f"http://[::1]:{six.server_port}/résultats/{{1}}?a=%20&é#here")
    path, headers, _ = six.take()
    assert path == "/r%C3%A9sultats/%7B1%7D?a=%20&%C3%A9"
    assert headers["Host"] == f"[::1]:{six.server_port}"

    class Loopback:
        def resolveHostName(self, receiver, name, portNumber=0, *args, **kwargs):
            asked.append(name)
            receiver.resolutionBegan(None)
            receiver.addressResolved(IPv4Address("TCP", "127.0.0.1", portNumber))
            receiver.resolutionComplete()

    asked, names = [], {"A_b": "a_b", "ab--c.test.": "ab--c.test.", "Bü.test": "xn--b-eha.test"}
    before = reactor.installNameResolver(Loopback())
    try:
        for name, sent in names.items():
            await post(f"http://{name}:{inbox.server_port}")
            assert inbox.take()[1]["Host"] == f"{sent}:{inbox.server_port}"
    finally:
        reactor.installNameResolver(before)
    assert asked == list(names.values())


@ensureDeferred
async def test_a_closed_port(log):
    with Inbox() as gone:
        pass
    with pytest.raises(Undelivered, match=r"^Connection refused$"):
        await post(gone.url)


@pytest.mark.parametrize(
    ("host", "trusted", "delivered"),
    [("127.0.0.1", True, True), ("127.0.0.1", False, False), ("other.example", True, False)],
)
@ensureDeferred
async def test_tls_is_verified(tmp_path, log, host, trusted, delivered):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    trust = trust_root(str(tmp_path / "ca.pem") if trusted else "", "ca_file")
    with Inbox(authority.issue_cert(host)) as inbox:
        if delivered:
            await post(inbox.url, trust=trust)
        else:
            with pytest.raises(Undelivered, match="TLS failed"):
                await post(inbox.url, trust=trust)
        assert inbox.posts.qsize() == delivered
