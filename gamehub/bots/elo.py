"""What results between two bots say about the difference in strength.

The two matches of an opening are not independent: one that favours a side gives each bot a win.
So the unit of chance is the pair, which has five possible scores (the pentanomial model).
"""

import math
from collections.abc import Sequence
from statistics import NormalDist

_CONFIDENCE = 0.95
_PAIR_SCORES = (0, 0.25, 0.5, 0.75, 1)
_FEW_PAIRS = 10
_ELO = 400 / math.log(10)

SPRT_BOUND = math.log(_CONFIDENCE / (1 - _CONFIDENCE))
"""A log-likelihood ratio beyond this, either way, is wrong one time in twenty."""


def _elo(score: float) -> float:
    return _ELO * math.log(score / (1 - score))


def _squares(counts: Sequence[int], matches: int, score: float) -> float:
    """Sum the squared deviations of groups of ``matches``, which are counted by half points."""
    return sum(n * (halves / 2 - matches * score) ** 2 for halves, n in enumerate(counts))


class Tally:
    """The first bot's results."""

    def __init__(self) -> None:
        self.wins = self.draws = self.losses = 0
        self.pairs = [0] * len(_PAIR_SCORES)
        """How many pairs gave it 0, 0.5, 1, 1.5 and 2 points."""
        self.unpaired: dict[int, float] = {}
        """The points of each opening that has been played from one side only."""

    def add(self, opening: int, points: float) -> None:
        self.wins += points == 1
        self.draws += points == 0.5
        self.losses += points == 0
        if opening in self.unpaired:
            self.pairs[round(2 * (self.unpaired.pop(opening) + points))] += 1
        else:
            self.unpaired[opening] = points

    @property
    def matches(self) -> int:
        return self.wins + self.draws + self.losses

    @property
    def score(self) -> float:
        return (self.wins + self.draws / 2) / self.matches if self.matches else 0.5

    @property
    def _standard_error(self) -> float:
        squares = _squares(self.pairs, 2, self.score)
        squares += sum((points - self.score) ** 2 for points in self.unpaired.values())
        if not squares and sum(self.pairs) < _FEW_PAIRS:  # They may well be alike by chance.
            squares = _squares((self.losses, self.draws, self.wins), 1, self.score)
        return math.sqrt(squares) / max(1, self.matches)

    @property
    def elo(self) -> float | None:
        """None if one side has every point, for then no finite difference fits best."""
        return _elo(self.score) if self.matches and 0 < self.score < 1 else None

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
        spread = self._standard_error or 0.5 / math.sqrt(max(1, self.matches))
        return NormalDist().cdf((self.score - 0.5) / spread)

    def llr(self, low: float, high: float) -> float:
        """Return the pairs' log-likelihood ratio of a lead of ``high`` Elo to ``low``."""
        return self._log_likelihood(high) - self._log_likelihood(low)

    def _log_likelihood(self, elo: float) -> float:
        """That of the likeliest chances of a pair's scores that fit ``elo``, less a constant.

        The usual approximation divides by the variance, and so decides at once on a few like
        results. Here the chances are count / (1 + multiplier * gap), for a Lagrange multiplier.
        """
        expected = 1 / (1 + math.exp(-elo / _ELO))
        terms = [
            (n + 1e-3, each - expected) for n, each in zip(self.pairs, _PAIR_SCORES, strict=True)
        ]
        low, high = -1 / (1 - expected), 1 / expected
        for _ in range(45):
            middle = (low + high) / 2
            if sum(count * gap / (1 + middle * gap) for count, gap in terms) > 0:
                low = middle
            else:
                high = middle
        return -sum(count * math.log1p(middle * gap) for count, gap in terms)
