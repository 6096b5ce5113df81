"""The way to an outside IRC server."""

import re
from typing import Any

from twisted.internet.endpoints import HostnameEndpoint, clientFromString, wrapClientTLS
from twisted.internet.interfaces import IStreamClientEndpoint
from twisted.internet.ssl import optionsForClientTLS

from gamehub.edge.trust import trust_root
from gamehub.errors import SetupError, first_line

_EXAMPLE = "tls:irc.example.org:6697"
_PLAIN_TLS = re.compile(r"tls:(?:host=)?((?:\\:|[^:=])+):(?:port=)?([0-9]+)")
_PORT = re.compile(r"(?<!\\):(?:port=)?([0-9]+)(?=:|$)")


def outside(reactor: Any, server: str, ca_file: str) -> IStreamClientEndpoint:
    """Return the endpoint that ``server`` describes, or raise `SetupError`."""
    if server.lower().startswith("ssl:"):
        raise SetupError(f"thud.server: ssl: need not check the certificate; write {_EXAMPLE}")
    # The resolver would quietly take a port modulo 65536, and so reach some other service.
    if any(not 0 < int(number) < 65536 for number in _PORT.findall(server)):
        raise SetupError(f"thud.server: the port in {server!r} must be from 1 to 65535")
    found, authorities = _PLAIN_TLS.fullmatch(server), trust_root(ca_file, "thud.ca_file")
    if ca_file and not found:
        raise SetupError(f"thud.ca_file needs a server of the form {_EXAMPLE}")
    try:
        if found is None:
            return IStreamClientEndpoint(clientFromString(reactor, server))
        host, port = found[1].replace("\\:", ":"), int(found[2])
        options = optionsForClientTLS(host, trustRoot=authorities)
        return IStreamClientEndpoint(wrapClientTLS(options, HostnameEndpoint(reactor, host, port)))
    except Exception as error:
        raise SetupError(
            f"thud.server: {server!r} is not a usable endpoint, such as {_EXAMPLE} "
            f"({first_line(error)})"
        ) from None
