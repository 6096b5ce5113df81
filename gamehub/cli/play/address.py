"""Where the server is."""

import re
from typing import Any
from urllib.parse import urlsplit

from twisted.internet.endpoints import quoteStringArgument
from twisted.internet.interfaces import IStreamClientEndpoint

from gamehub.config import endpoint_list
from gamehub.edge.endpoints import client_endpoint
from gamehub.errors import SetupError, first_line
from gamehub.plugins import find_components

_SHORT = re.compile(r"(?:\[(?P<ipv6>[^]]+)\]|(?P<host>[^:\[]+))(?::(?P<port>[0-9]+))?")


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


def endpoint_for(
    reactor: Any, server: str, default_port: int, trust: Any = None
) -> IStreamClientEndpoint:
    description = server
    if (found := _SHORT.fullmatch(server)) and not server.lower().startswith(("tcp:", "tls:")):
        host = quoteStringArgument(found["host"] or found["ipv6"])
        description = f"tcp:{host}:{found['port'] or default_port}"
    try:
        return client_endpoint(reactor, description, trust)
    except ValueError as error:
        why = first_line(error)
        raise SetupError(f"{server} is not an endpoint such as tcp:HOST:PORT: {why}") from None
