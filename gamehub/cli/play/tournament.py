"""Playing a tournament through, with any client."""

from collections.abc import Callable
from contextlib import suppress
from urllib.parse import quote

from msgspec import Struct
from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.interfaces import IReactorTime, IStreamClientEndpoint
from twisted.internet.task import deferLater

from gamehub.cli.play.api import RETURN_TIME, Api, Declined
from gamehub.edge.client import Client, ClientError, Observer
from gamehub.timing import Backoff

_POLL_INTERVAL = 1


class Entry(Struct):
    game: str
    status: str
    name: str
    done: bool


class Entrant:
    """Gives each match a new client, so that it never asks for one after the end.

    It would then meet a stranger. Whatever ends a client, a new one takes the next match.
    """

    def __init__(self, clock: IReactorTime, api: Api, id: int, name: str | None) -> None:
        """Without a ``name`` it is the owner of the token."""
        self._client: Client | None = None
        self._clock = clock
        self._api = api
        self._id = id
        self._path = f"/api/tournaments/{id}/entrants/{quote(name or '-', safe='')}"
        self._waiting: Deferred[object] | None = None
        self._stopped = self._admitted = False
        self._error: BaseException | None = None

    async def entry(self) -> Entry:
        try:
            return await self._api.ask(Entry, "GET", self._path)
        except Declined as refusal:
            raise ClientError(f"cannot play in tournament {self._id}: {refusal}") from None

    def stop(self, error: BaseException | None = None) -> None:
        if not self._stopped:
            self._stopped, self._error = True, error
            if self._client is not None:
                self._client.stop(error)
            elif self._waiting is not None:
                self._waiting.cancel()

    async def run(
        self, new_client: Callable[[], Client], endpoint: IStreamClientEndpoint, observer: Observer
    ) -> None:
        self._waiting = Deferred.fromCoroutine(self._play(new_client, endpoint, observer))
        with suppress(CancelledError):
            await self._waiting
        self._api.close()
        if self._error is not None:
            raise self._error

    async def _play(
        self, new_client: Callable[[], Client], endpoint: IStreamClientEndpoint, observer: Observer
    ) -> None:
        failures = Backoff(self._clock, RETURN_TIME)
        while not self._stopped and not (entry := await self.entry()).done:
            if entry.status == "open":
                observer.note(f"Waiting for tournament {self._id} to start.")
                await deferLater(self._clock, _POLL_INTERVAL)
                continue
            client = new_client()
            try:
                await self._play_one(client, endpoint)
            except ClientError as error:
                if client.admitted:
                    self._admitted, failures = True, Backoff(self._clock, RETURN_TIME)
                if self._stopped or not self._admitted or failures.next() is None:
                    raise
                observer.note(f"Trying again: {error}")
                await deferLater(self._clock, _POLL_INTERVAL)
            else:
                self._admitted, failures = True, Backoff(self._clock, RETURN_TIME)
        if not self._stopped:
            over = entry.status in ("finished", "cancelled")
            news = f"is {entry.status}" if over else f"has no more matches for {entry.name}"
            observer.note(f"Tournament {self._id} {news}.")

    async def _play_one(self, client: Client, endpoint: IStreamClientEndpoint) -> None:
        self._client = client
        watch = Deferred.fromCoroutine(self._watch(client))
        try:
            await client.run(endpoint)
        finally:
            self._client = None
            watch.cancel()

    async def _watch(self, client: Client) -> None:
        """Call a waiting client off when there is nothing left to wait for."""
        with suppress(CancelledError):
            while not client.stopped:
                await deferLater(self._clock, _POLL_INTERVAL)
                try:
                    if client.match is None and (await self.entry()).done and not client.match:
                        client.stop()
                except ClientError as error:
                    client.stop(error)
