"""How much of its clock a bot spends on one move."""

import math
from typing import NamedTuple

from gamehub.foundation.timecontrol import TimeControl

_MOVES_TO_COME = 40
# What is kept back for the move to reach the clock.
_SHARE = 0.7
_MARGIN = 0.05


class TimeLeft(NamedTuple):
    """The mover's clock, now."""

    seconds: float
    increment: float = 0
    per_move: bool = False
    base: float = 0
    """The seconds that the clock began with, if that is known."""

    @classmethod
    def under(cls, control: TimeControl, seconds: float) -> "TimeLeft":
        return cls(seconds, control.increment, control.per_move, control.base)

    def after(self, seconds: float) -> "TimeLeft":
        return self._replace(seconds=max(0, self.seconds - seconds))


def budget(left: TimeLeft | None) -> float:
    """Return the seconds to think. The length of a match is unknown, so some is always left."""
    if left is None:
        return math.inf
    if left.per_move:
        return max(0, _SHARE * left.seconds - _MARGIN)
    fair = left.seconds / _MOVES_TO_COME + _SHARE * left.increment
    return max(0, min(fair, left.seconds / 8 - _MARGIN))


def longest_wait(left: TimeLeft) -> float:
    """Return the seconds after which any move is better than waiting for a good one."""
    return max(0, left.seconds * (0.9 if left.per_move else 0.25) - _MARGIN)
