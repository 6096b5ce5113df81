"""The way to an outside IRC server."""

from typing import Any

from twisted.internet.interfaces import IStreamClientEndpoint

from gamehub.edge.endpoints import client_endpoint
from gamehub.edge.trust import trust_root
from gamehub.foundation.errors import SetupError, first_line

_EXAMPLE = "tls:irc.example.org:6697"


def outside(reactor: Any, server: str, ca_file: str) -> IStreamClientEndpoint:
    """Return the endpoint that ``server`` describes, or raise `SetupError`."""
    if server.lower().startswith("ssl:"):
        raise SetupError(f"thud.server: ssl: need not check the certificate; write {_EXAMPLE}")
    trust = trust_root(ca_file, "thud.ca_file")
    if ca_file and not server.lower().startswith("tls:"):
        raise SetupError(f"thud.ca_file needs a server of the form {_EXAMPLE}")
    try:
        return client_endpoint(reactor, server, trust)
    except ValueError as error:
        raise SetupError(
            f"thud.server: {server!r} is not a usable endpoint, such as {_EXAMPLE} "
            f"({first_line(error)})"
        ) from None
