"""Output that the peer has not taken yet."""

from collections.abc import Callable
from typing import Any

from twisted.internet.interfaces import IPushProducer
from zope.interface import implementer

_CHUNK = 64 * 1024


@implementer(IPushProducer)
class Outbox:
    """Writes straight through until the transport is full, and then keeps a bounded backlog."""

    __slots__ = ("_backlog", "_limit", "_overflowed", "_paused", "_transport")

    def __init__(self, transport: Any, limit: int, overflowed: Callable[[], None]) -> None:
        self._transport = transport
        self._limit = limit
        self._overflowed = overflowed
        self._backlog = bytearray()
        self._paused = False
        transport.registerProducer(self, True)

    def write(self, data: bytes) -> None:
        if not self._paused:
            self._transport.write(data)
        elif len(self._backlog) + len(data) <= self._limit:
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
            self._transport.write(chunk)

    def stopProducing(self) -> None:
        self._backlog.clear()
