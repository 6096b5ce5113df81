"""The store as the reactor sees it: reads in threads, and writes committed in groups."""

from collections import deque
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar

from sqlalchemy import Connection
from sqlalchemy.exc import SQLAlchemyError
from twisted.application.service import Service
from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IReactorTime
from twisted.internet.task import deferLater
from twisted.logger import Logger
from twisted.python.failure import Failure

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.threads import Threads
from gamehub.foundation.timing import Timer, wall_time
from gamehub.store import matches, singletons, upgrade
from gamehub.store.database import Database, explain
from gamehub.store.group import Group, Item, Job, Results
from gamehub.store.records import Step

_log = Logger()
_P = ParamSpec("_P")
_T = TypeVar("_T")
_V = TypeVar("_V")
_PROBE_INTERVAL = 1.0
_RETRY_INTERVAL = 0.25
_GATHERING_TIME = 0.02
# Besides steps. A move waits for two groups at most, and for what the reactor does after them.
_GROUP_SIZE = 200

Query = Callable[Concatenate[Connection, _P], _T]


class StoreFailed(Refused):
    """The database could not be read or written. Trying again later may work."""

    def __init__(self) -> None:
        super().__init__(Reason.UNAVAILABLE, "The server cannot reach its records; try again.")


class Store(Service):
    """While one group is being committed the next one gathers, so load makes commits cheaper."""

    name = "store"

    def __init__(
        self, clock: IReactorTime, database: Database, writer: Threads, readers: Threads
    ) -> None:
        self.database = database
        self.fault: str | None = None
        """Why the last commit failed, or None if it did not."""
        self.commit_observers: list[Callable[[float], None]] = []
        """Each is given the seconds that every commit took."""
        self.eviction_observers: list[Callable[[], Awaitable[None]]] = []
        """Each is awaited when other hubs have taken this one for dead and ended its matches."""
        self.hub = 0
        """The number by which the database knows this hub's live matches."""
        self._clock = clock
        self._writer = writer
        self._readers = readers
        self._gathering = Group()
        self._urgent: deque[Item | Job] = deque()
        self._others: deque[Item | Job] = deque()
        self._committing = False
        self._stopping = False
        self._read_fault: str | None = None
        self._roles: set[str] = set()
        self._probe = Timer(clock)
        self._recovered: int | None = None
        self._backup: Path | None = None

    async def read(self, query: Query[_P, _T], /, *args: _P.args, **kwargs: _P.kwargs) -> _T:
        """Run ``query`` in a reader's thread. It sees every write that has been acknowledged."""

        def run() -> _T:
            with self.database.reading() as connection:
                return query(connection, *args, **kwargs)

        try:
            result = await self._readers.run(run)
        except (SQLAlchemyError, OSError) as error:
            # In an outage every login and page comes here.
            if (why := explain(error)) != self._read_fault:
                _log.error("cannot read the store: {why}", why=why)
            self._read_fault = why
            raise StoreFailed from None
        self._read_fault = None
        return result

    def write(self, query: Query[_P, _T], /, *args: _P.args, **kwargs: _P.kwargs) -> Deferred[_T]:
        """Run ``query`` in its turn, wholly or not at all, and fire after the commit.

        It may be run more than once, so it must change nothing but the database.
        """
        done: Deferred[_T] = Deferred()
        self._others.append((lambda connection: query(connection, *args, **kwargs), done))
        self._wake()
        return done

    def write_in_bulk(
        self,
        query: Callable[[Connection, Sequence[_V]], Sequence[_T]],
        value: _V,
        *,
        urgent: bool = False,
    ) -> Deferred[_T]:
        """Like `write`, but one call of ``query`` gets all of a group's values for it.

        What is ``urgent`` goes before the other writes that are waiting.
        """
        done: Deferred[_T] = Deferred()
        (self._urgent if urgent else self._others).append(Item(query, value, done))
        self._wake()
        return done

    def append(self, match_id: int, number: int, step: Step) -> Deferred[None]:
        """Like `write`, for a step. It is in the next commit, whatever else is waiting."""
        row = matches.step_row(match_id, number, step)
        done: Deferred[None] = Deferred()
        self._gathering.steps.append(row)
        self._gathering.movers.append(done)
        self._wake()
        return done

    async def retry(self, write: Callable[[], Awaitable[_T]], until: float) -> _T:
        """Make again a ``write`` that has failed, until it works or the time is ``until``."""
        while self._may_recover and self._clock.seconds() < until:
            await deferLater(self._clock, _RETRY_INTERVAL)
            with suppress(StoreFailed):
                return await write()
        raise StoreFailed

    @property
    def _may_recover(self) -> bool:
        """Whether a write that has failed is worth making again."""
        return not self._stopping

    def campaign(
        self, role: str, elected: Callable[[bool], None], fit: Callable[[], bool] = lambda: True
    ) -> None:
        """Ask to be the one hub on this database that has ``role``, until `withdraw`.

        ``elected`` is told whenever it gains or loses the role. A hub alone gains it at once.
        One that stays not ``fit`` for the role passes it to any other that wants it.
        """
        self._roles.add(role)
        elected(True)

    def withdraw(self, role: str) -> None:
        """Give ``role`` up, and ask for it no more."""
        self._roles.discard(role)

    def holds(self, role: str) -> bool:
        """Whether this hub is sure of ``role``. One that is cut off may have lost it unawares."""
        return role in self._roles

    def stop_waiting(self) -> None:
        """From now on, fail a write that would have to wait for the database's return."""
        self._stopping = True

    def _wake(self) -> None:
        if not self._committing:
            self._committing = True
            Deferred.fromCoroutine(self._commit_all())

    def _backlog(self) -> int:
        return len(self._gathering.steps) + len(self._urgent) + len(self._others)

    async def _commit_all(self) -> None:
        while self._backlog():
            await self._gather()
            group = self._take()
            began = self._clock.seconds()
            try:
                results = await self._commit(group)
            except Exception as error:
                self._set_fault(explain(error))
                for done in group.movers + group.waiting:
                    done.errback(StoreFailed())
                continue
            self._set_fault(None)
            for observer in self.commit_observers:
                observer(self._clock.seconds() - began)
            for done in group.movers:
                done.callback(None)
            for done in group.waiting:
                result = results[done]
                (done.errback if isinstance(result, Failure) else done.callback)(result)
        self._committing = False

    async def _gather(self) -> None:
        """Wait while each turn of the reactor brings more to write, but not for long."""
        deadline = self._clock.seconds() + _GATHERING_TIME
        while True:
            size = self._backlog()
            await deferLater(self._clock, 0)
            if self._backlog() == size or self._clock.seconds() >= deadline:
                return

    def _take(self) -> Group:
        """Take every step, of which a room has one at most, and only so much of the rest."""
        group, self._gathering = self._gathering, Group()
        for _ in range(min(_GROUP_SIZE, len(self._urgent) + len(self._others))):
            write = (self._urgent or self._others).popleft()
            if isinstance(write, Item):
                group.items.append(write)
            else:
                group.jobs.append(write)
        return group

    async def _commit(self, group: Group) -> Results:
        return await self._writer.run(group.commit, self.database, self.database.writing)

    def _set_fault(self, fault: str | None) -> None:
        if fault and not self.fault:
            _log.error("cannot write to the store: {why}", why=fault)
        elif self.fault and not fault:
            _log.info("the store works again")
        self.fault = fault
        if fault and self.running and not self._probe.active:
            self._probe.set(_PROBE_INTERVAL, self._touch)

    def _touch(self) -> Deferred[Any]:
        """Write something harmless. `fault` then says how that went."""
        done = self.write(singletons.reserve, "probes", 1)
        return done.addErrback(lambda failure: failure.trap(StoreFailed))

    def privilegedStartService(self) -> None:
        """Claim the database and settle what the last run left, before anybody can connect."""
        if self._recovered is not None:
            return
        try:
            self._backup = upgrade.prepare(self.database)
            with self.database.explaining():
                self._recovered = self._open()
        finally:
            # twistd may fork next, and a connection must not cross a fork.
            self.database.disconnect()

    def _open(self) -> int:
        with self.database.writing() as connection:
            self.database.claim(connection)
            return matches.recover(connection, wall_time(self._clock))

    async def _close(self) -> None:
        self.database.close()

    def startService(self) -> None:
        self.privilegedStartService()
        super().startService()
        _log.info("store is {database}", database=str(self.database))
        if self._backup:
            _log.info("upgraded the store; its backup is {path}", path=str(self._backup))
        if self._recovered:
            _log.warn("held or interrupted {n} matches left by a crash", n=self._recovered)

    def stopService(self) -> Deferred[None]:
        super().stopService()
        self.stop_waiting()
        self._probe.cancel()
        # Groups commit in order, so when this write is done all the earlier ones are.
        return self._touch().addCallback(lambda _: Deferred.fromCoroutine(self._close()))
