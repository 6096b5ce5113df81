"""The store of a hub that may have company."""

from collections.abc import Callable
from contextlib import suppress

from sqlalchemy.exc import DBAPIError, SQLAlchemyError
from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IReactorTime
from twisted.internet.task import LoopingCall, deferLater
from twisted.logger import Logger

from gamehub.foundation.threads import Threads
from gamehub.foundation.timing import wall_time
from gamehub.store.database import explain
from gamehub.store.group import Group, Results
from gamehub.store.postgres import PostgreSQL
from gamehub.store.service import Store
from gamehub.store.sharing.heartbeat import SILENCE, Heartbeat, Report
from gamehub.store.sharing.membership import Evicted, Membership
from gamehub.store.sharing.roles import Candidacy, Roles

_log = Logger()
_POLL_INTERVAL = 1.0
# Every write waits this long for a server that is restarting. A move has `Store.retry` besides.
_WRITE_PATIENCE = 5.0
_WRITE_INTERVAL = 0.25


class SharedStore(Store):
    def __init__(
        self,
        clock: IReactorTime,
        database: PostgreSQL,
        writer: Threads,
        readers: Threads,
        watcher: Threads,
    ) -> None:
        super().__init__(clock, database, writer, readers)
        self._watcher = watcher
        self._membership = Membership(database)
        self._heartbeat = Heartbeat(database, lambda: wall_time(clock))
        self._loop = LoopingCall(lambda: Deferred.fromCoroutine(self._poll()))
        self._loop.clock = clock
        self._election = Roles(clock, self._stand_down)
        self._rejoining = False
        self._waiting_until: float | None = None

    def campaign(
        self,
        role: str,
        elected: Callable[[bool], None],
        fit: Callable[[], bool] = lambda: True,
        *,
        essential: bool = False,
    ) -> None:
        self._election.candidacies[role] = Candidacy(elected, fit, essential)

    def withdraw(self, role: str) -> None:
        self._election.candidacies.pop(role, None)

    def holds(self, role: str) -> bool:
        return self._election.holds(role)

    @property
    def _may_recover(self) -> bool:
        # A hub that has been taken for dead must add nothing to the matches that it had.
        return super()._may_recover and not self._rejoining

    def stop_waiting(self) -> None:
        super().stop_waiting()
        self._membership.impatient.set()

    def _open(self) -> int:
        self._membership.join(wall_time(self._clock))
        self.hub = self._membership.hub
        return self._heartbeat.sweep()

    def startService(self) -> None:
        super().startService()
        # A turn later, so that the first poll knows of the services that start after this one.
        self._clock.callLater(0, lambda: self.running and self._loop.start(_POLL_INTERVAL))

    async def _close(self) -> None:
        if self._loop.running:
            self._loop.stop()
        self._election.stop()
        # If this fails, the next hub to look does the same for us.
        with suppress(SQLAlchemyError):
            await self._writer.run(self._membership.leave, wall_time(self._clock))
        await self._watcher.run(self._heartbeat.close)
        await super()._close()

    async def _commit(self, group: Group) -> Results:
        while True:
            try:
                results = await self._writer.run(
                    group.commit, self.database, self._membership.writing
                )
            except Evicted:
                if self.running and not self._rejoining:
                    self._rejoining = True
                    Deferred.fromCoroutine(self._rejoin())
                raise
            except DBAPIError as error:
                if not (self.database.is_outage(error) and self._may_wait()):
                    raise
                await deferLater(self._clock, _WRITE_INTERVAL)
            else:
                self._waiting_until = None
                return results

    def _may_wait(self) -> bool:
        """Tell whether the outage is young. In a long one, each write is refused at once."""
        now = self._clock.seconds()
        if self._waiting_until is None:
            self._waiting_until = now + _WRITE_PATIENCE
        return now < self._waiting_until and not self._membership.impatient.is_set()

    def _stand_down(self) -> None:
        """Players will now go to another hub, and their going must not be stored as forfeits."""
        self._membership.barred = True
        self._touch()

    async def _rejoin(self) -> None:
        """Forget the live matches, and only then write again. Until then every write fails."""
        try:
            for observer in self.eviction_observers:
                await observer()
            # If this fails, the next write brings us back here.
            with suppress(SQLAlchemyError):
                await self._writer.run(self._membership.join, wall_time(self._clock))
        finally:
            self._rejoining = False

    async def _poll(self) -> None:
        now, bid = self._clock.seconds(), self._election.bid()
        alarm = self._clock.callLater(SILENCE, self._set_fault, "the database does not answer")
        report = None
        try:
            report = await self._watcher.run(self._heartbeat.poll, self.hub, bid, now)
        except SQLAlchemyError as error:
            self._set_fault(explain(error))
        finally:
            if alarm.active():
                alarm.cancel()
        if report is not None and self.running:
            self._act_on(report)
            self._election.confirm(report, now)
        else:
            self._election.doubt()

    def _act_on(self, report: Report) -> None:
        if report.recovered:
            _log.warn("held or interrupted {n} matches of a dead hub", n=report.recovered)
        if report.evicted:
            # The news may be stale. A write finds out for certain.
            self._touch()
