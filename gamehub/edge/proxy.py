"""The PROXY protocol, versions 1 and 2, by which a proxy says whose connection this is.

Twisted's ``haproxy:`` endpoint starts the protocol before the header has come, too late for a
limit or a ban, and gives up on a header that comes in pieces.
"""

import re
from collections.abc import Callable
from ipaddress import IPv4Address, IPv6Address
from typing import Any, NamedTuple

from twisted.internet import address
from twisted.internet.interfaces import IAddress
from twisted.internet.protocol import Factory, Protocol, connectionDone
from twisted.logger import Logger
from twisted.python.failure import Failure

from gamehub.foundation.timing import Timer
from gamehub.hub.rates import SparingLog
from gamehub.twisted_internals.tcp import switch_protocol

_log = Logger()
_PATIENCE = 10
_TEXT, _LONGEST_TEXT = b"PROXY ", 107
_LINE = re.compile(rb"PROXY (?:UNKNOWN.*|TCP([46]) ([!-$&-~]+) \S+ ([0-9]{1,5}) [0-9]{1,5})")
_BINARY, _LONGEST_BINARY = b"\r\n\r\n\0\r\nQUIT\n", 4096
_LOCAL, _PROXY = 0x20, 0x21
_ADDRESS_SIZES = {1: 4, 2: 16}


class Header(NamedTuple):
    length: int
    client: address.IPv4Address | address.IPv6Address | None
    """None if the proxy speaks for itself, as in a health check."""


def read_header(data: bytes) -> Header | None:
    """Return the header that ``data`` begins with, or None if it may yet; or raise `ValueError`."""
    if _BINARY.startswith(data[: len(_BINARY)]):
        return _read_binary(data)
    end = data.find(b"\r\n", 0, _LONGEST_TEXT)
    if end < 0 and len(data) < _LONGEST_TEXT and _TEXT.startswith(data[: len(_TEXT)]):
        return None
    if end < 0 or not (line := _LINE.fullmatch(data[:end])):
        raise ValueError
    if line[1] is None:
        return Header(end + 2, None)
    kind = IPv4Address if line[1] == b"4" else IPv6Address
    return Header(end + 2, _client(kind(line[2].decode()), int(line[3])))


def _read_binary(data: bytes) -> Header | None:
    if len(data) < 16:
        return None
    command, size, length = data[12], _ADDRESS_SIZES.get(data[13] >> 4), int.from_bytes(data[14:16])
    if command not in (_LOCAL, _PROXY) or length > _LONGEST_BINARY:
        raise ValueError
    if len(body := data[16 : 16 + length]) < length:
        return None
    if command == _LOCAL or size is None:
        return Header(16 + length, None)
    if length < 2 * size + 4:
        raise ValueError
    host = (IPv4Address if size == 4 else IPv6Address)(body[:size])
    return Header(16 + length, _client(host, int.from_bytes(body[2 * size : 2 * size + 2])))


def _client(host: Any, port: int) -> address.IPv4Address | address.IPv6Address:
    host = getattr(host, "ipv4_mapped", None) or host
    kind = address.IPv4Address if host.version == 4 else address.IPv6Address
    return kind("TCP", str(host), port)


class ProxyFactory(Factory[Any]):
    """Hands each connection to ``inner`` once its header has come.

    Unless it ``admits`` clients, it lets only the proxy's own checks through. The others go to
    ``standby``, or are reset if there is none.
    """

    noisy = False

    def __init__(self, clock: Any, inner: Any, admits: Callable[[], bool], standby: Any) -> None:
        self.standby = standby
        self.clock = clock
        self.inner = inner
        self.admits = admits
        self.waiting: set[_HeaderReader] = set()
        self.closings = SparingLog(clock, _log)

    def buildProtocol(self, addr: IAddress | None) -> "_HeaderReader":
        return _HeaderReader(self)

    def startFactory(self) -> None:
        self.inner.doStart()

    def stopFactory(self) -> None:
        for reader in list(self.waiting):
            reader.transport.abortConnection()
        self.inner.doStop()


class _HeaderReader(Protocol):
    """Reads the proxy's header, and then hands the transport to the real protocol."""

    factory: Any
    transport: Any

    def __init__(self, factory: ProxyFactory) -> None:
        self.factory = factory
        self._data = b""
        self._timer = Timer(factory.clock)

    def connectionMade(self) -> None:
        self.factory.waiting.add(self)
        self._timer.set(_PATIENCE, self._refuse)

    def dataReceived(self, data: bytes) -> None:
        self._data += data
        try:
            header = read_header(self._data)
        except ValueError:
            self._refuse()
            return
        if header is not None:
            self.connectionLost()
            client = None if self._names_itself(self._data[: header.length]) else header.client
            self._hand_over(client, self._data[header.length :])

    def _names_itself(self, header: bytes) -> bool:
        """Version 1 has no word for a health check, so HAProxy gives the connection's own ends."""
        ends = self.transport.getPeer(), self.transport.getHost()
        own = [str(getattr(end, part, "")) for part in ("host", "port") for end in ends]
        return header.split()[2:] == [each.removeprefix("::ffff:").encode() for each in own]

    def _hand_over(self, client: IAddress | None, rest: bytes) -> None:
        transport, factory = self.transport, self.factory
        inner = factory.inner if client is None or factory.admits() else factory.standby
        if inner is None:
            transport.abortConnection()
            return
        peer = client or transport.getPeer()
        switch_protocol(transport, protocol := inner.buildProtocol(peer), peer)
        if rest:
            protocol.dataReceived(rest)

    def _refuse(self) -> None:
        peer = getattr(self.transport.getPeer(), "host", None)
        self.factory.closings.info("closing {address}: it sent no PROXY header", address=peer)
        self.transport.abortConnection()

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        self._timer.cancel()
        self.factory.waiting.discard(self)
