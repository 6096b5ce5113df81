"""A match's clock: each seat's time, of which one runs."""

from collections.abc import Callable, Container, Sequence
from math import inf

from twisted.internet.interfaces import IReactorTime

from gamehub.config import Config
from gamehub.foundation.timecontrol import TimeControl
from gamehub.foundation.timing import Timer
from gamehub.hub.stopwatch import Stopwatch
from gamehub.store.records import Step

# A move that waits in a socket is read in the reactor's next turn, and handled in the one after.
_TURNS_TO_READ = 2
_ROUNDING = 0.0001


class Clock:
    """Counts by the `Stopwatch`, in seconds. It calls ``expired`` once the sockets have been read.

    Under the control ``none``, each move has ``limit`` to itself, allowance and all.
    Without ``expired`` it sets no timer, for somebody else watches the deadline.
    The time of a ``metered`` seat does not run: it is told to `charge`, by whoever measures it.
    """

    def __init__(
        self,
        stopwatch: Stopwatch,
        control: TimeControl,
        allowance: float,
        limit: float,
        expired: Callable[[], object] | None,
        metered: Container[int] = (),
    ) -> None:
        self._metered = metered
        self._stopwatch = stopwatch
        self._timed = bool(control)
        self._control = control or TimeControl(limit, per_move=True)
        self._allowance = allowance
        self._expired = expired
        self._left: list[float] = []
        self._seat = 0
        self._free = allowance
        self._allowed = inf
        self._began = 0.0
        self._paused: float | None = None
        self._timer = Timer(stopwatch.reactor)
        self._wakes = inf
        if self._timed:
            stopwatch.acquire()

    def set(self, seats: int, steps: Sequence[Step]) -> None:
        """Give each seat the time that it had after ``steps``."""
        self._left = [self._control.base] * seats
        for step in steps:
            self.adopt(step)

    def adopt(self, step: Step) -> None:
        if step.left is not None:
            self._left[step.seat] = step.left / 1000

    def start(self, seat: int, most: float = inf, free: float = 0, spent: float = 0) -> None:
        """Begin a turn that may take ``most``, ``free`` seconds aside, and has taken ``spent``."""
        self._seat = seat
        if seat in self._metered:
            self._free, self._allowed = 0, self._left[seat]
            self._began = self._paused = 0
            return
        self._free = self._allowance + free
        self._allowed = min(self._left[seat], most) + (self._free if self._timed else 0)
        self._began = self._stopwatch.seconds() - spent
        self._paused = None
        self._arm()

    def pause(self) -> None:
        if self._paused is None:
            self._paused = self._stopwatch.seconds()

    def charge(self, seconds: float) -> None:
        """Say what a metered seat's turn has taken."""
        self._began, self._paused = 0, seconds

    def resume(self) -> None:
        if self._paused is not None and self._seat not in self._metered:
            self._began += self._stopwatch.seconds() - self._paused
            self._paused = None
            self._arm()

    def stop(self) -> None:
        self._timer.cancel()
        if self._timed:
            self._stopwatch.release()

    @property
    def elapsed(self) -> float:
        """What the turn has taken so far."""
        return (self._stopwatch.seconds() if self._paused is None else self._paused) - self._began

    @property
    def run_out(self) -> bool:
        return self.elapsed + _ROUNDING >= self._allowed

    @property
    def remaining(self) -> float | None:
        """What the mover has for this move, not counting what is free; None if there is no end."""
        if self._allowed == inf:
            return None
        return max(0.0, self._allowed - max(self.elapsed, self._free if self._timed else 0))

    def times_left(self) -> list[float] | None:
        if not self._timed:
            return None
        charged = self._charged()
        return [left - charged * (seat == self._seat) for seat, left in enumerate(self._left)]

    def stop_for(self, seat: int, earns: bool) -> tuple[int, int | None]:
        """Pause while a step of ``seat`` is stored, and return its ``time`` and ``left``."""
        self.pause()
        charged = self._charged() if seat == self._seat else 0.0
        if not self._timed:
            return round(charged * 1000), None
        left = self._left[seat] - charged
        if earns:
            left = self._control.after_move(left)
        return round(charged * 1000), round(left * 1000)

    def _charged(self) -> float:
        return min(max(0.0, self.elapsed - self._free), self._left[self._seat])

    def _arm(self) -> None:
        """A later deadline costs nothing: the timer catches up with it when it fires."""
        deadline = self._began + self._allowed
        if deadline < self._wakes and self._expired:
            self._wakes = deadline
            self._timer.set(max(0.0, self._allowed - self.elapsed), self._check, _TURNS_TO_READ)

    def _check(self, turns: int) -> None:
        self._wakes = inf
        if self._paused is not None:
            return
        if not self.run_out:
            self._arm()
        elif turns:
            self._timer.set(0, self._check, turns - 1)
        elif self._expired:
            self._expired()


class Timekeeper:
    """The hub's settings for time, and the stopwatch that all its clocks share."""

    def __init__(self, reactor: IReactorTime, config: Config) -> None:
        self.reactor = reactor
        self.first_move = config.clocks.first_move
        self.claim_time = config.clocks.claim_time
        self.move_timeout = config.limits.move_timeout
        self._allowance = config.clocks.allowance
        self._stopwatch = Stopwatch(reactor)

    def new_clock(
        self,
        control: TimeControl,
        limit: float,
        expired: Callable[[], object],
        metered: Container[int],
    ) -> Clock:
        return Clock(self._stopwatch, control, self._allowance, limit, expired, metered)
