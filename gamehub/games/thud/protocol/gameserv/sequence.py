"""Doing things one after another."""

from collections import deque
from collections.abc import Awaitable, Callable

from twisted.internet.defer import Deferred
from twisted.logger import Logger

_log = Logger()

Job = Callable[[], Awaitable[object] | None]


class Sequence:
    """Runs each job when the one before has finished: at once, if none is under way.

    A DeferredLock would recurse once for every job that does not have to wait.
    """

    def __init__(self) -> None:
        self._jobs: deque[Job] = deque()
        self._waiters: list[Deferred[None]] = []

    def __len__(self) -> int:
        return len(self._jobs)

    def add(self, job: Job) -> None:
        self._jobs.append(job)
        if len(self._jobs) == 1:
            Deferred.fromCoroutine(self._work())

    async def finished(self) -> None:
        if self._jobs:
            self._waiters.append(Deferred())
            await self._waiters[-1]

    async def _work(self) -> None:
        while self._jobs:
            with _log.failuresHandled("GameServ failed"):
                if (working := self._jobs[0]()) is not None:
                    await working
            self._jobs.popleft()
        waiters, self._waiters = self._waiters, []
        for waiter in waiters:
            waiter.callback(None)
