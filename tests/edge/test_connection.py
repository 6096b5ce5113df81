import pytest

from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.player import PlayerConnection
from gamehub.hub.events import Moved
from tests.harness import Client
from tests.hub.race import GAMES


class Toy(PlayerConnection):
    game = "race"

    async def handle(self, frame):
        match frame.split():
            case [b"in", name]:
                await self.log_in(name.decode())
                await self.lobby.tables.open(self.me, {"seats": 1})
            case [b"take", amount]:
                await self.play(int(amount))
            case [b"nap"]:
                await self.sleep(1)
            case [b"big"]:
                self.send(b"x" * 1000)
            case _:
                self.send(frame + b"\n")

    def notify(self, event):
        if isinstance(event, Moved):
            self.send(b"took\n")

    def refuse(self, refusal):
        self.send(refusal.reason.name.encode() + b"\n")


class ToyFactory(ConnectionFactory):
    protocol = Toy


@pytest.fixture
def serve(start_hub):
    def serve(**limits):
        rig = start_hub(games=GAMES, limits=limits)
        factory = ToyFactory(rig.hub, None)
        return rig, lambda address="127.0.0.1": Client(rig, factory, address)

    return serve


def test_commands_are_answered_in_order_while_one_waits(serve):
    rig, connect = serve()
    client = connect()
    rig.hold_writes()
    assert client.ask(b"a\nin ann\ntake 1\nb\n") == b"a\n"
    assert client.ask(b"take 7\nc\n") == b""
    rig.release_writes()
    assert client.read() == b"took\nb\nILLEGAL_MOVE\nc\n"


def test_what_came_before_a_half_close_is_answered(serve):
    rig, connect = serve()
    client = connect()
    client.send(b"nap\nin ann\ntake 1\n")
    client.protocol.readConnectionLost()
    rig.advance(1)
    assert (client.read(), client.closed) == (b"took\n", True)


def test_a_connection_lost_during_its_login_leaves_nothing(serve):
    rig, connect = serve()
    client = connect()
    rig.hold_writes()
    client.send(b"in ann\n")
    client.disconnect()
    rig.release_writes()
    assert (len(rig.hub.lobbies["race"].players), len(rig.hub.rooms), rig.timers) == (0, 0, [])
    assert (rig.hub.admission.connections, client.protocol.factory.connections) == (0, set())


def test_a_trickle_of_bytes_does_not_put_off_the_login_timeout(serve):
    rig, connect = serve(move_timeout=10_000)
    slow, player = connect(), connect()
    player.send(b"in ann\n")
    for _ in range(2):
        slow.send(b"i")
        rig.advance(60)
    rig.advance(5000)
    assert (slow.read(), slow.closed, player.closed) == (b"TOO_SLOW\n", True, False)


def test_a_long_line_closes_after_the_lines_before_it(serve):
    client = serve()[1]()
    assert client.ask(b"a\n" + b"x" * 8193) == b"a\nMALFORMED\n"
    assert client.closed


def test_a_flood_is_slowed_and_nothing_is_dropped(serve):
    rig, connect = serve()
    flooder, other = connect(), connect()
    assert flooder.ask(b"a\n" * 1400).count(b"a") == 1000
    assert other.ask(b"b\n") == b"b\n"
    rig.advance(1.001)
    assert flooder.read().count(b"a") == 200
    rig.advance(1.001)
    assert flooder.read().count(b"a") == 200


def test_reading_pauses_behind_a_backlog(serve):
    rig, connect = serve()
    client = connect()
    client.send(b"nap\n")
    client.send((b"x" * 8000 + b"\n") * 10)
    assert client.transport.producerState == "paused"
    rig.advance(1)
    assert (client.read().count(b"\n"), client.transport.producerState) == (10, "producing")


def test_legal_moves_are_free(serve):
    client = serve(command_burst=2)[1]()
    assert client.ask(b"in ann\n" + b"take 1\n" * 4) == b"took\n" * 4


def test_a_slow_reader_gets_everything_and_one_that_never_reads_is_closed(serve):
    client = serve(unsent_output=2500)[1]()
    outbox = client.transport.producer
    for _ in range(3):
        outbox.pauseProducing()
        assert client.ask(b"big\nbig\n") == b""
        outbox.resumeProducing()
        assert len(client.read()) == 2000
    outbox.pauseProducing()
    client.send(b"big\nbig\nbig\n")
    assert client.closed


def test_connection_limits(serve):
    _, connect = serve(connections=7, connections_per_address=2)
    first, _, third = (connect("192.0.2.1") for _ in range(3))
    assert (third.read(), third.closed) == (b"FULL\n", True)
    first.disconnect()
    assert not connect("::ffff:192.0.2.1").closed
    assert [connect(f"2001:db8::{n}").closed for n in range(3)] == [False, False, True]
    assert [connect().closed for _ in range(4)] == [False, False, False, True]


def test_a_flood_of_refused_connections_does_not_flood_the_log(serve, log):
    rig, connect = serve(connections=1)
    for _ in range(101):
        connect()
    rig.advance(1)
    connect()
    assert log.text().count("The server is full.") == 21
    assert log.text().endswith("(after 80 such lines that were left out)")


def test_a_bug_in_a_handler_closes_that_connection_alone(serve, log):
    _, connect = serve()
    client, other = connect(), connect()
    assert client.ask(b"take x\na\n") == b"UNAVAILABLE\n"
    assert (client.closed, other.ask(b"b\n"), len(log.flush())) == (True, b"b\n", 1)


def test_chat_cannot_keep_a_reader_that_is_waited_for_from_catching_up(serve):
    rig, connect = serve()
    client = connect()
    client.transport.producer.pauseProducing()
    drained = rig.begin(client.protocol.drain())
    assert not client.protocol.send_optional(b"chat")
    client.transport.producer.resumeProducing()
    drained()
    assert client.protocol.send_optional(b"chat")
