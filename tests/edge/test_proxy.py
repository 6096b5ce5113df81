from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from twisted.internet.address import IPv4Address

from gamehub.edge.proxy import read_header
from tests.harness import FakeTransport

TEXT = b"PROXY TCP4 192.0.2.7 192.0.2.1 5000 4444\r\n"
SIGNATURE = b"\r\n\r\n\x00\r\nQUIT\n"
BINARY = SIGNATURE + b"\x21\x11\x00\x0f\xc0\x00\x02\x07\xc0\x00\x02\x01\x13\x88\x11\x5c\x04\x00\x00"
SIX = b"\x20\x01\x0d\xb8" + bytes(11) + b"\x07"


@pytest.mark.parametrize(
    ("header", "host"),
    [
        (TEXT, "192.0.2.7"),
        (b"PROXY TCP6 2001:DB8::7 ::1 5000 4444\r\n", "2001:db8::7"),
        (b"PROXY TCP6 ::ffff:192.0.2.7 ::1 5000 4444\r\n", "192.0.2.7"),
        (b"PROXY UNKNOWN\r\n", None),
        (BINARY, "192.0.2.7"),
        (SIGNATURE + b"\x21\x21\x00\x24" + SIX + bytes(20), "2001:db8::7"),
        (SIGNATURE + b"\x20\x00\x00\x00", None),
    ],
)
def test_a_header_in_any_pieces(header, host):
    assert [read_header(header[:n]) for n in range(len(header))] == [None] * len(header)
    length, client = read_header(header + b"HELLO\r\n")
    assert (length, client and client.host) == (len(header), host)


@pytest.mark.parametrize(
    "data",
    [
        b"H",
        b"PROXY TCP4 example.org 192.0.2.1 5000 4444\r\n",
        b"PROXY TCP4 ::1 ::1 5000 4444\r\n",
        b"PROXY TCP4 192.0.2.7\r\n",
        b"PROXY " + b"1" * 101,
        SIGNATURE + b"\x31\x11\x00\x00",
        SIGNATURE + b"\x21\x11\x00\x04abcd",
        SIGNATURE + b"\x21\x11\xff\xff",
    ],
)
def test_what_is_no_header(data):
    with pytest.raises(ValueError):  # noqa: PT011
        read_header(data)


@given(st.sampled_from([TEXT, BINARY]), st.integers(0, 45), st.binary(max_size=8))
def test_a_damaged_header_is_read_or_refused(header, at, damage):
    data = header[:at] + damage + header[at + len(damage) :]
    with suppress(ValueError):
        assert (read_header(data) or [0])[0] <= len(data)


@pytest.fixture
def rig(start_hub):
    othello = {"listen": ["haproxy:tcp:1", "tcp:2"], "reply_delay": 0}
    return start_hub("othello", othello=othello, limits={"connections_per_address": 1})


def dial(rig, port, *pieces):
    (factory,) = [factory for number, factory, *_ in rig.clock.tcpServers if number == port]
    protocol = factory.buildProtocol(IPv4Address("TCP", "127.0.0.1", 1))
    transport = FakeTransport(rig.clock, protocol, "127.0.0.1")
    protocol.makeConnection(transport)
    for piece in pieces:
        transport.protocol.dataReceived(piece)
        rig.settle()
    return transport


def test_limits_count_the_client_and_not_the_proxy(rig):
    assert dial(rig, 1, TEXT[:3], TEXT[3:] + b"HELLO~a\n").value().startswith(b"HELLO")
    assert dial(rig, 1, BINARY).value() == b"ERROR~The server is full.\n"
    assert dial(rig, 1, TEXT.replace(b".7", b".8"), b"HELLO~a\n").value().startswith(b"HELLO")


def test_only_a_listener_that_asks_believes_it_and_that_one_insists(rig, log):
    plain = dial(rig, 2, TEXT)
    assert plain.value().startswith(b"ERROR")
    assert plain.protocol.address == "127.0.0.1"
    assert dial(rig, 1, b"HELLO~a\n").lost
    assert "it sent no PROXY header" in log.text()
    silent = dial(rig, 1)
    rig.advance(10)
    assert (silent.lost, silent.value()) == (True, b"")


def test_a_standby_tells_a_version_1_check_from_a_client(rig):
    rig.hub.getServiceNamed("othello").admits_proxied = lambda: False
    # These are the two ends of the harness's sockets.
    check = b"PROXY TCP4 127.0.0.1 10.0.0.1 50000 12345\r\n"
    assert dial(rig, 1, check + b"HELLO~a\n").value().startswith(b"HELLO")
    assert dial(rig, 1, check.replace(b"12345", b"4444")).lost
    assert dial(rig, 1, TEXT).lost
