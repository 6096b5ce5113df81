"""Where the server is."""

import re
from typing import Any
from urllib.parse import urlsplit

from twisted.internet.endpoints import quoteStringArgument
from twisted.internet.interfaces import IStreamClientEndpoint

from gamehub.cli.status import configured_url, local_url
from gamehub.config import endpoint_list
from gamehub.edge.client import Client
from gamehub.edge.endpoints import client_endpoint
from gamehub.edge.httpclient import Site
from gamehub.foundation.errors import SetupError, first_line
from gamehub.interfaces import IGame
from gamehub.plugins import find_components

_SHORT = re.compile(r"(?:\[(?P<ipv6>[^]]+)\]|(?P<host>[^:\[]+))(?::(?P<port>[0-9]+))?")
_THIS_MACHINE = re.compile(r"(tcp:)?(localhost|127\.0\.0\.1)(:[0-9]+)?")


def is_url(server: str) -> bool:
    return "://" in server


def shown(server: str) -> str:
    """Leave out the password that a URL may hold."""
    return re.sub(r"(?<=://)[^/]*@", "", server)


def server_for(
    game: IGame, kind: type[Client] | None, server: str | None, config: str | None
) -> str:
    """Return ``server``, or else this machine's. A game with no client is played over HTTP."""
    if server is not None and kind is None and not is_url(server):
        raise SetupError(f"{game.title} has no client of its own, so --server is the hub's URL")
    if server is not None:
        return server
    if kind is None:
        return configured_url(config)
    if config is None:
        return f"127.0.0.1:{kind.port}"
    return configured(config, kind.section or game.name)


def web_beside(server: str | None, config: str | None) -> str:
    """Return the site of the hub that ``server`` leads to. A token must go to no guessed one."""
    if server is not None and is_url(server):
        return server
    if server is None or config is not None or _THIS_MACHINE.fullmatch(server):
        return configured_url(config)
    raise SetupError("--tournament needs the hub's URL: give it as --server, or else as --web")


def site(reactor: Any, url: str, trust: Any) -> Site:
    try:
        if "?" in url or "#" in url:
            raise ValueError("it has more than a path")
        return Site(reactor, url.rstrip("/"), trust)
    except ValueError as error:
        why = first_line(error)
        raise SetupError(
            f"{shown(url)} is not a hub's URL, such as http://HOST:8080: {why}"
        ) from None


def configured(path: str, section: str) -> str:
    """Return where this machine reaches the hub that has that configuration."""
    from gamehub.cli.configuration import load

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
