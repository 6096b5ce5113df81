"""The time allowed for a move."""

from collections.abc import Callable

from twisted.internet.interfaces import IReactorTime

from gamehub.timing import Timer


class MoveClock:
    """A deadline that is cheap to put off: the timer catches up with it when it fires."""

    def __init__(self, clock: IReactorTime, allowed: float, expired: Callable[[], object]) -> None:
        self.deadline = 0.0
        self._clock = clock
        self._allowed = allowed
        self._expired = expired
        self._timer = Timer(clock)

    @property
    def remaining(self) -> float:
        return max(0.0, self.deadline - self._clock.seconds())

    def restart(self) -> None:
        self.deadline = self._clock.seconds() + self._allowed
        if not self._timer.active:
            self._timer.set(self._allowed, self._check)

    def stop(self) -> None:
        self._timer.cancel()

    def _check(self) -> None:
        if remaining := self.remaining:
            self._timer.set(remaining, self._check)
        else:
            self._expired()
