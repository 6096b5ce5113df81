"""The time allowed for a move."""

from collections.abc import Callable

from twisted.internet.interfaces import IDelayedCall, IReactorTime


class MoveClock:
    """A deadline that is cheap to put off: the timer catches up with it when it fires."""

    def __init__(self, clock: IReactorTime, allowed: float, expired: Callable[[], object]) -> None:
        self.deadline = 0.0
        self._clock = clock
        self._allowed = allowed
        self._expired = expired
        self._timer: IDelayedCall | None = None

    @property
    def remaining(self) -> float:
        return max(0.0, self.deadline - self._clock.seconds())

    def restart(self) -> None:
        self.deadline = self._clock.seconds() + self._allowed
        if self._timer is None:
            self._timer = self._clock.callLater(self._allowed, self._check)

    def stop(self) -> None:
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None

    def _check(self) -> None:
        if remaining := self.remaining:
            self._timer = self._clock.callLater(remaining, self._check)
        else:
            self._timer = None
            self._expired()
