"""Asking a hub's web listener how the hub is."""

from contextlib import suppress
from http import HTTPStatus
from typing import Annotated, Any

import msgspec
import treq
from twisted.internet.defer import Deferred
from twisted.internet.task import react

from gamehub.edge.failures import describe
from gamehub.errors import SetupError

_TIMEOUT = 10


class Game(msgspec.Struct):
    title: str
    players: int
    tables: int
    rooms: int


class Status(msgspec.Struct):
    version: str
    connections: int
    games: Annotated[list[Game], msgspec.Meta(min_length=1)]


def probe(url: str) -> tuple[list[str], Status]:
    """Return what is wrong with the hub at ``url``, and its status. This runs the reactor."""
    outcomes: list[tuple[list[str], Status] | Exception] = []

    async def main(reactor: Any) -> None:
        asking: Deferred[Any] = Deferred.fromCoroutine(_ask(url))
        late = SetupError(f"cannot reach {url}: no answer in {_TIMEOUT} s")
        try:
            outcomes.append(await asking.addTimeout(_TIMEOUT, reactor, lambda *_: late))
        except Exception as error:
            outcomes.append(error)

    with suppress(SystemExit):
        react(main)
    if not outcomes:
        raise KeyboardInterrupt
    if isinstance(outcomes[0], Exception):
        raise outcomes[0]
    return outcomes[0]


async def _ask(url: str) -> tuple[list[str], Status]:
    code, health = await _get(url, "/healthz")
    _, status = await _get(url, "/api/status")
    faults = [] if code == HTTPStatus.OK else health.decode(errors="replace").splitlines()
    if code in (HTTPStatus.OK, HTTPStatus.SERVICE_UNAVAILABLE):
        with suppress(msgspec.DecodeError):
            return faults, msgspec.json.decode(status, type=Status)
    raise SetupError(f"what answers at {url} is not a hub (status {code})")


async def _get(url: str, path: str) -> tuple[int, bytes]:
    try:
        response = await treq.get(url + path, persistent=False)
        return response.code, await response.content()
    except Exception as error:
        raise SetupError(f"cannot reach {url}: {describe(error)}") from None
