"""A job that is done again whenever there may be more to do, and never twice at once."""

from collections.abc import Awaitable, Callable

from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IReactorTime

from gamehub.foundation.timing import Timer


class Worker:
    def __init__(self, clock: IReactorTime, job: Callable[[], Awaitable[None]]) -> None:
        """``job`` must not raise."""
        self.stopped = False
        self._job = job
        self._timer = Timer(clock)
        self._working = self._woken = False
        self._waiters: list[Deferred[None]] = []

    def wake(self) -> None:
        """Have the job begun soon, however often this is called until then."""
        self._woken = True
        if not (self._working or self.stopped or self._timer.active):
            self._timer.set(0, lambda: Deferred.fromCoroutine(self._work()))

    def stop(self) -> None:
        self.stopped = True
        self._timer.cancel()
        if not self._working:
            self._release_waiters()

    async def settled(self, rounds: int) -> None:
        """Wait until there is nothing more to do, or the job has been done so many times."""
        for _ in range(rounds):
            if self._working or self._timer.active:
                self._waiters.append(Deferred())
                await self._waiters[-1]

    async def _work(self) -> None:
        self._working, self._woken = True, False
        await self._job()
        self._working = False
        if self._woken:
            self.wake()
        self._release_waiters()

    def _release_waiters(self) -> None:
        waiters, self._waiters = self._waiters, []
        for waiter in waiters:
            waiter.callback(None)
