"""The ``[tournaments]`` component: a director for each tournament that is under way."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from math import inf

import msgspec
from sqlalchemy import Connection
from sqlalchemy.exc import SQLAlchemyError
from twisted.application.service import Service
from twisted.internet.defer import Deferred
from twisted.logger import Logger

from gamehub.config import Section
from gamehub.foundation.errors import Refused
from gamehub.foundation.lock import Lock
from gamehub.foundation.timing import Timer, wall_time
from gamehub.hub.service import Hub
from gamehub.interfaces import JSON
from gamehub.store import tournaments
from gamehub.store.service import StoreFailed
from gamehub.store.tournament_records import Stage, Tournament
from gamehub.store.turns import News
from gamehub.tournaments import organiser, report
from gamehub.tournaments.director import Director
from gamehub.tournaments.league import LeagueDirector
from gamehub.tournaments.matchmaker import Matchmaker
from gamehub.tournaments.routes import TournamentRoutes
from gamehub.tournaments.waits import Awaited
from gamehub.web.routing import Routes
from gamehub.web.sessions import Sessions

_log = Logger()
POLL_INTERVAL = 0.25


class Settings(Section, frozen=True):
    """A tournament's terms are its own, so there is nothing to set."""


class Tournaments(Service):
    def __init__(self, hub: Hub) -> None:
        self.webhooks: list[str] = []
        """The targets to which every finished tournament is owed."""
        self.end_observers: list[Callable[[], None]] = []
        self.directors: dict[int, Director] = {}
        self._hub = hub
        self._matchmakers: dict[str, Matchmaker] = {}
        self._calls: dict[Director, Mapping[int, Awaited | None]] = {}
        self._timer = Timer(hub.reactor)
        self._polling = Lock()
        hub.days.observers.append(self._follow_day_match)

    def startService(self) -> None:
        super().startService()
        self._matchmakers = {
            each.game.name: Matchmaker(self._hub, each) for each in self._hub.lobbies
        }
        # Before any client is heard, or entrants who come back at once would meet as strangers.
        with suppress(SQLAlchemyError), self._hub.store.database.reading() as connection:
            for version in tournaments.versions(connection):
                if Stage(version.stage).under_way:
                    self._direct(tournaments.load(connection, version.id))
        self._poll_later()

    def stopService(self) -> None:
        super().stopService()
        self._timer.cancel()
        for director in self.directors.values():
            director.close()
        for matchmaker in self._matchmakers.values():
            matchmaker.close()

    def _direct(self, tournament: Tournament | None) -> None:
        # Its game may be a plugin that only another hub has.
        if self.running and tournament and tournament.game in self._matchmakers:
            kind = LeagueDirector if tournament.by_day else Director
            self.directors[tournament.id] = director = kind(self._hub, self, tournament)
            if not tournament.by_day:
                self._matchmakers[tournament.game].directors.append(director)
            director.open()
            self.reread(director)

    def reread(self, director: Director) -> None:
        tournament = director.tournament
        matchmaker = self._matchmakers[tournament.game]
        if tournament.stage.over and self.directors.get(tournament.id) is director:
            del self.directors[tournament.id]
            if director in matchmaker.directors:
                matchmaker.retire(director)
            director.close()
            for observer in self.end_observers:
                observer()
        if self.running:
            matchmaker.reseat()

    def _follow_day_match(self, news: News) -> None:
        if news.purpose and (director := self.directors.get(news.purpose.id)):
            director.read_again()

    def _poll_later(self) -> None:
        if self.running:
            self._timer.set(POLL_INTERVAL, lambda: Deferred.fromCoroutine(self._poll_and_go_on()))

    async def _poll_and_go_on(self) -> None:
        with _log.failuresHandled("while looking at the tournaments"):
            await self.poll()
        self._poll_later()

    async def poll(self) -> None:
        """Act on what organisers have changed, and on the time that has passed."""
        store, now = self._hub.store, wall_time(self._hub.reactor)
        async with self._polling:
            with suppress(StoreFailed):
                stored = {each.id: each for each in await store.read(tournaments.versions)}
                for director in self.directors.values():
                    director.tick(stored[director.id].revision if director.id in stored else None)
                for each in stored.values():
                    if Stage(each.stage).under_way and each.id not in self.directors:
                        self._direct(await store.read(tournaments.load, each.id))
                    elif each.stage == Stage.OPEN and (each.starts or inf) <= now:
                        await self._start_on_time(each.id, now)
                if news := [each for each in stored.values() if self._has_adopted(each)]:
                    await store.write(tournaments.adopt, news)
        self._review_calls()

    def _has_adopted(self, version: tournaments.Version) -> bool:
        director = self.directors.get(version.id)
        current = director is None or director.tournament.revision >= version.revision
        return bool(self.running) and current and version.adopted != version.revision

    async def _start_on_time(self, id: int, now: float) -> None:
        store = self._hub.store
        try:
            await store.write(organiser.start_if_due, id, now)
            _log.info("tournament {id} has reached its time to start", id=id)
        except StoreFailed:
            raise
        except Refused as refusal:
            _log.warn("tournament {id} cannot start: {why}", id=id, why=str(refusal))
            await store.write(organiser.give_up_start, id, str(refusal))

    def _review_calls(self) -> None:
        """Tell those whose calls have changed. A director that has taken no step costs nothing."""
        for director in {*self._calls, *self.directors.values()}:
            before, calls = self._calls.pop(director, {}), director.calls
            if calls:
                self._calls[director] = calls
            for index in () if calls is before else {*calls, *before}:
                if calls.get(index, "no call") != before.get(index, "no call"):
                    for observer in self._hub.lobbies.call_observers:
                        observer(director.tournament.entrants[index].identity)

    @staticmethod
    def describe(connection: Connection, id: int) -> JSON:
        """A query for what the API gives, but with no pairings; None if there is no such one."""
        tournament = tournaments.load(connection, id)
        return tournament and msgspec.to_builtins(report.of(tournament, 0, ()))

    def web_routes(self, sessions: Sessions) -> list[Routes]:
        return [TournamentRoutes(self._hub, sessions, self.directors, self.poll)]


def make_service(hub: Hub, settings: Settings) -> Tournaments:
    hub.tournaments = service = Tournaments(hub)
    return service
