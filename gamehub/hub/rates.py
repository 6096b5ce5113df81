"""Limits on how often something may happen. None needs a timer."""

from collections import OrderedDict
from collections.abc import Hashable

from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger


class Bucket:
    """A token bucket: ``burst`` at once, and ``rate`` a second after that."""

    __slots__ = ("_burst", "_rate", "_then", "_tokens")

    def __init__(self, rate: float, burst: int, now: float) -> None:
        self._rate = rate
        self._burst = burst
        self._tokens = float(burst)
        self._then = now

    def wait(self, now: float) -> float:
        """Return the seconds until there is a token: 0 if there is one now."""
        earned = max(0.0, now - self._then) * self._rate
        self._tokens = min(self._burst, self._tokens + earned)
        self._then = now
        # The margin is for rounding: whoever waits as long as told must then find a token.
        return 0.0 if self._tokens > 0.999 else (1 - self._tokens) / self._rate

    def spend(self, now: float) -> float:
        """Spend a token, on credit if need be. Return the seconds until it has been earned."""
        delay = self.wait(now)
        self._tokens -= 1
        return delay

    def take(self, now: float) -> bool:
        """Spend a token if there is one."""
        if self.wait(now):
            return False
        self._tokens -= 1
        return True


class Attempts:
    """At most ``limit`` attempts in any ``period`` seconds, for each key."""

    def __init__(self, limit: int, period: float) -> None:
        self._limit = limit
        self._period = period
        self._times: OrderedDict[Hashable, list[float]] = OrderedDict()

    def take(self, key: Hashable, now: float) -> bool:
        """Count an attempt, unless it is one too many."""
        expired = now - self._period
        while self._times and next(iter(self._times.values()))[-1] <= expired:
            self._times.popitem(last=False)
        recent = [time for time in self._times.get(key, ()) if time > expired]
        if len(recent) >= self._limit:
            return False
        self._times[key] = [*recent, now]
        self._times.move_to_end(key)
        return True

    def refund(self, key: Hashable) -> None:
        """Forget the latest attempt, which turned out to be harmless."""
        if key in self._times:
            self._times[key].pop()
            if not self._times[key]:
                del self._times[key]


class SparingLog:
    """For lines that any stranger can cause: 20 at once, and then one a second."""

    def __init__(self, clock: IReactorTime, log: Logger) -> None:
        self._clock = clock
        self._log = log
        self._allowance = Bucket(1, 20, clock.seconds())
        self._omitted = 0

    def info(self, template: str, **fields: object) -> None:
        if not self._allowance.take(self._clock.seconds()):
            self._omitted += 1
            return
        if self._omitted:
            template += " (after {omitted} such lines that were left out)"
        self._log.info(template, omitted=self._omitted, **fields)
        self._omitted = 0
