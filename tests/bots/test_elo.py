import math
from random import Random
from statistics import NormalDist, mean, pstdev

import pytest

from gamehub.bots.elo import SPRT_BOUND, Tally

PAIRS = [(0, 0), (0, 0.5), (1, 0), (0.5, 1), (1, 1)]


def tally_of(*counts):
    tally = Tally()
    pairs = [pair for pair, count in zip(PAIRS, counts, strict=True) for _ in range(count)]
    for side in 0, 1:
        for opening, pair in enumerate(pairs):
            tally.add(opening, pair[side])
    return tally


def expected(elo):
    return 1 / (1 + 10 ** (-elo / 400))


def test_the_figures_are_those_of_the_pairs_scores():
    counts = [7, 30, 80, 45, 12]
    scores = [n / 4 for n, count in enumerate(counts) for _ in range(count)]
    score, spread = mean(scores), pstdev(scores) / math.sqrt(len(scores))
    low, elo, high = (-400 * math.log10(1 / (score + z * spread) - 1) for z in (-1.96, 0, 1.96))
    tally = tally_of(*counts)
    assert tally.pairs == counts
    assert (tally.elo, tally.error) == pytest.approx((elo, (high - low) / 2), abs=0.01)
    assert tally.los == pytest.approx(NormalDist().cdf((score - 0.5) / spread))
    # With so many pairs, the ratio is near that of two normal distributions.
    normal = ((score - expected(15)) ** 2 - (score - expected(20)) ** 2) / (2 * spread**2)
    assert tally.llr(15, 20) == pytest.approx(normal, rel=0.02)
    assert round(SPRT_BOUND, 2) == 2.94


@pytest.mark.parametrize(
    ("counts", "elo", "error", "los"),
    [
        ((0, 0, 0, 0, 0), None, None, 0.5),
        ((0, 0, 0, 0, 2), None, None, 0.977),
        ((2, 0, 0, 0, 0), None, None, 0.023),
        ((0, 0, 2, 0, 0), 0, 798.1, 0.5),
        ((0, 0, 50, 0, 0), 0, 0, 0.5),
        ((0, 0, 1, 0, 4), 381.7, 338.4, 1),
    ],
)
def test_results_at_the_edges(counts, elo, error, los):
    tally = tally_of(*counts)
    assert (tally.elo, tally.error) == pytest.approx((elo, error), abs=0.1)
    assert tally.los == pytest.approx(los, abs=0.001)


def test_a_few_like_results_decide_nothing_and_many_do():
    assert abs(tally_of(0, 0, 0, 0, 6).llr(0, 50)) < 1.5
    assert tally_of(0, 0, 0, 0, 23).llr(0, 50) > SPRT_BOUND
    assert tally_of(23, 0, 0, 0, 0).llr(0, 50) < -SPRT_BOUND
    # Each bot wins every opening from the better side. A pair adds log(2 - 2 * expected(20)).
    assert tally_of(0, 0, 49, 0, 0).llr(0, 20) > -SPRT_BOUND > tally_of(0, 0, 51, 0, 0).llr(0, 20)


def play_pair(tally, chance, elo):
    """Half of the openings are worth 0.4 of a point to one side."""
    opening, bias = tally.matches, chance.choice([0, 0.4])
    for side in -1, 1:
        tally.add(opening, float(chance.random() < expected(elo) + side * bias))


def test_the_interval_holds_the_truth_nineteen_times_in_twenty():
    chance, held = Random(1), 0
    for _ in range(1000):
        tally = Tally()
        for _ in range(100):
            play_pair(tally, chance, 30)
        held += abs(tally.elo - 30) <= tally.error
    assert 930 <= held <= 970


@pytest.mark.slow
@pytest.mark.parametrize("elo", [0, 50])
def test_the_sequential_test_is_wrong_one_time_in_twenty(elo):
    chance, wrong = Random(1), 0
    for _ in range(500):
        tally = Tally()
        while abs(llr := tally.llr(0, 50)) < SPRT_BOUND:
            play_pair(tally, chance, elo)
        wrong += (llr > 0) != (elo > 0)
    assert 12 <= wrong <= 35
