"""Running Twisted's HTTP and Autobahn's WebSocket inside one of the hub's connections."""

from collections import deque
from collections.abc import Iterable
from typing import Any

from autobahn.twisted.websocket import WebSocketServerFactory, WebSocketServerProtocol

from gamehub.edge.connection import Connection
from gamehub.edge.framing import Framer

END_OF_HEAD = b"\r\n\r\n"


class InnerTransport:
    """What the inner protocol takes for its socket. The connection does the flow control."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.protocol: Any = None
        """The HTTP channel, until Autobahn's resource puts a WebSocket in its place."""
        self.host: Any = None
        """The socket's own address, which it cannot tell once it has closed."""

    @property
    def disconnecting(self) -> bool:
        return self.connection.closing

    def write(self, data: bytes) -> None:
        self.connection.send(data)

    def writeSequence(self, data: Iterable[bytes]) -> None:
        self.write(b"".join(data))

    def loseConnection(self) -> None:
        self.connection.close()

    def unregisterProducer(self) -> None:
        """Autobahn calls this whether or not there is one."""

    def getPeer(self) -> Any:
        return self.connection.transport.getPeer()

    def getHost(self) -> Any:
        return self.host


class WebSocket(WebSocketServerProtocol):
    """Collects messages for `Frames`. A ping is an empty one, so that it counts as a command."""

    def __init__(self) -> None:
        super().__init__()
        self.messages: deque[bytes] = deque()

    def onMessage(self, payload: bytes, isBinary: bool) -> None:
        self.messages.append(payload)

    def onPing(self, payload: bytes) -> None:
        super().onPing(payload)
        self.messages.append(b"")


def websocket_factory(reactor: Any, message_size: int) -> WebSocketServerFactory:
    factory = WebSocketServerFactory(reactor=reactor, server=None)
    factory.protocol = WebSocket
    factory.setProtocolOptions(
        maxMessagePayloadSize=message_size,
        maxFramePayloadSize=message_size,
        # The pings also keep a proxy from closing a quiet socket.
        autoPingInterval=20,
        autoPingTimeout=30,
        openHandshakeTimeout=0,
        closeHandshakeTimeout=0,
        webStatus=False,
    )
    return factory


class Frames(Framer):
    """Pieces of HTTP that hold one request's head at most; then, after an upgrade, messages."""

    def __init__(self) -> None:
        super().__init__()
        self.socket: WebSocket | None = None
        self.body_left = 0

    def next(self) -> bytes | None:
        if self.socket is None and self.body_left:
            piece = self._take(self.body_left)
            self.body_left -= len(piece)
            return piece or None
        if self.socket is None:
            end = self.buffer.find(END_OF_HEAD)
            return self._take(len(self.buffer) if end < 0 else end + len(END_OF_HEAD)) or None
        if self.buffer and not self.socket.messages:
            self.socket.dataReceived(self._take(len(self.buffer)))
        return self.socket.messages.popleft() if self.socket.messages else None

    def _take(self, size: int) -> bytes:
        data = bytes(self.buffer[:size])
        del self.buffer[:size]
        return data
