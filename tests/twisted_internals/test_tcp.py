"""Twisted's real transports, on a pair of sockets and with a reactor that does nothing."""

import os
import socket
from contextlib import suppress
from unittest.mock import Mock

import pytest
from twisted.internet import tcp, unix
from twisted.internet.address import IPv4Address
from twisted.internet.error import ConnectionDone
from twisted.internet.protocol import Factory, Protocol
from twisted.internet.testing import AccumulatingProtocol, MemoryReactorClock
from twisted.python.failure import Failure

from gamehub.twisted_internals.tcp import buffered, inherit_lock, switch_protocol, write_now

MUCH = bytes(range(256)) * 1024


@pytest.fixture
def ends():
    near, far = socket.socketpair()
    near.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
    far.setblocking(False)
    with near, far:
        yield tcp.Server(near, Protocol(), ("127.0.0.1", 1), None, 0, MemoryReactorClock()), far


def read(far):
    with suppress(BlockingIOError):
        return far.recv(1 << 20)
    return b""


def test_what_fits_is_written_without_the_reactor(ends):
    transport, far = ends
    assert write_now(transport, b"hello")
    assert (read(far), transport.reactor.getWriters()) == (b"hello", [])


def test_the_producer_is_resumed_once_the_rest_has_gone(ends):
    (transport, far), producer, heard = ends, Mock(), b""
    transport.registerProducer(producer, True)
    # This is too little for the transport to pause its producer by itself.
    assert not write_now(transport, MUCH[:30_000])
    while transport.reactor.getWriters():
        assert producer.mock_calls == []
        heard += read(far)
        transport.doWrite()
    producer.resumeProducing.assert_called_once()
    assert heard + read(far) == MUCH[:30_000]


def test_buffered_bytes_are_counted_in_both_of_the_transport_s_buffers(ends):
    transport, far = ends
    transport.write(MUCH)
    assert buffered(transport) == len(MUCH)
    transport.doWrite()
    transport.write(b"more")
    assert 0 < len(MUCH) + 4 - buffered(transport) == len(read(far))


def test_the_next_protocol_gets_the_peer_the_input_and_the_end(ends):
    (transport, far), protocol = ends, AccumulatingProtocol()
    switch_protocol(transport, protocol, peer := IPv4Address("TCP", "192.0.2.1", 7))
    far.send(b"hello")
    transport.doRead()
    transport.connectionLost(Failure(ConnectionDone()))
    assert (protocol.transport.getPeer(), protocol.data, protocol.closed) == (peer, b"hello", True)


def test_a_unix_socket_s_lock_comes_to_name_this_process(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    port = unix.Port("s", Factory(), reactor=MemoryReactorClock(), wantPID=True)
    port.startListening()
    with port.socket:
        (lock := tmp_path / "s.lock").unlink()
        lock.symlink_to(str(os.getppid()))
        inherit_lock(port)
    assert str(lock.readlink()) == str(os.getpid())
