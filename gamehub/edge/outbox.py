"""Output that the peer has not taken yet."""

from collections.abc import Callable
from typing import Any

from twisted.internet import tcp
from twisted.internet.interfaces import IPushProducer, ISSLTransport
from twisted.logger import Logger
from zope.interface import implementer

from gamehub.edge.batch import Batch
from gamehub.twisted_internals.tcp import write_now

_log = Logger()
_CHUNK = 64 * 1024
# The share of the limit that may be taken up by what the peer can do without.
_OPTIONAL_SHARE = 1 / 8


@implementer(IPushProducer)
class Outbox:
    """Writes straight through until the transport is full, and then keeps a bounded backlog."""

    __slots__ = ("_backlog", "_limit", "_overflowed", "_paused", "_transport", "_waiting")

    def __init__(self, transport: Any, limit: int, overflowed: Callable[[], None]) -> None:
        self._transport = transport
        self._limit = limit
        self._overflowed = overflowed
        self._backlog = bytearray()
        self._paused = False
        self._waiting: tuple[Callable[[], None], ...] = ()
        transport.registerProducer(self, True)

    @property
    def paused(self) -> bool:
        return self._paused

    @property
    def size(self) -> int:
        return len(self._backlog)

    def has_room_for(self, size: int) -> bool:
        """Tell whether ``size`` bytes of optional output would leave room for essential output."""
        return not self._paused or len(self._backlog) + size <= self._limit * _OPTIONAL_SHARE

    def when_drained(self, callback: Callable[[], None]) -> None:
        """Call back once the backlog has gone, or the transport; at once if it has."""
        if not self._paused:
            callback()
        elif callback not in self._waiting:
            self._waiting += (callback,)

    def release_waiting(self) -> None:
        waiting, self._waiting = self._waiting, ()
        for callback in waiting:
            with _log.failuresHandled("after a connection's output drained"):
                callback()

    def write(self, data: bytes) -> None:
        if not self._paused:
            self._transport.write(data)
        elif self.size + len(data) <= self._limit or self.size < _CHUNK < len(data):
            # One answer of any length is taken for a peer that has nearly caught up.
            self._backlog += data
        else:
            self._overflowed()

    def flush(self) -> None:
        """Hand everything to the transport, which is about to be closed."""
        self._transport.unregisterProducer()
        if self._backlog:
            self._transport.write(bytes(self._backlog))
            self._backlog.clear()

    def pauseProducing(self) -> None:
        self._paused = True

    def resumeProducing(self) -> None:
        self._paused = False
        while self._backlog and not self._paused:
            chunk = bytes(self._backlog[:_CHUNK])
            del self._backlog[:_CHUNK]
            self._put(chunk)
        if not self._paused:
            self.release_waiting()

    def _put(self, data: bytes) -> None:
        self._transport.write(data)

    def stopProducing(self) -> None:
        self._backlog.clear()


class SocketOutbox(Outbox):
    """Gathers the output of one turn of the reactor, and writes it straight to the socket."""

    __slots__ = ("_batch",)

    def __init__(
        self, transport: tcp.Server, limit: int, overflowed: Callable[[], None], batch: Batch
    ) -> None:
        super().__init__(transport, limit, overflowed)
        self._batch = batch

    def write(self, data: bytes) -> None:
        if self._paused:
            super().write(data)
            return
        if not self._backlog:
            self._batch.add(self._send)
        self._backlog += data
        if len(self._backlog) > _CHUNK:
            self._send()

    def _send(self) -> None:
        if self._backlog and not self._paused:
            data = bytes(self._backlog)
            self._backlog.clear()
            self._put(data)

    def _put(self, data: bytes) -> None:
        if not write_now(self._transport, data):
            # Nothing may overtake what the transport has had to buffer.
            self._paused = True


def make_outbox(transport: Any, limit: int, overflowed: Callable[[], None], batch: Batch) -> Outbox:
    if isinstance(transport, tcp.Server) and not ISSLTransport.providedBy(transport):
        return SocketOutbox(transport, limit, overflowed, batch)
    return Outbox(transport, limit, overflowed)
