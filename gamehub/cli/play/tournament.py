"""Playing a tournament through, with any client."""

from contextlib import suppress
from urllib.parse import quote

from msgspec import Struct
from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.interfaces import IReactorTime
from twisted.internet.task import deferLater

from gamehub.cli.play.series import Series, Setup
from gamehub.edge.api import RETURN_TIME, Api, Declined
from gamehub.edge.client import Client, ClientError
from gamehub.foundation.timing import Backoff

_POLL_INTERVAL = 1


class Entry(Struct):
    game: str
    status: str
    name: str
    done: bool


class Entrant(Series):
    """Gives each match a new client, so that it never asks for one after the end.

    It would then meet a stranger. Whatever ends a client, a new one takes the next match.
    """

    def __init__(self, clock: IReactorTime, api: Api, id: int, name: str | None) -> None:
        """Without a ``name`` it is the owner of the token."""
        super().__init__()
        self._clock = clock
        self._api = api
        self._id = id
        self._path = f"/api/tournaments/{id}/entrants/{quote(name or '-', safe='')}"
        self._admitted = False

    async def entry(self) -> Entry:
        try:
            return await self._api.ask(Entry, "GET", self._path)
        except Declined as refusal:
            raise ClientError(f"cannot play in tournament {self._id}: {refusal}") from None

    async def run(self, setup: Setup) -> None:
        try:
            await super().run(setup)
        finally:
            self._api.close()

    async def _play(self, setup: Setup) -> None:
        observer = setup.observer
        failures = Backoff(self._clock, RETURN_TIME)
        while not self._stopped and not (entry := await self.entry()).done:
            if entry.status == "open":
                observer.note(f"Waiting for tournament {self._id} to start.")
                await deferLater(self._clock, _POLL_INTERVAL)
                continue
            client = setup.new_client(setup.plan)
            try:
                await self._play_one(client, setup)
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

    async def _play_one(self, client: Client, setup: Setup) -> None:
        watch = Deferred.fromCoroutine(self._watch(client))
        try:
            await self._play_with(client, setup)
        finally:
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
