"""Limits on how often something may happen. None needs a timer."""

from collections import OrderedDict
from collections.abc import Hashable, Iterator

from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger

from gamehub.hub.admission import origin
from gamehub.hub.players import Player

# A whole class may sit behind one address.
_PLAYERS_AT_AN_ADDRESS = 10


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

    def spend(self, now: float, cost: float = 1) -> float:
        """Spend tokens, on credit if need be. Return the seconds until the first is earned."""
        delay = self.wait(now)
        self._tokens -= cost
        return delay

    def holds(self, tokens: float, now: float) -> bool:
        self.wait(now)
        return self._tokens >= tokens

    def take(self, now: float) -> bool:
        """Spend a token if there is one."""
        if self.wait(now):
            return False
        self._tokens -= 1
        return True


class Allowances:
    """A `Bucket` for each key. One that has filled up again is forgotten."""

    def __init__(self, rate: float, burst: int) -> None:
        self._rate = rate
        self._burst = burst
        self._buckets: OrderedDict[Hashable, Bucket] = OrderedDict()

    def __len__(self) -> int:
        return len(self._buckets)

    def wait(self, key: Hashable, now: float) -> float:
        return self._buckets[key].wait(now) if key in self._buckets else 0.0

    def spend(self, key: Hashable, now: float, cost: float = 1) -> float:
        buckets = self._buckets
        while buckets and next(iter(buckets.values())).holds(self._burst, now):
            buckets.popitem(last=False)
        bucket = buckets[key] = buckets.get(key) or Bucket(self._rate, self._burst, now)
        buckets.move_to_end(key)
        return bucket.spend(now, cost)

    def take(self, key: Hashable, now: float) -> bool:
        if self.wait(key, now):
            return False
        self.spend(key, now)
        return True


class PlayerAllowances:
    """An allowance that neither reconnecting nor a new name fills up again.

    It is counted for the player, for its identity and, more generously, for its address.
    """

    def __init__(self, rate: float, burst: int) -> None:
        self._own = Allowances(rate, burst)
        self._shared = Allowances(rate * _PLAYERS_AT_AN_ADDRESS, burst * _PLAYERS_AT_AN_ADDRESS)

    def _keys(self, player: Player) -> Iterator[tuple[Allowances, Hashable]]:
        yield self._own, player.id
        yield self._own, player.identity.owner
        if source := origin(player.address):
            yield self._shared, source

    def wait(self, player: Player, now: float) -> float:
        return max(each.wait(key, now) for each, key in self._keys(player))

    def spend(self, player: Player, now: float, cost: float = 1) -> float:
        return max(each.spend(key, now, cost) for each, key in self._keys(player))

    def take(self, player: Player, now: float) -> bool:
        if self.wait(player, now):
            return False
        self.spend(player, now)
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
