"""Handshakes in memory, by a client that offers ALPN to a protocol that has no name there."""

from contextlib import suppress

import pytest
import trustme
from OpenSSL import SSL
from twisted.internet.endpoints import serverFromString
from twisted.internet.protocol import Factory, Protocol
from twisted.internet.testing import MemoryReactorClock, StringTransport
from twisted.protocols.tls import TLSMemoryBIOFactory

from gamehub.twisted_internals.tls import TLSPorts, ignore_alpn_of

PLAIN = Factory.forProtocol(Protocol)


@pytest.fixture
def pem(tmp_path):
    path = tmp_path / "hub.pem"
    trustme.CA().issue_cert("hub.test").private_key_and_cert_chain_pem.write_to_path(path)
    return path


def shakes_hands(factory, name=None):
    server, wire = factory.buildProtocol(None), StringTransport()
    server.makeConnection(wire)
    client = SSL.Connection(SSL.Context(SSL.TLS_METHOD))
    client.set_alpn_protos([b"h2"])
    if name:
        client.set_tlsext_host_name(name)
    client.set_connect_state()
    with suppress(SSL.WantReadError):
        client.do_handshake()
    server.dataReceived(client.bio_read(1 << 16))
    client.bio_write(wire.value())
    with suppress(SSL.Error):
        client.do_handshake()
        return True
    return False


@pytest.mark.parametrize("mended", [True, False], ids=["mended", "Twisted still needs it"])
def test_ssl(pem, mended):
    reactor = MemoryReactorClock()
    ports = TLSPorts(reactor, None) if mended else reactor
    serverFromString(ports, f"ssl:0:privateKey={pem}").listen(PLAIN)
    ((_, factory, options, *_),) = reactor.sslServers
    assert shakes_hands(TLSMemoryBIOFactory(options, False, factory, reactor)) is mended


def test_ssl_behind_a_proxy_listens_in_plain_and_hands_on_its_options(pem):
    reactor = MemoryReactorClock()
    ports = TLSPorts(reactor, lambda inner, tls: TLSMemoryBIOFactory(tls, False, inner, reactor))
    serverFromString(ports, f"ssl:0:privateKey={pem}").listen(PLAIN)
    assert shakes_hands(reactor.tcpServers[0][1])


@pytest.mark.parametrize("name", [b"hub.test", None])
@pytest.mark.parametrize("mended", [True, False], ids=["mended", "Twisted still needs it"])
def test_tls(pem, mended, name):
    reactor = MemoryReactorClock()
    endpoint = serverFromString(reactor, f"tls:{pem.parent}:0")
    if mended:
        ignore_alpn_of(endpoint)
    endpoint.listen(PLAIN)
    assert shakes_hands(reactor.tcpServers[0][1], name) is mended
