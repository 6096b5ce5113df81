"""The ``[courses]`` component, which has each assignment's matches played when they are due."""

from contextlib import suppress
from math import inf

from sqlalchemy import Connection
from twisted.application.service import Service
from twisted.internet.defer import Deferred
from twisted.logger import Logger

from gamehub.config import Section
from gamehub.courses import marking
from gamehub.courses.group_routes import GroupRoutes
from gamehub.courses.routes import AssignmentRoutes
from gamehub.foundation.timing import wall_time
from gamehub.hub.service import Hub
from gamehub.store import assignments
from gamehub.store.notices import Change, Notice
from gamehub.store.service import StoreFailed
from gamehub.web.routing import Routes
from gamehub.web.sessions import Sessions

_log = Logger()
_RETRY_AFTER = 5
# So many practices begin in one transaction, for which the hub's moves wait.
_PRACTICES_AT_ONCE = 20


class Settings(Section, frozen=True):
    """An assignment's terms are its own, so there is nothing to set."""


class Courses(Service):
    """It looks at the assignments only after a change, a series' end or a deadline."""

    def __init__(self, hub: Hub, settings: Settings) -> None:
        self._hub = hub
        self._due = -inf
        """The date of the next look."""
        self._looking = False

    def startService(self) -> None:
        super().startService()
        self._hub.moderation.followers.append(self._follow)
        if tournaments := self._hub.tournaments:
            tournaments.end_observers.append(self._look_soon)

    def stopService(self) -> None:
        super().stopService()
        self._hub.moderation.followers.remove(self._follow)

    def web_routes(self, sessions: Sessions) -> list[Routes]:
        return [AssignmentRoutes(self._hub, sessions), GroupRoutes(self._hub, sessions)]

    def _look_soon(self) -> None:
        self._due = -inf

    async def _follow(self, notices: list[Notice]) -> None:
        if any(each.change in (Change.BOTS, Change.COURSES) for each in notices):
            self._look_soon()
        if self._due <= wall_time(self._hub.reactor) and not self._looking:
            self._looking, self._due = True, inf
            Deferred.fromCoroutine(self._look(wall_time(self._hub.reactor)))

    async def _look(self, now: float) -> None:
        due = now + _RETRY_AFTER
        with _log.failuresHandled("while looking at the assignments"), suppress(StoreFailed):
            active = await self._hub.store.read(
                assignments.active, now - marking.PRACTICE_AFTER_DUE
            )
            due = min([inf, *[await self._attend(each, now) for each in active]])
        self._looking, self._due = False, min(self._due, due)

    async def _attend(self, id: int, now: float) -> float:
        """Do what an assignment needs, and return the date at which it may need more."""
        hub, store = self._hub, self._hub.store
        roll, reviews = await store.read(_needs, id)
        it = roll.assignment
        if it.game not in hub.games or not self.running:
            return inf
        if roll.freezable(now):
            openings = await hub.builders.run(marking.secret_openings, hub.games[it.game], it)
            await store.write(marking.freeze, id, openings, now)
        for review in reviews:
            await store.write(marking.settle, id, review, now)
        if bots := roll.unpractised(now):
            await store.write(marking.practise, id, bots[:_PRACTICES_AT_ONCE], now)
            return now
        return min((due for each in roll.unfrozen if (due := it.due_for(each)) > now), default=inf)


def _needs(connection: Connection, id: int) -> tuple[marking.Roll, list[marking.Review]]:
    roll = marking.Roll.load(connection, id)
    return roll, marking.reviews(connection, roll.assignment)


make_service = Courses
