"""HTTP as a client. A URL may hold a secret, so no message here repeats any of it."""

import re
from base64 import b64encode
from collections.abc import Mapping
from io import BytesIO
from typing import Any, NamedTuple
from urllib.parse import quote, unquote_to_bytes, urlsplit

from twisted.internet.defer import CancelledError, Deferred, succeed
from twisted.internet.endpoints import wrapClientTLS
from twisted.internet.interfaces import IConsumer, IStreamClientEndpoint
from twisted.internet.protocol import Protocol, connectionDone
from twisted.python.failure import Failure
from twisted.web.client import Agent, HTTPConnectionPool, ResponseDone
from twisted.web.http import PotentialDataLoss
from twisted.web.http_headers import Headers
from twisted.web.iweb import IAgentEndpointFactory, IBodyProducer
from zope.interface import implementer

from gamehub import __version__
from gamehub.edge.endpoints import host_name, port_number, tcp_endpoint
from gamehub.edge.failures import describe, is_tls_failure
from gamehub.edge.sockets import tune
from gamehub.edge.trust import VerifiedTLS

_STATUS_LINE = re.compile(rb"HTTP/1\.[01] +([2-5][0-9][0-9])\s")
_HEAD_KEPT = 64
_LONGEST_BODY = 32 * 1024 * 1024


class Site:
    """A URL, and the way to its host. Raises `ValueError` unless it is an http or https one."""

    def __init__(self, reactor: Any, url: str, trust: Any = None, timeout: float = 30) -> None:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or url.split() != [url]:
            raise ValueError("it is not an http:// or https:// URL")
        host, secure = host_name(parts.hostname or ""), parts.scheme == "https"
        self.reactor = reactor
        self.path = quote(parts.path + (parts.query and f"?{parts.query}"), "/?%:@!$&'()*+,;=[]")
        self.headers = {
            "Host": f"[{host}]" if ":" in host else host,
            "User-Agent": f"gamehub/{__version__}",
        }
        port = usual = 443 if secure else 80
        if parts.port not in (None, usual):
            port = port_number(str(parts.port))
            self.headers["Host"] += f":{port}"
        if parts.username is not None:
            login = unquote_to_bytes(f"{parts.username}:{parts.password or ''}")
            self.headers["Authorization"] = f"Basic {b64encode(login).decode()}"
        self.endpoint = tcp_endpoint(reactor, host, port, timeout)
        if secure:
            self.endpoint = wrapClientTLS(VerifiedTLS(host, trust), self.endpoint, reactor)


class Answer(NamedTuple):
    status: int
    headers: Headers
    body: bytes

    def header(self, name: str) -> str:
        return self.headers.getRawHeaders(name.encode(), [b""])[-1].decode("latin-1")


class NoAnswer(Exception):
    """No whole answer came. ``status`` is what it began with, if it began."""

    def __init__(self, why: str, status: int | None, untrusted: bool) -> None:
        super().__init__(why)
        self.status = status
        self.untrusted = untrusted


@implementer(IAgentEndpointFactory, IStreamClientEndpoint)
class Session:
    """One request at a time, on a connection that can be closed whatever the peer does.

    It follows no redirect and reads no cookie.
    """

    def __init__(self, site: Site, persistent: bool = False) -> None:
        self._site = site
        self._pool = HTTPConnectionPool(site.reactor, persistent)
        self._pool.retryAutomatically = False
        self._agent = Agent.usingEndpointFactory(site.reactor, self, self._pool)
        self._transport: Any = None
        self._head = b""

    async def request(
        self,
        method: str,
        path: str,
        timeout: float,
        headers: Mapping[str, str] | None = None,
        body: bytes | None = None,
        longest: int = _LONGEST_BODY,
    ) -> Answer:
        """Ask for the site's path with ``path`` added to it, or raise `NoAnswer`."""
        self._head = b""
        fields = Headers({k: [v] for k, v in {**self._site.headers, **(headers or {})}.items()})
        # The host is the site's business: the agent need not understand it.
        uri = f"http://site{self._site.path}{path}".encode()
        exchange = Deferred.fromCoroutine(self._exchange(method, uri, fields, body, longest))
        deadline = self._site.reactor.callLater(timeout, exchange.cancel)
        # The agent has many words for having been cancelled.
        done: Deferred[Answer] = Deferred(lambda done: done.errback(CancelledError()))
        exchange.addBoth(lambda result: None if done.called else done.callback(result))
        try:
            return await done
        except Exception as error:
            late = not deadline.active()
            exchange.cancel()
            self.hang_up()
            if isinstance(error, CancelledError) and not late:
                raise
            why = f"no answer in {timeout:g} s" if late else describe(error)
            began = _STATUS_LINE.match(self._head)
            raise NoAnswer(why, int(began[1]) if began else None, is_tls_failure(error)) from None
        finally:
            if deadline.active():
                deadline.cancel()

    async def _exchange(
        self, method: str, uri: bytes, headers: Headers, body: bytes | None, longest: int
    ) -> Answer:
        producer = None if body is None else _Upload(body)
        response = await self._agent.request(method.encode(), uri, headers, producer)
        download = _Download(longest)
        response.deliverBody(download)
        return Answer(response.code, response.headers, await download.done)

    def hang_up(self) -> None:
        """The next request makes a new connection."""
        transport, self._transport = self._transport, None
        self._pool.closeCachedConnections()
        if transport is not None:
            transport.abortConnection()

    def endpointForURI(self, uri: object) -> "Session":
        return self

    def connect(self, protocolFactory: Any) -> Deferred[Any]:
        protocolFactory.noisy = False  # It would log the host.
        return self._site.endpoint.connect(protocolFactory).addCallback(self._keep)

    def _keep(self, protocol: Any) -> Any:
        self._transport, parse = protocol.transport, protocol.dataReceived
        tune(self._transport)

        def receive(data: bytes) -> None:
            self._head += data[: _HEAD_KEPT - len(self._head)]
            parse(data)

        # The agent keeps the status to itself if it dislikes a header that follows.
        protocol.dataReceived = receive
        return protocol


@implementer(IBodyProducer)
class _Upload:
    """Unlike `FileBodyProducer`, it goes out in the same turn as the headers."""

    def __init__(self, body: bytes) -> None:
        self.length = len(body)
        self._body = body

    def startProducing(self, consumer: IConsumer) -> Deferred[None]:
        consumer.write(self._body)
        return succeed(None)

    def pauseProducing(self) -> None:
        """All has been written."""

    resumeProducing = stopProducing = pauseProducing


class _Download(Protocol):
    def __init__(self, longest: int) -> None:
        self.done: Deferred[bytes] = Deferred()
        self._longest = longest
        self._body = BytesIO()

    def dataReceived(self, data: bytes) -> None:
        if self._body.tell() + len(data) <= self._longest:
            self._body.write(data)
        elif not self.done.called:
            self.done.errback(AnswerTooLong())

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        if not self.done.called:
            whole = reason.check(ResponseDone, PotentialDataLoss)
            self.done.callback(self._body.getvalue() if whole else reason)


class AnswerTooLong(Exception):
    pass
