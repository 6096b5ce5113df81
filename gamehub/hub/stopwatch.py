"""The time by which players are charged: the reactor's, less the hub's own stalls."""

from math import inf

from twisted.internet.interfaces import IReactorTime

from gamehub.foundation.timing import Timer

_TICK = 0.03
# A tick that is only this late is the noise of any machine, and no stall.
_SLACK = 0.03


class Stopwatch:
    """Stands still while a tick is overdue, so a stall of any length counts for 60 ms at most.

    It makes no difference whether the process was stopped, starved or merely busy.
    """

    def __init__(self, reactor: IReactorTime) -> None:
        self.reactor = reactor
        self._timer = Timer(reactor)
        self._users = 0
        self._due = inf
        self._stalled = 0.0

    def seconds(self) -> float:
        now = self.reactor.seconds()
        if now > self._due:
            self._stalled += now - self._due
            self._due = now
        return now - self._stalled

    def acquire(self) -> None:
        """Look out for stalls until `release`. With no user there is no ticking."""
        self._users += 1
        if self._users == 1:
            self._tick()

    def release(self) -> None:
        self._users -= 1
        if not self._users:
            self.seconds()
            self._due = inf
            self._timer.cancel()

    def _tick(self) -> None:
        self._due = self.seconds() + self._stalled + _TICK + _SLACK
        self._timer.set(_TICK, self._tick)
