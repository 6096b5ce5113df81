"""Asking a hub's web listener how the hub is."""

from contextlib import suppress
from http import HTTPStatus
from typing import Annotated, Any
from urllib.parse import urljoin

import msgspec

from gamehub.cli.reactor import run
from gamehub.edge.httpclient import Answer, NoAnswer, Session, Site
from gamehub.foundation.errors import SetupError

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


def probe(url: str, trust: Any) -> tuple[list[str], Status]:
    """Return what is wrong with the hub at ``url``, and its status. This runs the reactor."""
    from twisted.internet import reactor

    return run(reactor, lambda: _ask(reactor, url, trust))


async def _ask(reactor: Any, url: str, trust: Any) -> tuple[list[str], Status]:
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
