"""Bringing one receiver all that the store says it is owed."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

import msgspec
from sqlalchemy import Connection
from twisted.application.service import Service
from twisted.internet.defer import CancelledError, Deferred, DeferredList
from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger

from gamehub.foundation.timing import Timer
from gamehub.interfaces import JSON
from gamehub.store import deliveries
from gamehub.store.service import Store, StoreFailed
from gamehub.webhooks.receiver import Receiver, Undelivered

AT_ONCE = 8
RETRIES_AT_ONCE = 4
"""The other requests are kept for what is new, which must not wait behind what hangs."""

Load = Callable[[Connection, int], JSON]
"""From an id to what is sent, or to None if there is no such thing."""

_log = Logger()
_LONGEST_RETRY = 600
_LONGEST_PAUSE = 60
_STORE_PAUSE = 5
# No event tells of a match that another hub has finished, so a shared store is polled often.
_POLL_INTERVAL, _SHARED_POLL_INTERVAL = 30, 1


def _back_off(failures: int, longest: float) -> float:
    """Return 1, 2, 4... seconds."""
    return min(2.0 ** min(failures - 1, 32), longest)


class Sender(Service):
    """Has at most `AT_ONCE` requests open. Play never waits for it.

    Of the hubs on a database, one has the role of sending to a receiver. So no time that one hub
    has stored is read by another, and none need agree with the wall clock.
    """

    def __init__(
        self, clock: IReactorTime, store: Store, receiver: Receiver, name: str, load: Load
    ) -> None:
        self.setName(name)
        self.receiver = receiver
        self._clock = clock
        self._store = store
        self._load = load
        self._timer = Timer(clock)
        self._elected = self._newly_elected = self._polling = self._nudged = False
        self._tasks: set[Deferred[Any]] = set()
        self._attempts: dict[int, int] = {}
        """The number of each attempt that is under way, by id."""
        self._failed: set[int] = set()
        """The ids that have failed since the last success or pause."""
        self._pauses = 0
        self._paused_until = 0.0
        self._trouble: str | None = None

    def startService(self) -> None:
        super().startService()
        self._store.campaign(f"webhook {self.receiver.target}", self._follow_role)

    def stopService(self) -> Deferred[Any]:
        """Break off the POSTs under way. They are due again at the next start."""
        super().stopService()
        stopped = DeferredList(list(self._tasks))
        self._follow_role(False)
        return stopped

    def _follow_role(self, elected: bool) -> None:
        self._elected = self._newly_elected = elected and bool(self.running)
        self._timer.cancel()
        for task in list(self._tasks):
            task.cancel()
        self.nudge()

    def nudge(self) -> None:
        """Poll the store now, unless the receiver is being left to recover."""
        self._nudged = True
        if not self._polling:
            self._poll_in(0)

    def _poll_in(self, seconds: float) -> None:
        if self._elected:
            seconds = max(seconds, self._paused_until - self._clock.seconds())
            self._timer.set(seconds, lambda: self._run(self._poll()))

    def _run(self, work: Any) -> None:
        task = Deferred.fromCoroutine(work)
        self._tasks.add(task)
        task.addBoth(lambda _: self._tasks.discard(task))

    @contextmanager
    def _logging_failures(self) -> Iterator[None]:
        try:
            yield
        except Exception:
            _log.failure("in {name}", name=self.name)

    async def _poll(self) -> None:
        self._polling, self._nudged = True, False
        pause: float = _STORE_PAUSE
        with self._logging_failures(), suppress(StoreFailed, CancelledError):
            pause = await self._send_due()
        self._polling = False
        self._poll_in(0 if self._nudged else pause)

    async def _send_due(self) -> float:
        """Return the seconds until there may be more to do."""
        if self._newly_elected:
            await self._store.write(deliveries.take_over, self.receiver.target)
            self._newly_elected = False
        now = self._clock.seconds()
        due, later = await self._store.read(self._choose, dict(self._attempts), now)
        for subject, attempt, body in due:
            self._attempts[subject] = attempt
            self._run(self._send(subject, attempt, body))
        if not self._attempts:
            self._pauses = 0
        interval = _SHARED_POLL_INTERVAL if self._store.hub else _POLL_INTERVAL
        return min([interval, *(time - now for time in later)])

    def _choose(
        self, connection: Connection, busy: Mapping[int, int], now: float
    ) -> tuple[list[tuple[int, int, bytes | None]], list[float]]:
        """Return the id, attempt and body of what may be sent now, and when others are due."""
        target, free = self.receiver.target, AT_ONCE - len(busy)
        chosen = [(subject, 1) for subject in deliveries.untried(connection, target, busy, free)]
        retrying = sum(attempt > 1 for attempt in busy.values())
        free = min(free - len(chosen), RETRIES_AT_ONCE - retrying)
        tried = deliveries.tried(connection, target, busy, free)
        chosen += [(subject, attempts + 1) for subject, attempts, time in tried if time <= now]
        loaded = [(subject, n, self._load(connection, subject)) for subject, n in chosen]
        due = [(subject, n, data and msgspec.json.encode(data)) for subject, n, data in loaded]
        return due, [time for _, _, time in tried if time > now]

    async def _send(self, subject: int, attempt: int, body: bytes | None) -> None:
        with self._logging_failures(), suppress(CancelledError):
            due = None if body is None else await self._post(subject, attempt, body)
            try:
                await self._store.write(deliveries.settle, self.receiver.target, subject, due)
            except StoreFailed:
                # It is still due, and reading may work where writing does not.
                self._paused_until = self._clock.seconds() + _STORE_PAUSE
        del self._attempts[subject]
        self.nudge()

    async def _post(self, subject: int, attempt: int, body: bytes) -> float | None:
        """Return when to try again, unless it has been received."""
        try:
            await self.receiver.post(body)
        except Undelivered as error:
            self._report(str(error))
            self._count_failure(subject)
            return self._clock.seconds() + _back_off(attempt, _LONGEST_RETRY)
        self._report(None)
        self._failed.clear()
        self._pauses, self._paused_until = 0, 0.0
        return None

    def _count_failure(self, subject: int) -> None:
        # A receiver that refuses everything is down, and a backlog must not hammer it.
        # One that refuses a few matches goes on getting the others at once.
        self._failed.add(subject)
        if len(self._failed) == AT_ONCE:
            self._failed.clear()
            self._pauses += 1
            self._paused_until = self._clock.seconds() + _back_off(self._pauses, _LONGEST_PAUSE)

    def _report(self, trouble: str | None) -> None:
        if trouble and trouble != self._trouble:
            _log.warn("{name} failed, and will be retried: {why}", name=self.name, why=trouble)
        elif self._trouble and not trouble:
            _log.info("{name} works again", name=self.name)
        self._trouble = trouble
