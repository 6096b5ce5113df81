"""The design's limits, on the web listener."""

import re

import pytest

from gamehub.foundation.errors import SetupError
from gamehub.web.proxies import Proxies
from tests.web.client import Answer, fetch, request

HEALTH = request("GET", "/healthz")


def statuses(data):
    return [int(code) for code in re.findall(rb"HTTP/1\.1 (\d+) ", data)]


@pytest.mark.parametrize("size", [1, 7, 10_000])
def test_pipelined_requests_are_answered_in_order_however_split(rig, size):
    data = request("GET", "/api/matches/9") + request("POST", "/healthz", b"x") + HEALTH
    client = rig.connect("web")
    for start in range(0, len(data), size):
        client.protocol.dataReceived(data[start : start + size])
    rig.settle()
    assert statuses(client.read()) == [404, 405, 200]


def test_a_large_body_is_refused_before_it_is_sent(rig):
    client = rig.connect("web")
    head = request("POST", "/healthz", Content_Length=65537, Expect="100-continue")
    assert statuses(client.ask(head)) == [413]
    assert client.closed
    assert fetch(rig, "/healthz", "POST", b"x" * 65536).status == 405


def test_an_endless_chunked_body_is_cut_off(rig):
    client = rig.connect("web")
    client.send(request("POST", "/healthz", Transfer_Encoding="chunked"))
    assert client.ask(b"10000\r\n" + b"x" * 65536 + b"\r\n") == b""
    assert statuses(client.ask(b"1\r\nx\r\n0\r\n\r\n")) == [413]
    assert client.closed


@pytest.mark.parametrize(
    "data",
    [
        b"HELLO\r\n\r\n",
        request("GET", "/%ff"),
        request("GET", "/healthz", Content_Length="9" * 5000),
        request("GET", "/healthz", Padding="x" * 9000, More="x" * 9000),
    ],
)
def test_a_malformed_request_gets_400_and_no_traceback(rig, data):
    client = rig.connect("web")
    assert statuses(client.ask(data)) == [400]
    assert client.closed


@pytest.mark.parametrize("host", [None, "", "\xff..", "a" * 300, "[:"])
def test_the_host_does_not_matter(rig, host):
    assert fetch(rig, "/healthz", Host=host).status == 200


def test_a_byte_a_minute_does_not_keep_a_connection(rig):
    fresh, used = rig.connect("web"), rig.connect("web")
    used.ask(HEALTH)
    for byte in (b"G", b"E"):
        assert not fresh.closed
        assert not used.closed
        fresh.send(byte)
        used.send(byte)
        rig.advance(60)
    answer = Answer(fresh.read())
    assert (answer.status, answer.json) == (408, {"error": "The request took too long."})
    assert fresh.closed
    assert used.closed
    assert rig.hub.admission.connections == 0


def test_a_flood_of_requests_is_slowed_and_none_is_dropped(start_web):
    rig = start_web(limits={"command_rate": 2, "command_burst": 3})
    client = rig.connect("web")
    assert statuses(client.ask(HEALTH * 7)) == [200] * 3
    rig.advance(2)
    assert statuses(client.read()) == [200] * 4


def test_a_client_that_never_reads_is_dropped(start_web):
    rig = start_web(limits={"unsent_output": 2000})
    client = rig.connect("web")
    client.transport.producer.pauseProducing()
    client.send(HEALTH * 20)
    assert not client.closed, "it is sent one answer at a time, so they do not overflow"
    rig.advance(60)
    assert client.closed


def test_a_client_may_leave_before_its_answer(rig):
    client = rig.connect("web")
    client.protocol.dataReceived(request("GET", "/api/matches"))
    client.disconnect()
    assert rig.hub.admission.connections == 0
    assert not rig.hub.getServiceNamed("web").factory.connections


def test_connections_count_against_their_address(start_web):
    rig = start_web(limits={"connections_per_address": 1})
    first = rig.connect("web", "192.0.2.1")
    assert Answer(first.ask(request("GET", "/healthz", X_Forwarded_For="192.0.2.9"))).status == 200
    second = rig.connect("web", "192.0.2.1")
    assert Answer(second.read()).json == {"error": "The server is full."}
    assert second.closed


def test_behind_a_trusted_proxy_they_count_against_the_forwarded_address(start_web):
    rig = start_web(limits={"connections_per_address": 1}, web={"trusted_proxies": ["10.0.0.0/8"]})
    clients = [rig.connect("web", "10.0.0.1") for _ in range(3)]
    answers = [
        Answer(client.ask(request("GET", "/healthz", X_Forwarded_For=address))).status
        for client, address in zip(clients, ["192.0.2.1", "192.0.2.2", "192.0.2.1"], strict=True)
    ]
    assert answers == [200, 200, 503]
    for client in clients:
        client.disconnect()
    assert rig.hub.admission.connections == 0


@pytest.mark.parametrize(
    ("peer", "header", "client"),
    [
        ("192.0.2.1", "198.51.100.1", "192.0.2.1"),
        ("10.0.0.1", "", "10.0.0.1"),
        ("10.0.0.1", "nonsense", "10.0.0.1"),
        ("10.0.0.1", "127.0.0.1, 192.0.2.1", "192.0.2.1"),
        ("10.0.0.1", "198.51.100.1, 192.0.2.1:5000, 10.0.0.2", "192.0.2.1"),
        ("::ffff:10.0.0.1", "[2001:db8::1]:5000", "2001:db8::1"),
        (None, "192.0.2.1", "192.0.2.1"),
    ],
)
def test_the_client_is_the_nearest_hop_that_is_not_trusted(peer, header, client):
    assert Proxies(["10.0.0.0/8", "unix"]).client(peer, header) == client


@pytest.mark.parametrize(
    "web",
    [
        {"trusted_proxies": ["proxy.example.org"]},
        {"public_url": "example.org"},
        {"public_url": "https://example.org/games"},
    ],
)
def test_a_bad_setting_is_named(start_web, web):
    with pytest.raises(SetupError, match=next(iter(web))):
        start_web(web=web)
