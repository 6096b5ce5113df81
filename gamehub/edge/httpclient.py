"""HTTP as a client, by treq. A URL may hold a secret, so no message here repeats any of it."""

import re
from base64 import b64encode
from collections.abc import Mapping
from typing import Any, NamedTuple
from urllib.parse import quote, unquote_to_bytes, urlsplit

import treq
from treq.client import HTTPClient
from twisted.internet.defer import CancelledError, Deferred, succeed
from twisted.internet.endpoints import wrapClientTLS
from twisted.internet.interfaces import IConsumer, IStreamClientEndpoint
from twisted.protocols.policies import ProtocolWrapper, WrappingFactory
from twisted.web.client import Agent, HTTPConnectionPool
from twisted.web.http_headers import Headers
from twisted.web.iweb import IAgent, IAgentEndpointFactory, IBodyProducer, IResponse
from zope.interface import implementer

from gamehub import __version__
from gamehub.edge.endpoints import host_name, port_number, tcp_endpoint
from gamehub.edge.failures import describe, is_tls_failure
from gamehub.edge.sockets import tune
from gamehub.edge.trust import VerifiedTLS

_STATUS_LINE = re.compile(rb"HTTP/1\.[01] +([2-5][0-9][0-9])\s")
_HEAD_KEPT = 64
_LONGEST_HEADERS = 256 * 1024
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


class AnswerTooLong(Exception):
    pass


class Session:
    """One request at a time, bounded in time and size. It follows no redirect and keeps no cookie.

    A ``persistent`` session keeps its connection between requests, until `hang_up`.
    """

    def __init__(self, site: Site, persistent: bool = False) -> None:
        self._site = site
        self._agent = _SiteAgent(site, persistent)
        self._client = HTTPClient(self._agent)

    async def request(
        self,
        method: str,
        path: str,
        timeout: float,
        headers: Mapping[str, str] | None = None,
        body: bytes | None = None,
        longest: int = _LONGEST_BODY,
    ) -> Answer:
        """Ask for the site's path with ``path`` added to it, or raise `NoAnswer`.

        ``timeout`` runs from the name look-up to the answer's last byte; treq's own would end at
        the headers. ``longest`` is the most bytes that the answer's body may have.
        """
        exchange = Deferred.fromCoroutine(self._exchange(method, path, headers, body, longest))
        # Hanging up ends the exchange, at whatever stage it is and whatever it then raises.
        done: Deferred[Answer] = Deferred(lambda done: done.errback(CancelledError()))
        exchange.addBoth(lambda result: None if done.called else done.callback(result))
        deadline = self._site.reactor.callLater(timeout, done.cancel)
        try:
            return await done
        except Exception as error:
            late, status = not deadline.active(), self._agent.status
            self.hang_up()
            if isinstance(error, CancelledError) and not late:
                raise
            why = f"no answer in {timeout:g} s" if late else describe(error)
            raise NoAnswer(why, status, is_tls_failure(error)) from None
        finally:
            if deadline.active():
                deadline.cancel()

    async def _exchange(
        self,
        method: str,
        path: str,
        headers: Mapping[str, str] | None,
        body: bytes | None,
        longest: int,
    ) -> Answer:
        response = await self._client.request(
            method,
            # The host is the site's business. treq refuses some that resolvers know well.
            f"http://site{self._site.path}{path}",
            headers=Headers({k: [v] for k, v in {**self._site.headers, **(headers or {})}.items()}),
            data=_WholeBody(body) if body else None,
            allow_redirects=False,
            unbuffered=True,
            reactor=self._site.reactor,
        )
        received = bytearray()

        def keep(data: bytes) -> None:
            if len(received) + len(data) > longest:
                raise AnswerTooLong
            received.extend(data)

        await treq.collect(response, keep)
        return Answer(response.code, response.headers, bytes(received))

    def hang_up(self) -> None:
        """Close the connection, whatever the peer does. The next request makes a new one."""
        self._agent.hang_up()


@implementer(IBodyProducer)
class _WholeBody:
    """A body written at once, as Twisted never ends a request that fails during its upload."""

    def __init__(self, body: bytes) -> None:
        self.length = len(body)
        self._body = body

    def startProducing(self, consumer: IConsumer) -> Deferred[None]:
        consumer.write(self._body)
        return succeed(None)

    def pauseProducing(self) -> None:
        """All has been written."""

    resumeProducing = stopProducing = pauseProducing


class _Connection(ProtocolWrapper):
    """Sees each answer begin. Twisted bounds no headers, and drops the status if one is odd."""

    head = b""
    header_bytes: int | None = 0
    """How many bytes of headers have come, or None once the body has begun."""

    def dataReceived(self, data: bytes) -> None:
        self.head += data[: _HEAD_KEPT - len(self.head)]
        super().dataReceived(data)
        if self.header_bytes is not None:
            self.header_bytes += len(data)
            if self.header_bytes > _LONGEST_HEADERS:
                self.abortConnection()


@implementer(IAgent, IAgentEndpointFactory, IStreamClientEndpoint)
class _SiteAgent:
    """What treq sends through: at most one connection, to one site."""

    def __init__(self, site: Site, persistent: bool) -> None:
        self._endpoint = site.endpoint
        self._pool = HTTPConnectionPool(site.reactor, persistent)
        self._pool.retryAutomatically = False
        self._agent = Agent.usingEndpointFactory(site.reactor, self, self._pool)
        self._connecting: Deferred[Any] | None = None
        self._connection: _Connection | None = None

    @property
    def status(self) -> int | None:
        """The status that the latest answer began with."""
        began = _STATUS_LINE.match(self._connection.head if self._connection else b"")
        return int(began[1]) if began else None

    def request(
        self,
        method: bytes,
        uri: bytes,
        headers: Headers | None = None,
        bodyProducer: IBodyProducer | None = None,
    ) -> Deferred[IResponse]:
        if self._connection is not None:
            self._connection.head, self._connection.header_bytes = b"", 0
        if headers is not None:
            headers.removeHeader(b"Accept-Encoding")
        asked: Deferred[IResponse] = self._agent.request(method, uri, headers, bodyProducer)
        return asked.addCallback(self._screen)

    def _screen(self, response: IResponse) -> IResponse:
        if self._connection is not None:
            self._connection.header_bytes = None
        # treq fails on a cookie that is not ASCII, and inflates gzip before its size can be judged.
        for name in (b"Set-Cookie", b"Set-Cookie2", b"Content-Encoding"):
            response.headers.removeHeader(name)
        return response

    def hang_up(self) -> None:
        connection, self._connection = self._connection, None
        if self._connecting is not None:
            self._connecting.cancel()
        self._pool.closeCachedConnections()
        if connection is not None:
            connection.abortConnection()

    def endpointForURI(self, uri: object) -> "_SiteAgent":
        return self

    def connect(self, protocolFactory: Any) -> Deferred[Any]:
        factory: Any = WrappingFactory(protocolFactory)
        factory.protocol = _Connection
        factory.noisy = protocolFactory.noisy = False  # They would log the host.
        self._connecting = self._endpoint.connect(factory)
        return self._connecting.addBoth(self._connected)

    def _connected(self, result: Any) -> Any:
        self._connecting = None
        if not isinstance(result, _Connection):
            return result
        self._connection = result
        tune(result)
        return result.wrappedProtocol
