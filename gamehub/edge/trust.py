"""TLS as a client: whose certificates are believed, and for which host."""

import re
from collections.abc import Sequence
from ipaddress import ip_address
from pathlib import Path
from typing import Any

from OpenSSL import SSL, crypto
from service_identity.cryptography import verify_certificate_hostname, verify_certificate_ip_address
from twisted.internet.interfaces import IOpenSSLClientConnectionCreator
from twisted.internet.ssl import (
    Certificate,
    CertificateOptions,
    platformTrust,
    trustRootFromCertificates,
)
from zope.interface import implementer

from gamehub.config import read_text
from gamehub.foundation.errors import SetupError

_CERTIFICATE = re.compile(r"-----BEGIN CERTIFICATE-----.+?-----END CERTIFICATE-----", re.DOTALL)


def trust_root(ca_file: str, setting: str) -> Any:
    """Return the authorities in a PEM file, or without one None, which means the system's."""
    if not ca_file:
        return None
    if not (found := _certificates(ca_file)):
        raise SetupError(f"{setting}: {ca_file} is not a file of PEM certificates")
    return trustRootFromCertificates(found)


def trust_folder(folder: str) -> Any:
    """Return the authorities in a folder's ``.pem`` files, or raise `ValueError`."""
    files = [path for path in Path(folder).glob("*.[pP][eE][mM]") if path.is_file()]
    if not (found := [each for path in files for each in _certificates(str(path))]):
        raise ValueError(f"{folder} has no certificate in a .pem file")
    return trustRootFromCertificates(found)


def _certificates(path: str) -> Sequence[Any]:
    try:
        return [Certificate.loadPEM(pem.encode()) for pem in _CERTIFICATE.findall(read_text(path))]
    except crypto.Error:
        return []


def is_address(host: str) -> bool:
    try:
        ip_address(host)
    except ValueError:
        return False
    return True


@implementer(IOpenSSLClientConnectionCreator)
class VerifiedTLS:
    """Fails the handshake unless a trusted certificate names ``host``, which is in ASCII.

    Twisted's `optionsForClientTLS` goes on when its check of the name raises something
    unexpected, as it does for a certificate without a subjectAltName.
    """

    def __init__(self, host: str, trust: Any = None, own: Any = None) -> None:
        """``own`` is a `PrivateCertificate` to show to the server."""
        self._host = host.partition("%")[0].removesuffix(".")
        key, certificate = (own.privateKey.original, own.original) if own else (None, None)
        # Made once, because it reads the system's certificates from the disk.
        options = CertificateOptions(key, certificate, trustRoot=trust or platformTrust())
        self._context = options.getContext()

    def clientConnectionForTLS(self, tlsProtocol: Any) -> SSL.Connection:
        connection = SSL.Connection(self._context)
        if not is_address(self._host):
            connection.set_tlsext_host_name(self._host.encode())
        connection.set_verify(SSL.VERIFY_PEER, self._verify)
        return connection

    def _verify(self, _: object, certificate: crypto.X509, error: int, depth: int, ok: int) -> bool:
        if not ok or depth:
            return bool(ok)
        by_address = is_address(self._host)
        verify = verify_certificate_ip_address if by_address else verify_certificate_hostname
        try:
            verify(certificate.to_cryptography(), self._host)
        except Exception:
            return False
        return True
