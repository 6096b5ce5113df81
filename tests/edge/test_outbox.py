"""Writing straight to a real socket, whose reader is slow."""

import socket
from contextlib import suppress

import pytest
from twisted.internet import tcp
from twisted.internet.main import CONNECTION_LOST
from twisted.internet.protocol import Protocol
from twisted.internet.testing import MemoryReactorClock

from gamehub.edge.batch import Batch
from gamehub.edge.outbox import make_outbox


class Link:
    def __init__(self, near, far):
        self.far, self.reactor, self.overflows = far, MemoryReactorClock(), []
        far.setblocking(False)
        self.transport = tcp.Server(near, Protocol(), ("127.0.0.1", 1), None, 0, self.reactor)
        self.outbox = make_outbox(
            self.transport, 1 << 20, lambda: self.overflows.append(1), Batch(self.reactor)
        )

    def turn(self):
        self.reactor.advance(0)
        return self.transport.doWrite() if self.reactor.getWriters() else None

    def read(self, most):
        with suppress(BlockingIOError):
            return self.far.recv(most)
        return b""


@pytest.fixture
def link():
    near, far = socket.socketpair()
    near.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 4096)
    with near, far:
        yield Link(near, far)


def test_a_turn_s_output_goes_at_once_and_together(link):
    link.outbox.write(b"MOVE~19\n")
    link.outbox.write(b"GAMEOVER~DRAW\n")
    assert link.read(100) == b""
    link.reactor.advance(0)
    assert (link.read(100), link.reactor.getWriters()) == (b"MOVE~19\nGAMEOVER~DRAW\n", [])


def test_nothing_overtakes_what_did_not_fit(link):
    pieces, heard = [b"%d," % n * (n * 7919 % 3000) for n in range(100)], b""
    for piece in pieces:
        link.outbox.write(piece)
        link.turn()
        heard += link.read(3000)
    drained = []
    link.outbox.when_drained(lambda: drained.append(len(heard)))
    for _ in range(1000):
        link.turn()
        heard += link.read(1 << 16)
    assert (heard, link.overflows) == (b"".join(pieces), [])
    assert len(heard) - 20_000 < drained[0] <= len(heard)


def test_a_peer_that_never_reads_overflows_it(link):
    for _ in range(20):
        link.outbox.write(bytes(1 << 16))
    assert link.overflows


def test_the_transport_learns_that_the_peer_has_gone(link):
    link.far.close()
    link.outbox.write(b"hello")
    assert link.turn() is CONNECTION_LOST
