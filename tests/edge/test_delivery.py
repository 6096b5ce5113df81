"""Slow readers of connections that the hub closes: real sockets, and a fake clock."""

import socket
import ssl
from contextlib import ExitStack, suppress

import pytest
import trustme
from twisted.internet import tcp, unix
from twisted.internet.main import CONNECTION_DONE
from twisted.internet.ssl import PrivateCertificate
from twisted.protocols.tls import TLSMemoryBIOFactory
from twisted.python.failure import Failure

from gamehub.edge.delivery import FLOOR, PATIENCE
from gamehub.edge.sockets import undelivered
from gamehub.web.answers import make_router, send
from gamehub.web.routing import Routes
from tests.edge.test_connection import Toy, ToyFactory
from tests.hub.race import GAMES
from tests.web.client import Answer, request

LONG = bytes(range(256)) * 2400
LONGER_THAN_THE_BACKLOG = LONG * 4


class Parting(Toy):
    async def handle(self, frame):
        if frame != b"bye":
            return await super().handle(frame)
        self.send(LONG)
        return self.close()


class PartingFactory(ToyFactory):
    protocol = Parting


class Downloads(Routes):
    router = make_router()
    prefixes = ("/download",)

    @router.route("/download/<int:size>")
    def whole(self, request, size):
        return send(request, LONGER_THAN_THE_BACKLOG[:size], "application/octet-stream")

    @router.route("/download/stream")
    async def stream(self, request):
        async def pieces():
            yield LONG
            yield LONG

        await request.stream(pieces())


class Peer:
    """The far end of a socket, and as much of a reactor as the near end needs."""

    def __init__(self, rig, factory, kind, sockets):
        self.rig, self.heard, self.ended = rig, bytearray(), False
        if kind == "unix":
            near, self.far = socket.socketpair()
        else:
            with socket.create_server(("127.0.0.1", 0)) as listener:
                self.far = socket.socket()
                # Loopback's own packets are so large that it acknowledges 100 KiB at a time.
                self.far.setsockopt(socket.IPPROTO_TCP, socket.TCP_MAXSEG, 1400)
                self.far.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 16384)
                self.far.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self.far.connect(listener.getsockname())
                near, _ = listener.accept()
        for each in (near, self.far):
            sockets.enter_context(each).setblocking(False)
        if kind == "tls":
            authority, context = trustme.CA(), ssl.create_default_context()
            authority.configure_trust(context)
            pem = authority.issue_cert("hub.test").private_key_and_cert_chain_pem.bytes()
            options = PrivateCertificate.loadPEM(pem).options()
            factory = TLSMemoryBIOFactory(options, False, factory, rig.clock)
            self.far = sockets.enter_context(
                context.wrap_socket(self.far, False, False, server_hostname="hub.test")
            )
        protocol, server = (
            factory.buildProtocol(None),
            unix.Server if kind == "unix" else tcp.Server,
        )
        self.near = server(
            near, protocol, None if kind == "unix" else ("::1", 1), None, 0, rig.clock
        )
        protocol.makeConnection(self.near)
        while kind == "tls" and not self.far.version():
            with suppress(ssl.SSLWantReadError):
                self.far.do_handshake()
            self.turn()

    def turn(self):
        near, reactor = self.near, self.rig.clock
        for _ in range(3):
            why = near.doRead() if near in reactor.getReaders() else None
            if why is CONNECTION_DONE:
                reactor.removeReader(near)
                near.readConnectionLost(Failure(why))
            elif why := why or (near in reactor.getWriters() and near.doWrite()):
                near.connectionLost(Failure(why))
            self.rig.settle()

    def send(self, data):
        self.far.sendall(data)
        self.turn()

    def read(self, rate, seconds=10_000, saying=b""):
        """Take ``rate`` bytes a second, until the end of the stream."""
        for _ in range(seconds):
            wanted = len(self.heard) + rate
            while len(self.heard) < wanted and not self.ended:
                try:
                    self.heard += (more := self.far.recv(wanted - len(self.heard)))
                    self.ended = not more
                except (BlockingIOError, ssl.SSLWantReadError):
                    # The kernel's clock is real, so ours stands still while it has bytes to bring.
                    self.turn()
                    if self.near.connected and not undelivered(self.near):
                        break
            if self.ended:
                break
            with suppress(OSError):
                self.far.send(saying)
            self.turn()
            self.rig.advance(1)
        return bytes(self.heard)


