"""Socket options and addresses, whatever the endpoint."""

import socket
from contextlib import suppress
from typing import Any

from twisted.protocols.policies import ProtocolWrapper

# A silent peer is probed after two minutes, and given up a minute later.
_KEEP_ALIVE = {"TCP_KEEPIDLE": 120, "TCP_KEEPINTVL": 15, "TCP_KEEPCNT": 4}
# Else the kernel takes megabytes of chat for a slow reader, who gets its turn only after them.
_LITTLE_UNSENT = {"TCP_NOTSENT_LOWAT": 128 * 1024}


def tune(transport: Any) -> None:
    """Send small writes at once, and notice slow and dead peers. A Unix socket needs none of it."""
    while isinstance(transport, ProtocolWrapper):
        transport = transport.transport
    with suppress(AttributeError, OSError):
        transport.setTcpNoDelay(True)
        transport.setTcpKeepAlive(True)
        for option, value in (_KEEP_ALIVE | _LITTLE_UNSENT).items():
            transport.getHandle().setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)


def peer_address(transport: Any) -> str | None:
    """Return the peer's IP address, or None on a Unix socket."""
    return getattr(transport.getPeer(), "host", None)
