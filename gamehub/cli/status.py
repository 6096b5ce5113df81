"""``gamehub status``: how a running hub is, by its web listener."""

import re
from argparse import Namespace
from contextlib import suppress
from http import HTTPStatus
from typing import Annotated, Any
from urllib.parse import urljoin

import msgspec

from gamehub.cli.reactor import run
from gamehub.config import endpoint_list
from gamehub.edge.endpoints import parse_server
from gamehub.edge.httpclient import Answer, NoAnswer, Session, Site
from gamehub.edge.trust import trust_root
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import printable

_TIMEOUT = 10
_MOST_REDIRECTS = 5


class Game(msgspec.Struct):
    title: str
    players: int
    tables: int
    rooms: int


class Status(msgspec.Struct):
    version: str
    connections: int
    games: Annotated[list[Game], msgspec.Meta(min_length=1)]


def show(arguments: Namespace) -> int:
    from twisted.internet import reactor

    url = (arguments.url or configured_url(arguments.config)).rstrip("/")
    url = url if "://" in url else f"http://{url}"
    if not re.fullmatch(r"https?://[^/\s]+\S*", url):
        raise SetupError(f"{url} is not a URL such as http://127.0.0.1:8080")
    trust = trust_root(arguments.ca_file, "--ca-file")
    faults, status = run(reactor, lambda: _ask(reactor, url, trust))
    width = max(len(game.title) for game in status.games)
    lines = [
        f"gamehub {status.version} at {url} is {'not ' if faults else ''}healthy.",
        *[f"  {fault}" for fault in faults],
        f"Connections: {status.connections}",
        "",
        f"{'Game':{width}}  Players  Tables  Matches",
        *[f"{g.title:{width}}  {g.players:7}  {g.tables:6}  {g.rooms:7}" for g in status.games],
    ]
    print("\n".join(map(printable, lines)))
    return 1 if faults else 0


async def _ask(reactor: Any, url: str, trust: Any) -> tuple[list[str], Status]:
    """Return what is wrong with the hub at ``url``, and its status."""
    try:
        code, _, health = await _get(reactor, f"{url}/healthz", trust)
        _, _, status = await _get(reactor, f"{url}/api/status", trust)
    except (NoAnswer, ValueError) as error:
        raise SetupError(f"cannot reach {url}: {error}") from None
    faults = [] if code == HTTPStatus.OK else health.decode(errors="replace").splitlines()
    if code in (HTTPStatus.OK, HTTPStatus.SERVICE_UNAVAILABLE):
        with suppress(msgspec.DecodeError, UnicodeError):
            return faults, msgspec.json.decode(status, type=Status)
    raise SetupError(f"what answers at {url} is not a hub (status {code})")


async def _get(reactor: Any, url: str, trust: Any) -> Answer:
    """Follow redirects, such as a proxy's to HTTPS."""
    for _ in range(_MOST_REDIRECTS):
        answer = await Session(Site(reactor, url, trust)).request("GET", "", _TIMEOUT)
        if answer.status // 100 != 3:
            break
        url = urljoin(url, answer.header("Location"))
    return answer


def configured_url(path: str | None) -> str:
    # These are slow to import, and a command that is given its URL does without them.
    from gamehub.cli.configuration import load
    from gamehub.web.settings import Settings

    settings: Settings = load(path, web=Settings).sections["web"]
    url = next(filter(None, map(local_url, endpoint_list(settings.listen))), settings.public_url)
    if not url:
        raise SetupError("web.listen has no plain TCP port; give the hub's URL")
    return url


def local_url(endpoint: str) -> str | None:
    """Return the URL at which this machine reaches a server endpoint, if that is plain TCP."""
    try:
        return parse_server(endpoint).local_url
    except ValueError as error:
        raise SetupError(f"{endpoint!r} is not a usable endpoint ({error})") from None