@pytest.fixture
def rig(start_hub):
    rig = start_hub("web", games=GAMES)
    rig.hub.getServiceNamed("web").site.add([Downloads()])
    return rig


@pytest.fixture(params=["tcp", "tls", "unix"])
def dial(rig, request):
    factories = {
        "game": PartingFactory(rig.hub, None),
        "web": rig.hub.getServiceNamed("web").factory,
    }
    peers = []

    def dial(name):
        peers.append(Peer(rig, factories[name], request.param, sockets))
        return peers[-1]

    with ExitStack() as sockets:
        yield dial
        for peer in peers:
            if peer.near.connected:
                peer.near.connectionLost(Failure(CONNECTION_DONE))


STEADY = 4 * FLOOR


@pytest.mark.parametrize("saying", [b"", b"chat\n"])
def test_a_steady_reader_gets_all_even_if_it_goes_on_talking(rig, dial, saying):
    peer = dial("game")
    peer.send(b"bye\n")
    assert (peer.read(STEADY, saying=saying) == LONG, peer.ended) == (True, True)
    peer.far.close()
    peer.turn()
    assert rig.hub.admission.connections == 0


def test_its_name_and_its_seat_are_free_meanwhile(rig, dial):
    peer = dial("game")
    peer.send(b"in ann\n")
    assert rig.hub.lobbies["race"].players.named("ann")
    peer.send(b"bye\n")
    assert not rig.hub.lobbies["race"].players.named("ann")
    assert rig.hub.admission.connections == 1


@pytest.mark.parametrize("connection", ["close", "keep-alive"])
@pytest.mark.parametrize("path", [len(LONG) * 2, "stream"])
def test_a_download_may_outlast_every_time_out(dial, connection, path):
    peer = dial("web")
    peer.send(request("GET", f"/download/{path}", Connection=connection))
    assert (Answer(peer.read(STEADY)).body == LONG * 2, peer.ended) == (True, True)


def test_requests_that_are_sent_together_wait_for_the_reader(dial):
    peer, size = dial("web"), len(LONGER_THAN_THE_BACKLOG)
    peer.send(request("GET", f"/download/{size}") * 3)
    assert peer.read(1 << 20).count(LONGER_THAN_THE_BACKLOG) == 3


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("game", b"bye\n"),
        ("web", request("GET", "/download/999999", Connection="close")),
        ("web", request("GET", "/download/999999")),
        ("web", request("GET", "/download/stream")),
    ],
    ids=["game", "close", "keep-alive", "stream"],
)
@pytest.mark.parametrize("rate", [0, FLOOR // 10])
def test_one_that_reads_nothing_or_a_trickle_is_dropped(rig, dial, name, data, rate):
    peer = dial(name)
    peer.send(data)
    peer.read(rate, PATIENCE - 1)
    assert rig.hub.admission.connections == 1
    with suppress(ConnectionResetError):
        peer.read(rate, 2 * PATIENCE)
    assert rig.hub.admission.connections == 0


def test_a_slow_reader_does_not_hold_up_the_hub_s_stop(rig, dial):
    peer = dial("web")
    peer.send(request("GET", "/download/999999", Connection="close"))
    stopped = rig.begin(rig.hub.stopService())
    with suppress(ConnectionResetError):
        peer.read(STEADY, 6)
    stopped()
    assert rig.hub.admission.connections == 0


def test_requests_that_outlast_their_socket_fail_nothing(rig, dial):
    peer = dial("web")
    peer.send(request("GET", "/download/999999") * 2)
    peer.far.close()
    peer.turn()
    assert not rig.hub.getServiceNamed("web").factory.connections
