"""The undocumented attributes of Twisted's socket transports and ports."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from twisted.internet.interfaces import IAddress, IListeningPort, IProtocol


def write_now(transport: Any, data: bytes) -> bool:
    """Write to the socket of an idle transport, and tell whether all of ``data`` fitted.

    ``write`` would first have the reactor watch the socket, which is a fifth of a move's cost.
    The rest is buffered, and the transport resumes its producer once that has been sent.
    """
    if (sent := transport.writeSomeData(data)) == len(data):
        return True
    # After a failure the transport meets it again, and closes.
    transport.write(data[sent:] if isinstance(sent, int) else data)
    transport.producerPaused = True
    return False


def buffered(transport: Any) -> int:
    """Count the bytes that the kernel has yet to be given. Twisted has no call for this."""
    return int(len(transport.dataBuffer) - transport.offset + transport._tempDataLen)


def switch_protocol(transport: Any, protocol: IProtocol, peer: IAddress) -> None:
    """Give a transport another protocol and peer. A wrapper would slow every read and write."""
    transport.protocol, transport.getPeer = protocol, lambda: peer
    protocol.makeConnection(transport)


def inherit_lock(port: IListeningPort) -> None:
    """Take over a Unix socket's lock, which names the process from before twistd forked."""
    if lock := getattr(port, "lockFile", None):
        with suppress(OSError):
            Path(os.fsdecode(lock.name)).unlink()
            lock.lock()
