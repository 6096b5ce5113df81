"""A connection to the web listener: HTTP requests, and perhaps in the end a page's socket."""

import re
from collections.abc import Hashable
from http import HTTPStatus
from typing import Any
from urllib.parse import unquote_to_bytes

from autobahn.twisted.resource import WebSocketResource
from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IAddress, IProtocolNegotiationFactory
from twisted.internet.protocol import Factory, connectionDone
from zope.interface import implementer

from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.framing import Framer, ProtocolError
from gamehub.edge.sockets import peer_address
from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.fairness import share_of
from gamehub.twisted_internals.http import open_channel
from gamehub.web import cors
from gamehub.web.answers import HttpError, parting_answer
from gamehub.web.bearers import Bearers
from gamehub.web.bodies import ArrivingBodies, UnreadBodies
from gamehub.web.live.socket import PageSocket
from gamehub.web.live.tab import Live
from gamehub.web.proxies import Proxies
from gamehub.web.request import HttpConnection, Request
from gamehub.web.routing import Site
from gamehub.web.transport import END_OF_HEAD, Frames, InnerTransport, websocket_factory

_AUTHORIZATION = re.compile(rb"\r\nauthorization:[ \t]*([^\r]*)", re.IGNORECASE)
_FORWARDED_FOR = re.compile(rb"\r\nx-forwarded-for:([^\r]*)", re.IGNORECASE)


def _header(head: bytes, pattern: re.Pattern[bytes]) -> str:
    return b",".join(pattern.findall(head)).decode("latin-1")


class WebConnection(HttpConnection):
    """A request is answered to its end even if the client leaves, so no handler is cancelled."""

    factory: "WebFactory"

    def __init__(self, factory: "WebFactory") -> None:
        self._frames = Frames()
        super().__init__(factory)
        self.settings = factory.settings
        self.requests = []
        self._page: PageSocket | None = None
        # A refusal that comes before a whole request may be one of the API's.
        self._public = True
        self._inner = InnerTransport(self)
        open_channel(self._inner, factory.site, Request)

    def make_framer(self) -> Framer:
        return self._frames

    def expect_body(self, size: int) -> None:
        self._frames.body_left = size

    def opened(self) -> None:
        self._inner.host = self.transport.getHost()

    def client_address(self) -> str | None:
        # A proxy's connection is nobody's until a request says whose it is.
        return None if self.proxied else super().client_address()

    @property
    def on_the_clock(self) -> bool:
        return self._page is not None and self._page.tab.screen.on_the_clock

    def wait_for_slice(self) -> Deferred[None] | None:
        # A request waits in `_handle_http`, where it is known whose it is.
        return None if self._page is None else super().wait_for_slice()

    def _sender(self, head: bytes) -> Hashable:
        """Return whose share a request is part of, at a fraction of the cost of parsing it."""
        if bearer := self.factory.bearers.known(_header(head, _AUTHORIZATION)):
            return bearer.identity
        if not self.proxied:
            return share_of(self.address)
        peer = peer_address(self.transport)
        return share_of(self.factory.proxies.client(peer, _header(head, _FORWARDED_FOR)))

    async def handle(self, frame: bytes) -> None:
        if self._page is None:
            await self._handle_http(frame)
        elif frame:
            await self._page.handle(frame)
            # A page that does not read its answers gets no more, so that they cannot pile up.
            if not self.on_the_clock:
                await self.drain()

    async def _handle_http(self, frame: bytes) -> None:
        if frame.endswith(END_OF_HEAD) and (turn := self.hub.slices.wait(self._sender(frame))):
            await turn
        try:
            self._inner.protocol.dataReceived(frame)
            while self.requests and not self.closing and self._page is None:
                await self._serve(self.requests.pop(0))
        except Refused as refusal:
            self.expel(refusal)
        except ValueError:
            self.expel(ProtocolError("That is not a well-formed request."))

    async def _serve(self, request: Request) -> None:
        self.charged = True
        self._public = cors.is_public(request.path)
        if self.proxied:
            peer = peer_address(self.transport)
            self.count_as(self.factory.proxies.client(peer, request.header("X-Forwarded-For")))
        # Klein would log a traceback over a path that is not UTF-8.
        unquote_to_bytes(request.path).decode()
        self.logged_in()
        if request.path == b"/socket":
            await self._upgrade(request)
            return
        finished = request.notifyFinish()
        cors.answer(request)
        await finished
        self.factory.arriving.release(self)
        # The next request may be somebody else's, through a proxy.
        self.identity = self.credential = None
        self._public = True
        await self.drain()
        self.close_in(self.hub.limits.login_timeout)

    async def _upgrade(self, request: Request) -> None:
        if request.method != b"GET" or request.header("Upgrade").lower() != "websocket":
            raise ProtocolError("This address is a WebSocket.")
        request.check_origin()
        session = await self.factory.live.sessions.of(request)
        if session is None:
            raise HttpError(HTTPStatus.FORBIDDEN, "This browser has no session; allow cookies.")
        self.act_as(session.identity, session.credential)
        self.factory.sockets.render(request)
        self._frames.socket = socket = self._inner.protocol
        if socket.state == socket.STATE_OPEN:
            self._page = PageSocket(self.factory.live, self, session)
            await self._page.opened()

    def refuse(self, refusal: Refused) -> None:
        if self._page is None:
            answer = parting_answer(refusal)
            self.send(cors.share(answer) if self._public else answer)
        else:
            self._page.refuse(refusal)

    def close(self) -> None:
        socket = self._frames.socket
        if socket is not None and socket.state == socket.STATE_OPEN:
            socket.sendClose(socket.CLOSE_STATUS_CODE_NORMAL)
        super().close()

    def closed(self) -> None:
        self.factory.arriving.release(self)
        self._inner.protocol.connectionLost(connectionDone)
        if self._page is not None:
            self._page.closed()


class _StandbyConnection(WebConnection):
    async def _serve(self, request: Request) -> None:
        if request.path not in (b"/healthz", b"/healthz/active"):
            raise Refused(Reason.UNAVAILABLE, "This hub stands by.")
        await super()._serve(request)


@implementer(IProtocolNegotiationFactory)
class _StandbyFactory(Factory[Any]):
    """A proxy's health check may look like a client until its request has been read."""

    def __init__(self, web: "WebFactory") -> None:
        self._web = web
        self.acceptableProtocols = web.acceptableProtocols

    def buildProtocol(self, addr: IAddress | None) -> _StandbyConnection:
        return _StandbyConnection(self._web)


@implementer(IProtocolNegotiationFactory)
class WebFactory(ConnectionFactory):
    protocol = WebConnection

    def __init__(self, live: Live, site: Site, bearers: Bearers) -> None:
        hub, settings = live.hub, live.settings
        super().__init__(hub, settings)
        self.live = live
        self.site = site
        self.bearers = bearers
        self.unread = UnreadBodies()
        self.arriving = ArrivingBodies()
        self.standby = _StandbyFactory(self)
        self.proxies = Proxies(settings.trusted_proxies)
        self.sockets = WebSocketResource(websocket_factory(hub.reactor, settings.message_size))

    def acceptableProtocols(self) -> list[bytes]:
        # Every browser offers ALPN, and Twisted fails a handshake in which it can accept nothing.
        return [b"http/1.1"]
