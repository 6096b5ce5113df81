"""Whose certificates the hub believes when it is a TLS client."""

import re
from typing import Any

from OpenSSL.crypto import Error as OpenSSLError
from twisted.internet.ssl import Certificate, trustRootFromCertificates

from gamehub.config import read_text
from gamehub.errors import SetupError

_CERTIFICATE = re.compile(r"-----BEGIN CERTIFICATE-----.+?-----END CERTIFICATE-----", re.DOTALL)


def trust_root(ca_file: str, setting: str) -> Any:
    """Return a ``trustRoot`` for Twisted: the authorities in a PEM file, or else the system's."""
    if not ca_file:
        return None
    try:
        found = [
            Certificate.loadPEM(pem.encode()) for pem in _CERTIFICATE.findall(read_text(ca_file))
        ]
    except OpenSSLError:
        found = []
    if not found:
        raise SetupError(f"{setting}: {ca_file} is not a file of PEM certificates")
    return trustRootFromCertificates(found)
