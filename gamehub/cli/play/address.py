"""Where the server is."""

import re
from typing import Any
from urllib.parse import urlsplit

from twisted.internet.endpoints import clientFromString, quoteStringArgument
from twisted.internet.interfaces import IStreamClientEndpoint

from gamehub.config import endpoint_list
from gamehub.errors import SetupError
from gamehub.plugins import find_components

_SHORT = re.compile(r"(?:\[(?P<ipv6>[^]]+)\]|(?P<host>[^:\[]+))(?::(?P<port>[0-9]+))?")
_PLAIN = re.compile(r"tcp:(?P<host>[^:=\\]+):(?P<port>[0-9]+)")


def configured(path: str, section: str) -> str:
    """Return where this machine reaches the hub that has that configuration."""
    from gamehub.cli.configuration import load
    from gamehub.cli.status import local_url

    shape = find_components()[section].Settings
    listen = load(path, **{section: shape}).sections[section].listen
    for endpoint in endpoint_list(listen):
        if url := local_url(endpoint):
            return urlsplit(url).netloc
    raise SetupError(f"{section}.listen has no plain TCP port; give --server")


def endpoint_for(reactor: Any, server: str, default_port: int) -> IStreamClientEndpoint:
    description = server
    if found := _PLAIN.fullmatch(server) or _SHORT.fullmatch(server):
        host = found["host"] or found["ipv6"]
        port = int(found["port"] or default_port)
        if not 0 < port < 65536:
            raise SetupError(f"{server}: a port is a number from 1 to 65535")
        if host.isdigit() or host == "tcp":
            raise SetupError(f"{server} names no host; write tcp:HOST:PORT")
        description = f"tcp:{quoteStringArgument(host)}:{port}"
    try:
        endpoint: IStreamClientEndpoint = clientFromString(reactor, description)
    except Exception:
        # Each kind of endpoint has its own parser, and its own ways of failing.
        raise SetupError(f"{server} is not an endpoint such as tcp:HOST:PORT") from None
    return endpoint
