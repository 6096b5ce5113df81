"""Playing several matches, with a new client whenever the last one has had to hang up."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.interfaces import IStreamClientEndpoint

from gamehub.edge.client import Client, HungUp, Observer, Plan


class Setup(NamedTuple):
    plan: Plan
    new_client: Callable[[Plan], Client]
    endpoint: IStreamClientEndpoint
    observer: Observer
    prepare: Callable[[], Deferred[None]]
    """Fires when the player could make the first move of a new match."""


class Series:
    def __init__(self) -> None:
        self._client: Client | None = None
        self._waiting: Deferred[None] | None = None
        self._stopped = False
        self._error: BaseException | None = None

    def stop(self, error: BaseException | None = None) -> None:
        if not self._stopped:
            self._stopped, self._error = True, error
            if self._client is not None:
                self._client.stop(error)
            elif self._waiting is not None:
                self._waiting.cancel()

    async def run(self, setup: Setup) -> None:
        self._waiting = Deferred.fromCoroutine(self._play(setup))
        with suppress(CancelledError):
            await self._waiting
        if self._error is not None:
            raise self._error

    async def _play(self, setup: Setup) -> None:
        plan = setup.plan
        while not self._stopped:
            client = setup.new_client(plan)
            await self._play_with(client, setup)
            if self._stopped or len(client.results) == plan.matches:
                return
            name = plan.name if plan.token else client.name
            plan = replace(plan, name=name, matches=plan.matches - len(client.results))

    async def _play_with(self, client: Client, setup: Setup) -> None:
        self._client = client
        try:
            with suppress(HungUp):
                await client.run(setup.endpoint, setup.prepare())
        finally:
            self._client = None
