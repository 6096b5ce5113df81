"""The wall clock for dates, and two ways to wait."""

from collections.abc import Callable

from twisted.internet.interfaces import IDelayedCall, IReactorTime


def wall_time(clock: IReactorTime) -> float:
    """Return the time for a date that is stored or shown. Measure no duration by it."""
    return float(getattr(clock, "wall_seconds", clock.seconds)())


class Timer:
    """One thing to do later. Setting another replaces it."""

    __slots__ = ("_call", "_clock", "_on_error")

    def __init__(
        self, clock: IReactorTime, on_error: Callable[[Exception], None] | None = None
    ) -> None:
        self._clock = clock
        self._on_error = on_error
        self._call: IDelayedCall | None = None

    @property
    def active(self) -> bool:
        return self._call is not None

    def set(self, seconds: float, action: Callable[..., object], *args: object) -> None:
        self.cancel()
        self._call = self._clock.callLater(seconds, self._fire, action, args)

    def _fire(self, action: Callable[..., object], args: tuple[object, ...]) -> None:
        self._call = None
        try:
            action(*args)
        except Exception as error:
            if self._on_error is None:
                raise
            self._on_error(error)

    def cancel(self) -> None:
        if self._call is not None:
            self._call.cancel()
            self._call = None


class Backoff:
    """Pauses that grow, until ``patience`` seconds have passed since the first."""

    def __init__(self, clock: IReactorTime, patience: float) -> None:
        self._clock = clock
        self._patience = patience
        self._since: float | None = None

    def next(self) -> float | None:
        now = self._clock.seconds()
        if self._since is None:
            self._since = now
        spent = now - self._since
        pause = min(max(spent, 0.25), 8, self._patience - spent)
        return pause if pause > 0 else None
