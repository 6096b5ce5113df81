"""How strong each entrant is, and how sure that is: a Bradley-Terry fit, in Elo points.

A weak normal prior keeps a perfect score finite, and makes the mean 0. The matches that two
entrants play on one opening count as one observation. How far those observations scatter, beside
what independent matches would give, widens or narrows every interval (quasi-likelihood).
"""

from collections.abc import Sequence
from math import log
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

ELO = 400 / log(10)
"""The Elo points in one unit of log odds."""
PRIOR = 600
"""The standard deviation, in Elo points, of a strength about which nothing is known."""

_PRECISION = (ELO / PRIOR) ** 2
# The scatter is estimated as though so many more observations had been of independent, even
# matches. Else a few clean sweeps, which scatter not at all, would look certain.
_ASSUMED = 4
_Floats = NDArray[np.floating[Any]]


class Observation(NamedTuple):
    """What two entrants, numbered from 0, did in their matches on one opening."""

    first: int
    second: int
    matches: int
    points: float
    """Those of the first."""


class Estimate(NamedTuple):
    strength: float
    interval: tuple[float, float]
    """It holds the true strength 95 times in 100."""
    ranks: tuple[int, int]
    """The best and the worst place, given who is stronger or weaker with that confidence."""


def fit(size: int, observations: Sequence[Observation], seats: int = 2) -> list[Estimate]:
    """Estimate ``size`` entrants. A match of more ``seats`` is observed as each two of them."""
    data = np.array(observations, dtype=float)
    first, second = data[:, 0].astype(int), data[:, 1].astype(int)
    matches, points = data[:, 2], data[:, 3]

    def information(variances: _Floats) -> _Floats:
        matrix = np.zeros((size, size))
        np.subtract.at(matrix, (first, second), variances)
        matrix += matrix.T
        np.fill_diagonal(matrix, _PRECISION - matrix.sum(axis=1))
        return matrix

    strengths = np.zeros(size)
    for _ in range(100):  # Newton's method takes about ten.
        chances = 1 / (1 + np.exp(strengths[second] - strengths[first]))
        residuals, variances = points - matches * chances, matches * chances * (1 - chances)
        slope = np.bincount(first, residuals, size) - np.bincount(second, residuals, size)
        step = np.linalg.solve(information(variances), slope - _PRECISION * strengths)
        strengths += step / max(1, np.abs(step).max() / 2)
        if np.abs(step).max() < 1e-5:
            break

    unexplained = 1 - variances * _gaps(np.linalg.inv(information(variances)))[first, second]
    assumed = _ASSUMED * matches.mean() / 4
    scatter = ((residuals**2).sum() + assumed) / ((variances * unexplained).sum() + assumed)
    # The comparisons within one match depend on each other, as in Wilcoxon's sum of ranks.
    covariance = np.linalg.inv(information(variances / (scatter * (seats + 1) / 3)))
    quantile = 1.96 + 2.4 / (unexplained.sum() + 2 * _ASSUMED)  # Nearly Student's.
    margins = quantile * np.sqrt(covariance.diagonal() - covariance.mean())
    beats = strengths[:, None] - strengths > quantile * np.sqrt(_gaps(covariance))
    columns = ELO * strengths, ELO * margins, beats.sum(axis=0), beats.sum(axis=1)
    return [
        Estimate(_tenths(it), (_tenths(it - by), _tenths(it + by)), (1 + above, size - below))
        for it, by, above, below in zip(*(each.tolist() for each in columns), strict=True)
    ]


def _gaps(covariance: _Floats) -> _Floats:
    """Return the variance of the difference between each two strengths."""
    own = covariance.diagonal()
    gaps: _Floats = np.maximum(own[:, None] + own - 2 * covariance, 0)
    return gaps


def _tenths(value: float) -> float:
    return round(value, 1) + 0.0  # The sum turns -0.0 into 0.0.
