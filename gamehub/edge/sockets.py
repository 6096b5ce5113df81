"""Socket options and addresses, whatever the endpoint."""

import fcntl
import socket
import sys
import termios
from contextlib import suppress
from typing import Any

from twisted.internet import tcp
from twisted.protocols.policies import ProtocolWrapper

from gamehub.twisted_internals.tcp import buffered

# A silent peer is probed after two minutes, and given up a minute later.
_KEEP_ALIVE = {"TCP_KEEPIDLE": 120, "TCP_KEEPINTVL": 15, "TCP_KEEPCNT": 4}
# Else the kernel takes megabytes of chat for a slow reader, who gets its turn only after them.
_LITTLE_UNSENT = {"TCP_NOTSENT_LOWAT": 128 * 1024}


def socket_under(transport: Any) -> Any:
    """Return the transport that owns the socket, beneath any TLS; or None if there is none."""
    while isinstance(transport, ProtocolWrapper):
        transport = transport.transport
    return transport if isinstance(transport, tcp.Connection) else None


def tune(transport: Any) -> None:
    """Send small writes at once, and notice slow and dead peers. A Unix socket needs none of it."""
    transport = socket_under(transport)
    with suppress(AttributeError, OSError):
        transport.setTcpNoDelay(True)
        transport.setTcpKeepAlive(True)
        for option, value in (_KEEP_ALIVE | _LITTLE_UNSENT).items():
            transport.getHandle().setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)


def undelivered(transport: Any) -> int:
    """Count the bytes that have been written, and that the peer has not acknowledged."""
    if (transport := socket_under(transport)) is None:
        return 0
    count = buffered(transport)
    # Only Linux tells what the kernel holds.
    with suppress(OSError, ValueError):
        held = fcntl.ioctl(transport.fileno(), termios.TIOCOUTQ, bytes(4))
        count += int.from_bytes(held, sys.byteorder)
    return count


def peer_address(transport: Any) -> str | None:
    """Return the peer's IP address, or None on a Unix socket."""
    return getattr(transport.getPeer(), "host", None)
