"""The fit against choix, and its intervals against simulated tournaments."""

from itertools import combinations
from random import Random

import choix
import pytest
from msgspec.structs import replace

from gamehub.tournaments import overview, results
from gamehub.tournaments.strength import ELO, PRIOR, Observation, fit
from tests.tournaments.fields import at_random, by_seed, field, play_out


def chance_of(lead):
    return 1 / (1 + 10 ** (-lead / 400))


def independent(chance, lead):
    return sum(chance.random() < chance_of(lead) for _ in range(2))


def with_draws(chance, lead):
    return sum(chance.random() < chance_of(lead) for _ in range(4)) / 2


def decided_by_the_opening(chance, lead):
    """Half of the openings are won by whoever has one side."""
    if chance.random() < 2 * min(chance_of(lead), chance_of(-lead)) * 0.75:
        return 1
    drawn = 2 * min(chance_of(lead), chance_of(-lead)) * 0.75
    return 2 * (chance.random() < (chance_of(lead) - drawn / 2) / (1 - drawn))


def won_twice_or_never(chance, lead):
    return 2 * (chance.random() < chance_of(lead))


def simulate(chance, size, openings, pair_of_matches):
    truth = [chance.gauss(0, 200) for _ in range(size)]
    truth = [each - sum(truth) / size for each in truth]
    return truth, [
        Observation(a, b, 2, pair_of_matches(chance, truth[a] - truth[b]))
        for a, b in combinations(range(size), 2)
        for _ in range(openings)
    ]


@pytest.mark.parametrize("seed", range(5))
def test_it_agrees_with_choix(seed):
    _, observed = simulate(Random(seed), 12, 2, independent)
    wins = [(a, b) if n < won else (b, a) for a, b, _, won in observed for n in range(2)]
    theirs = choix.opt_pairwise(12, wins, alpha=(ELO / PRIOR) ** 2 / 2) * ELO
    assert [each.strength for each in fit(12, observed)] == pytest.approx(theirs, abs=0.2)


@pytest.mark.parametrize(("size", "openings"), [(4, 10), (10, 2), (30, 1), (30, 5)])
@pytest.mark.parametrize(
    "pair_of_matches", [independent, with_draws, decided_by_the_opening, won_twice_or_never]
)
def test_nineteen_intervals_in_twenty_hold_the_truth(size, openings, pair_of_matches):
    chance, held, ranked = Random(size), [], []
    for _ in range(1500 // size):
        truth, observed = simulate(chance, size, openings, pair_of_matches)
        for true, (_, (low, high), (best, worst)) in zip(truth, fit(size, observed), strict=True):
            held.append(low <= true <= high)
            ranked.append(best <= 1 + sum(other > true for other in truth) <= worst)
    print(f"{sum(held) / len(held):.1%} held, {sum(ranked) / len(ranked):.1%} ranked")
    assert 0.92 <= sum(held) / len(held) <= 0.98
    assert sum(ranked) / len(ranked) >= 0.95


def test_a_perfect_score_is_finite_and_first_and_the_mean_is_nought():
    tournament = field("round-robin", 4, games=20)
    play_out(tournament, by_seed)
    estimates = [results.strengths(tournament)[index] for index in range(4)]
    strengths = [each.strength for each in estimates]
    assert strengths == sorted(strengths, reverse=True)
    assert (sum(strengths), strengths[0] < 2000) == (pytest.approx(0, abs=0.2), True)
    assert [each.ranks for each in estimates] == [(1, 1), (2, 2), (3, 3), (4, 4)]
    assert overview.of(tournament, 0).too_close is None


def test_the_order_of_play_changes_nothing():
    tournament = field("round-robin", 6)
    play_out(tournament, at_random(Random(1)))
    backwards = replace(tournament, pairings=dict(reversed(tournament.pairings.items())))
    before = results.strengths(tournament)
    results._fit.cache_clear()
    assert results.strengths(backwards) == before
    assert overview.of(tournament, 0).too_close.startswith("The top places cannot be told apart")


def test_groups_that_have_never_met_cannot_be_told_apart():
    estimates = fit(4, [Observation(0, 1, 50, 30), Observation(2, 3, 50, 25)])
    assert all(each.interval[1] - each.interval[0] > 1000 for each in estimates)
    assert [each.ranks for each in estimates] == [(1, 4)] * 4
