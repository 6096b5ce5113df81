"""Pacing what is sent to an IRC server, fairly among those for whom it is meant."""

from collections import OrderedDict, deque
from collections.abc import Callable

from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IPushProducer, IReactorTime
from zope.interface import implementer

from gamehub.foundation.timing import Timer
from gamehub.hub.rates import Bucket

Send = Callable[[str], None]
"""Writes one line. It is given the name of its lane, which may have changed while it waited."""

BURST = 5
LONGEST_LANE = 10_000


@implementer(IPushProducer)
class SendQueue:
    """Each recipient has a lane, and the lanes take turns. A ``rate`` of 0 is no limit."""

    def __init__(self, clock: IReactorTime, rate: float) -> None:
        self._clock = clock
        self._allowance = Bucket(rate, BURST, clock.seconds()) if rate else None
        self._lanes: OrderedDict[str, deque[Send]] = OrderedDict()
        self._spare: OrderedDict[str, Send] = OrderedDict()
        self._waiters: dict[str | None, list[Deferred[None]]] = {}
        self._timer = Timer(clock)
        self._paused = self._stopped = False

    def backlog(self, lane: str) -> int:
        return len(self._lanes.get(lane, ()))

    def put(self, lane: str, send: Send) -> bool:
        """Queue a line, unless its lane is full or the link has gone."""
        if self._stopped or self.backlog(lane) >= LONGEST_LANE:
            return False
        self._spare.pop(lane, None)
        self._lanes.setdefault(lane, deque()).append(send)
        self._pump()
        return True

    def put_spare(self, lane: str, send: Send) -> None:
        """Queue a line that waits for all others, and that any other in its lane replaces."""
        self._spare[lane] = send
        self._pump()

    def charge(self) -> None:
        """Count a line that has jumped the queue."""
        if self._allowance is not None:
            self._allowance.spend(self._clock.seconds())

    def rename(self, old: str, new: str) -> None:
        self.drop(new)
        if old in self._lanes:
            self._lanes[new] = self._lanes.pop(old)
        if old in self._spare:
            self._spare[new] = self._spare.pop(old)
        self._wake(old)

    def drop(self, lane: str) -> None:
        self._lanes.pop(lane, None)
        self._spare.pop(lane, None)
        self._wake(lane)

    async def emptied(self, lane: str | None = None) -> None:
        """Wait until nothing is left in ``lane``, or in any lane."""
        if self._lanes if lane is None else lane in self._lanes:
            waiter: Deferred[None] = Deferred()
            self._waiters.setdefault(lane, []).append(waiter)
            await waiter

    def pauseProducing(self) -> None:
        self._paused = True

    def resumeProducing(self) -> None:
        self._paused = False
        self._pump()

    def stopProducing(self) -> None:
        self._stopped = True
        self._timer.cancel()
        self._spare.clear()
        for lane in list(self._lanes):
            self.drop(lane)

    def _pump(self) -> None:
        while (self._lanes or self._spare) and not (self._paused or self._stopped):
            if self._timer.active:
                return
            if self._allowance and (delay := self._allowance.wait(self._clock.seconds())):
                self._timer.set(delay, self._pump)
                return
            self.charge()
            self._send_next()

    def _send_next(self) -> None:
        if not self._lanes:
            lane, send = self._spare.popitem(last=False)
            send(lane)
            return
        lane, waiting = self._lanes.popitem(last=False)
        send = waiting.popleft()
        if waiting:
            self._lanes[lane] = waiting
        send(lane)
        if not waiting:
            self._wake(lane)

    def _wake(self, lane: str) -> None:
        for key in (lane,) if self._lanes else (lane, None):
            for waiter in self._waiters.pop(key, ()):
                waiter.callback(None)
