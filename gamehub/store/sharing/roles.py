"""The roles that this hub asks for, and those that it has, as the reactor sees them."""

from collections.abc import Callable
from dataclasses import dataclass

from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger

from gamehub.foundation.timing import Timer
from gamehub.store.sharing.heartbeat import GRACE, SILENCE, Bid, Report

_log = Logger()
# A role outlasts a restart of the database. After this long, we may be the one who is cut off.
_PATIENCE = 30.0
# The server cannot free our locks sooner than SILENCE after a poll has begun.
_CERTAINTY = SILENCE - 1
_UNFIT_TIME = 5.0


@dataclass(slots=True)
class Candidacy:
    elected: Callable[[bool], None]
    fit: Callable[[], bool]
    essential: bool
    held: bool = False
    unfit_since: float | None = None

    def offers(self, now: float) -> bool:
        """Tell whether to unlock the role now. An unfit holder does so at intervals."""
        if not self.held or self.fit():
            self.unfit_since = None
            return False
        if self.unfit_since is None:
            self.unfit_since = now
        return (now - self.unfit_since) % (_UNFIT_TIME + GRACE) >= _UNFIT_TIME


class Roles:
    def __init__(self, clock: IReactorTime, essential_lost: Callable[[], None]) -> None:
        self.candidacies: dict[str, Candidacy] = {}
        self._clock = clock
        self._essential_lost = essential_lost
        self._locked: frozenset[str] = frozenset()
        self._certain_until = 0.0
        # A timer, because a poll over a stalled link may never return.
        self._expiry = Timer(clock)

    def holds(self, role: str) -> bool:
        certain = role in self._locked and self._clock.seconds() < self._certain_until
        return certain and role in self.candidacies and self.candidacies[role].held

    def bid(self) -> Bid:
        now, roles = self._clock.seconds(), self.candidacies.items()
        return Bid(
            wanted=frozenset(self.candidacies),
            essential=frozenset(role for role, each in roles if each.essential),
            unfit=frozenset(role for role, each in roles if not each.fit()),
            offered=frozenset(role for role, each in roles if each.offers(now)),
        )

    def confirm(self, report: Report, began: float) -> None:
        """Act on the report of a poll that ``began`` then."""
        self._locked, self._certain_until = report.locked, began + _CERTAINTY
        if self._clock.seconds() < self._certain_until:
            self._expiry.set(_PATIENCE, self._assign, frozenset())
            self._assign(report.roles)

    def doubt(self) -> None:
        self._locked = frozenset()

    def stop(self) -> None:
        self.doubt()
        self._expiry.cancel()

    def _assign(self, roles: frozenset[str]) -> None:
        for role, each in sorted(self.candidacies.items(), key=lambda pair: not pair[1].essential):
            # One that has been told may have withdrawn another.
            if each.held != (role in roles) and self.candidacies.get(role) is each:
                each.held = not each.held
                if each.essential and not each.held:
                    self._essential_lost()
                with _log.failuresHandled("in the role {role}", role=role):
                    each.elected(each.held)
