"""A connection between two protocols in one process, with no socket.

``twisted.protocols.loopback`` would do, but it polls the global reactor.
"""

from typing import Any

from twisted.internet.address import UNIXAddress
from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IAddress, IProtocol, IReactorTime, ITransport
from twisted.internet.protocol import connectionDone
from zope.interface import implementer

ADDRESS = UNIXAddress(None)


class Pipe:
    """Bytes cross in a later turn of the reactor, so no protocol is entered from its own write."""

    def __init__(self, clock: IReactorTime, server: IProtocol, client: IProtocol) -> None:
        self._clock = clock
        self._ends = [_End(self, client), _End(self, server)]
        self._awake = self._closing = self._closed = False
        self._waiters: list[Deferred[None]] = []
        server.makeConnection(self._ends[0])
        client.makeConnection(self._ends[1])

    def wake(self) -> None:
        if not self._awake:
            self._awake = True
            self._clock.callLater(0, self._deliver)

    def close(self) -> None:
        self._closing = True
        self.wake()

    async def crossed(self) -> None:
        """Wait until all that has been written, and any answer made at once, has been read."""
        if self._awake and not self._closed:
            self._waiters.append(Deferred())
            await self._waiters[-1]

    def _deliver(self) -> None:
        # Answers cross in the same turn: a service has signed on before any socket is read.
        while end := next((end for end in self._ends if end.written), None):
            data = b"".join(end.written)
            end.written.clear()
            end.reader.dataReceived(data)
        self._awake = self._closed = self._closing
        for end in self._ends if self._closed else ():
            end.reader.connectionLost(connectionDone)
        waiters, self._waiters = self._waiters, []
        for waiter in waiters:
            waiter.callback(None)


@implementer(ITransport)
class _End:
    disconnecting = False

    def __init__(self, pipe: Pipe, reader: IProtocol) -> None:
        self.reader = reader
        self.written: list[bytes] = []
        self._pipe = pipe

    def write(self, data: bytes) -> None:
        self.written.append(data)
        self._pipe.wake()

    def writeSequence(self, data: Any) -> None:
        self.write(b"".join(data))

    def loseConnection(self) -> None:
        self._pipe.close()

    abortConnection = loseConnection

    def getPeer(self) -> IAddress:
        return ADDRESS

    def getHost(self) -> IAddress:
        return ADDRESS

    def registerProducer(self, producer: object, streaming: bool) -> None:
        """The other end always reads, so a producer is never paused."""

    def unregisterProducer(self) -> None:
        pass
