"""Sharing the hub's time, so that nobody who asks for much holds up another's move or login."""

from collections import OrderedDict, deque
from collections.abc import AsyncIterator, Hashable
from contextlib import asynccontextmanager
from typing import ParamSpec, TypeVar

from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IReactorTime
from twisted.internet.task import deferLater

from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.admission import origin
from gamehub.store.service import Query, Store

_P = ParamSpec("_P")
_T = TypeVar("_T")
_SHORTEST_SLICE = 0.002
_LONGEST_BURST = 0.5


def share_of(address: str | None) -> str | None:
    """Return whose share a request from ``address`` is part of."""
    return origin(address) or address


class _RoundRobin:
    """A queue for each key. The keys take turns."""

    def __init__(self) -> None:
        self.queues: OrderedDict[Hashable, deque[Deferred[None]]] = OrderedDict()

    def add(self, key: Hashable) -> Deferred[None]:
        turn: Deferred[None] = Deferred()
        self.queues.setdefault(key, deque()).append(turn)
        return turn

    def pop(self) -> Deferred[None]:
        key, queue = self.queues.popitem(last=False)
        if len(queue) > 1:
            self.queues[key] = queue
        return queue.popleft()


class TimeSlices:
    """Shares the reactor. In each of its turns every key gets one command handled.

    Further commands are handled, round robin, in a short slice of each turn.
    """

    def __init__(self, clock: IReactorTime) -> None:
        self._clock = clock
        self._served: set[Hashable] = set()
        self._waiting = _RoundRobin()
        self._scheduled = False

    def wait(self, key: Hashable) -> Deferred[None] | None:
        """Return what a command must await, or None if it can be handled at once."""
        self._schedule()
        if key in self._served or key in self._waiting.queues:
            return self._waiting.add(key)
        self._served.add(key)
        return None

    async def wait_out_burst(self, key: Hashable) -> None:
        """Wait, but not for long, until no command of ``key`` is waiting."""
        deadline = self._clock.seconds() + _LONGEST_BURST
        await deferLater(self._clock, 0)
        while key in self._waiting.queues and self._clock.seconds() < deadline:
            await deferLater(self._clock, 0)

    def _schedule(self) -> None:
        if not self._scheduled:
            self._scheduled = True
            self._clock.callLater(0, self._run, self._clock.seconds())

    def _run(self, scheduled_at: float) -> None:
        now, queues = self._clock.seconds(), self._waiting.queues
        # When moves make the reactor's turns long, the other commands must not starve.
        deadline = now + max(_SHORTEST_SLICE, (now - scheduled_at) / 4)
        owed = len(queues)
        while queues and (owed > 0 or self._clock.seconds() < deadline):
            owed -= 1
            self._waiting.pop().callback(None)
        self._served.clear()
        self._scheduled = False
        if queues:
            self._schedule()


class Browsing:
    """Shares the reading that neither play nor a login needs: lists, replays and leaderboards.

    One such job runs at a time, so the store's other readers stay free, and the reactor has only
    one thread to share Python's global lock with. Addresses take turns.
    """

    def __init__(
        self, clock: IReactorTime, store: Store, slices: TimeSlices, most_waiting: int
    ) -> None:
        self._slices = slices
        self._clock = clock
        self._store = store
        self._most_waiting = most_waiting
        self._waiting = _RoundRobin()
        self._busy = False

    async def read(
        self, address: str | None, query: Query[_P, _T], /, *args: _P.args, **kwargs: _P.kwargs
    ) -> _T:
        """Do a `Store.read` in the turn of ``address``."""
        async with self.turn(address):
            return await self._store.read(query, *args, **kwargs)

    @asynccontextmanager
    async def turn(self, address: str | None) -> AsyncIterator[None]:
        """Wait for the turn of ``address``, or raise `Refused` if it has too many waiting."""
        share = share_of(address)
        if not self._busy:
            self._busy = True
            # Beside a busy thread each system call is slow, and a burst of connections has many.
            await self._slices.wait_out_burst(share)
        else:
            # A request whose client has hung up stays here, and no other limit counts it.
            if len(self._waiting.queues.get(share, ())) >= self._most_waiting:
                raise Refused(Reason.RATE_LIMITED, "Wait for the answers to your other requests.")
            await self._waiting.add(share)
        try:
            yield
        finally:
            if self._waiting.queues:
                self._clock.callLater(0, self._waiting.pop().callback, None)
            else:
                self._busy = False
