"""Nothing is sent over TLS until a trusted certificate has named the host."""

from datetime import datetime

import pytest
import trustme
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from pytest_twisted import ensureDeferred
from twisted.internet import reactor
from twisted.internet.defer import Deferred
from twisted.internet.endpoints import connectProtocol
from twisted.internet.protocol import Protocol

from gamehub.edge.endpoints import client_endpoint
from gamehub.edge.httpclient import NoAnswer, Session, Site
from gamehub.edge.trust import trust_root
from tests.e2e.process import PATIENCE
from tests.webhooks.inbox import Inbox

CA = trustme.CA()


def without_alternative_names(common_name):
    """trustme will not make such a certificate, so this signs one of its own again."""
    leaf = CA.issue_cert("localhost", common_name=common_name)
    old = x509.load_pem_x509_certificate(leaf.cert_chain_pems[0].bytes())
    builder = x509.CertificateBuilder(
        old.issuer, old.subject, old.public_key(), 1, datetime(2020, 1, 1), datetime(2090, 1, 1)
    )
    key = serialization.load_pem_private_key(CA.private_key_pem.bytes(), None)
    pem = builder.sign(key, hashes.SHA256()).public_bytes(serialization.Encoding.PEM)
    return trustme.LeafCert(leaf.private_key_pem.bytes(), pem, [])


CERTIFICATES = {
    "good": CA.issue_cert("localhost"),
    "good, by an intermediate": CA.create_child_ca().issue_cert("localhost"),
    "another's common name": without_alternative_names("other.example"),
    "only a common name": without_alternative_names("localhost"),
    "another's name": CA.issue_cert("other.example", common_name="localhost"),
    "only an address": CA.issue_cert("127.0.0.1"),
    "an unusable name": CA.issue_cert("*.example"),
    "expired": CA.issue_cert("localhost", not_after=datetime(2021, 1, 1)),
    "untrusted": trustme.CA().issue_cert("localhost"),
}


class Poster(Protocol):
    def __init__(self):
        self.gone = Deferred()

    def connectionMade(self):
        self.transport.write(b"POST / HTTP/1.0\r\nContent-Length: 6\r\n\r\nsecret")

    def dataReceived(self, data):
        self.transport.abortConnection()

    def connectionLost(self, reason):
        self.gone.callback(None)


@pytest.mark.parametrize("name", CERTIFICATES)
@ensureDeferred
async def test_every_way_of_spelling_tls_fails_closed(name, tmp_path, log, monkeypatch):
    CA.cert_pem.write_to_path(tmp_path / "ca.pem")
    trust, good = trust_root(str(tmp_path / "ca.pem"), "ca_file"), name.startswith("good")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))
    with Inbox(CERTIFICATES[name]) as inbox:
        port = inbox.server_port
        spellings = {
            f"tls:localhost:{port}": trust,
            f"TLS:port={port}:host=LocalHost:timeout=9": None,
            f"tls:localhost:{port}:trustRoots={tmp_path}": None,
            rf"tls:localhost:1:endpoint=tcp\:127.0.0.1\:{port}": trust,
            f"ssl:localhost:{port}": None,
            f"ssl:127.0.0.1:{port}:hostname=localhost:caCertsDir={tmp_path}": None,
        }
        for description, authorities in spellings.items():
            endpoint = client_endpoint(reactor, description, authorities)
            await (await connectProtocol(endpoint, Poster())).gone
        session = Session(Site(reactor, f"https://localhost:{port}", trust))
        try:
            await session.request("POST", "/", PATIENCE, body=b"secret")
        except NoAnswer as failure:
            untrusted = failure.untrusted
        else:
            untrusted = False
        session.hang_up()
    assert (inbox.posts.qsize(), untrusted) == ((len(spellings) + 1, False) if good else (0, True))
