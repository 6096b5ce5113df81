"""A client that has one connection, and no way back into a match."""

from abc import abstractmethod
from typing import Any, Generic, TypeVar

from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IStreamClientEndpoint
from twisted.internet.protocol import Protocol, connectionDone
from twisted.python.failure import Failure

from gamehub.edge.client import LOGIN_TIME, Client, describe_loss
from gamehub.edge.framing import Framer, Lines, ProtocolError
from gamehub.edge.sockets import tune
from gamehub.foundation.names import printable

_M = TypeVar("_M")

_CLOSING_TIME = 5
_LONGEST_LINE = 65536


class StreamClient(Client, Protocol, Generic[_M]):
    """Stops when its connection is lost. By default a frame is a line, and a name is one word."""

    transport: Any
    _framer: Framer
    _closed: Deferred[None]

    def make_framer(self) -> Framer:
        return Lines(_LONGEST_LINE, cut=True)

    def fault_in_name(self, name: str) -> str | None:
        return None if printable(name).split() == [name] else "a name is one word"

    @abstractmethod
    def encode(self, message: _M) -> bytes:
        pass

    @abstractmethod
    def receive(self, frame: bytes) -> None:
        """Act on one frame. Whatever this raises stops the client."""

    def greet(self) -> None:
        """Speak first, if the protocol has the client do so."""

    def take_leave(self) -> None:
        """Say whatever the protocol wants before a connection is closed."""

    def say(self, message: _M) -> None:
        self.transport.write(self.encode(message))

    async def attend(self, endpoint: IStreamClientEndpoint) -> None:
        self._framer, self._closed = self.make_framer(), Deferred()
        await self.connect(endpoint, self)
        await self._closed

    def hang_up(self) -> None:
        if self.connected:
            self.take_leave()
            self.transport.loseConnection()
            self.timer.set(_CLOSING_TIME, self.transport.abortConnection)

    def connectionMade(self) -> None:
        tune(self.transport)
        self.timer.set(
            LOGIN_TIME, self.fail, f"the server does not answer in {self._protocol_name}"
        )
        self.greet()

    def dataReceived(self, data: bytes) -> None:
        self._framer.feed(data)
        try:
            while not self.stopped and (frame := self._framer.next()) is not None:
                self.receive(frame)
        except ProtocolError as error:
            self.fail(f"the server does not follow {self._protocol_name}. {error}")
        except Exception as error:
            self.stop(error)

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        self.connected = False
        self.fail(describe_loss(reason) + (" during a match" if self.match else ""))
        self._closed.callback(None)

    @property
    def _protocol_name(self) -> str:
        return f"{self.game.title}'s protocol"
