"""What wins, draws and losses say about the difference in strength."""

import math
from statistics import NormalDist
from typing import NamedTuple

_CONFIDENCE = 0.95
_POINTS = (1, 0.5, 0)
_ELO = 400 / math.log(10)

SPRT_BOUND = math.log(_CONFIDENCE / (1 - _CONFIDENCE))
"""A log-likelihood ratio beyond this, either way, is wrong one time in twenty."""


def _elo(score: float) -> float:
    return _ELO * math.log(score / (1 - score))


class Tally(NamedTuple):
    wins: int = 0
    draws: int = 0
    losses: int = 0

    def plus(self, points: float) -> "Tally":
        return Tally(*(count + (points == each) for count, each in zip(self, _POINTS, strict=True)))

    @property
    def score(self) -> float:
        return (self.wins + self.draws / 2) / sum(self) if any(self) else 0.5

    @property
    def _standard_error(self) -> float:
        squares = (n * (each - self.score) ** 2 for n, each in zip(self, _POINTS, strict=True))
        return math.sqrt(sum(squares)) / max(1, sum(self))

    @property
    def elo(self) -> float | None:
        """None if one side has every point, for then no finite difference fits best."""
        return _elo(self.score) if any(self) and 0 < self.score < 1 else None

    @property
    def error(self) -> float | None:
        """Half the width of the 95% interval about `elo`."""
        if self.elo is None:
            return None
        score, margin = self.score, NormalDist().inv_cdf((1 + _CONFIDENCE) / 2)
        margin *= self._standard_error
        if margin >= min(score, 1 - score):  # An end would be infinite, so go by the slope.
            return _ELO * margin / (score * (1 - score))
        return (_elo(score + margin) - _elo(score - margin)) / 2

    @property
    def los(self) -> float:
        """The likelihood of superiority."""
        # Results that are all alike show no spread: take that of coins.
        spread = self._standard_error or 0.5 / math.sqrt(max(1, sum(self)))
        return NormalDist().cdf((self.score - 0.5) / spread)

    def llr(self, low: float, high: float) -> float:
        """Return the log-likelihood ratio of a lead of ``high`` Elo to one of ``low``."""
        return self._log_likelihood(high) - self._log_likelihood(low)

    def _log_likelihood(self, elo: float) -> float:
        """That of the likeliest chances of win, draw and loss that fit ``elo``, less a constant.

        The usual approximation divides by the variance, and so decides at once on a few like
        results. Here the chances are count / (1 + multiplier * gap), for a Lagrange multiplier.
        """
        expected = 1 / (1 + math.exp(-elo / _ELO))
        terms = [(n + 1e-3, each - expected) for n, each in zip(self, _POINTS, strict=True)]
        low, high = -1 / (1 - expected), 1 / expected
        for _ in range(45):
            middle = (low + high) / 2
            if sum(count * gap / (1 + middle * gap) for count, gap in terms) > 0:
                low = middle
            else:
                high = middle
        return -sum(count * math.log1p(middle * gap) for count, gap in terms)
