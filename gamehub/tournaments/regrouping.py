"""Whether enough entrants have come, or come back after a break, for anybody to be kept waiting."""

from collections.abc import Set
from math import inf

PATIENCE = 5
"""The waits begin at the latest so many waits after the first entrant has come back."""


class Regrouping:
    """Begins at a tournament's start and at each break. House bots have no part in it."""

    def __init__(self, began: float, cut_off: Set[int] = frozenset()) -> None:
        self.began = began
        self.cut_off = frozenset(cut_off)
        """Those who were connected when the break came."""
        self.missing = self.cut_off
        """Those of them who have not been seen since."""
        self.ends = inf
        """When the waits begin, unless more entrants come first."""
        self._in_earnest = False

    def note(self, now: float, present: Set[int], wait: float) -> None:
        if present:
            self.missing -= present
            enough = 2 * len(self.missing) <= len(self.cut_off)
            self.ends = min(self.ends, now if enough else now + PATIENCE * wait)
        elif not self._in_earnest:
            # One who has only looked in must not start everybody else's waits.
            self.missing, self.ends = self.cut_off, inf

    def confirm(self) -> None:
        """A match has been played or forfeited, so the tournament goes on even if all leave."""
        self._in_earnest = True

    def end(self, now: float) -> None:
        self.ends, self._in_earnest = min(self.ends, now), True
