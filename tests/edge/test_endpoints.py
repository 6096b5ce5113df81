import pytest
from twisted.internet.protocol import Factory
from twisted.internet.testing import MemoryReactorClock

from gamehub.edge.endpoints import client_endpoint, parse_server

BAD_PORTS = ["65536", "99999", "-1", "+80", " 80", "8_0", "٨٠", "http", "", "9" * 5000]


@pytest.mark.parametrize(
    "spelling",
    [
        "tcp:h:{}",
        "TCP:h:{}",
        "tls:h:{}",
        "Tls:h:port={}",
        "tls:port={}:host=h",
        "tcp:{}:host=h",
        "ssl:h:{}:hostname=h",
        r"tcp:\:\:1:{}:timeout=5",
        r"tls:h:1:endpoint=tcp\:h\:{}",
    ],
)
def test_a_client_s_port_is_checked_however_it_is_spelled(spelling):
    client_endpoint(MemoryReactorClock(), spelling.format(65535))
    for port in ["0", *BAD_PORTS]:
        with pytest.raises(ValueError, match="a port must be from 1 to 65535"):
            client_endpoint(MemoryReactorClock(), spelling.format(port))


@pytest.mark.parametrize(
    "spelling",
    [
        "tcp:{}",
        "tcp:port={}",
        "TCP6:{}",
        "tcp:interface=127.0.0.1:{}",
        "ssl:privateKey=k:port={}",
        "tls:folder:{}",
        "haproxy:tcp:{}",
        "HAProxy:ssl:{}:k",
    ],
)
def test_a_server_s_port_is_checked_however_it_is_spelled(spelling):
    assert parse_server(spelling.format(0)).fields["port"] == "0"
    for port in BAD_PORTS:
        with pytest.raises(ValueError, match="a port is 0 to 65535"):
            parse_server(spelling.format(port))


@pytest.mark.parametrize(
    ("given", "made"),
    [
        ("tcp:1:127.0.0.1:5", "tcp:port=1:interface=127.0.0.1:backlog=5"),
        (r"haproxy:tcp6:1:interface=\:\:1", r"tcp6:port=1:interface=\:\:1:backlog=1024"),
        (r"unix:a\=b\\", r"unix:address=a=b\\:backlog=1024"),
        ("systemd:domain=INET:name=web", "systemd:domain=INET:name=web"),
    ],
)
def test_what_twisted_is_given(given, made):
    assert parse_server(given).description == made


@pytest.mark.parametrize(
    ("description", "why"),
    [
        ("tcp::1", "names no host"),
        ("tcp:80:80", "names no host"),
        ("tls:a b:1", "names no host"),
        ("tcp:h:1:2:3:4", "too many colons"),
        ("tcp:h:1\\", "backslash"),
        ("tls:h:1:verify=no", "no argument 'verify'"),
        ("tls:h:1:trustRoots=/no/such/folder", "has no certificate"),
        ("tls:h:1:certificate=/no/such/file", "No such file"),
        ("ftp:h:1", "Unknown endpoint type"),
    ],
)
def test_other_mistakes(description, why):
    with pytest.raises(ValueError, match=why):
        client_endpoint(MemoryReactorClock(), description)


def test_a_host_with_an_underscore_is_dialled():
    reactor = MemoryReactorClock()
    client_endpoint(reactor, "tcp:irc_1:6667:timeout=5").connect(Factory())
    assert [(host, port, limit) for host, port, _, limit, _ in reactor.tcpClients] == [
        ("irc_1", 6667, 5)
    ]
