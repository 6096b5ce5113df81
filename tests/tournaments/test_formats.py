from collections import Counter
from itertools import combinations
from random import Random

import pytest
from msgspec.structs import replace

from gamehub.foundation.names import Identity, Kind
from gamehub.store.tournament_records import Entrant, Pairing, Verdict, Withdrawal
from gamehub.tournaments import berger, knockout
from gamehub.tournaments.formats import late_pairings, next_pairings
from gamehub.tournaments.ladder import Ladder
from gamehub.tournaments.standings import standings
from tests.tournaments.fields import DRAW, WIN, at_random, by_seed, field, play_out, play_round


def test_bergers_table_for_six():
    rounds = [" ".join(f"{a + 1}-{b + 1}" for a, b in pairs) for pairs in berger.table(6)]
    assert "; ".join(rounds) == "1-6 2-5 3-4; 6-4 5-3 1-2; 2-6 3-1 4-5; 6-5 1-4 2-3; 3-6 4-2 5-1"


@pytest.mark.parametrize("size", [2, 3, 4, 5, 9, 10, 31])
def test_everybody_meets_everybody_once_and_seats_are_even(size):
    rounds = berger.table(size)
    pairs = [pair for pairs in rounds for pair in pairs]
    assert sorted(map(sorted, pairs)) == [list(two) for two in combinations(range(size), 2)]
    assert all(len({each for two in pairs for each in two}) == size // 2 * 2 for pairs in rounds)
    firsts = Counter(first for first, _ in pairs)
    assert all(abs(2 * firsts[each] - (size - 1)) <= 1 for each in range(size))


def test_the_matches_of_a_pairing_swap_seats_in_one_round():
    pairings = next_pairings(field("round-robin", 2, games=3)).pairings
    assert [(each.number, each.round, each.players) for each in pairings] == [
        (1, 1, (0, 1)),
        (2, 1, (1, 0)),
        (3, 1, (0, 1)),
    ]


def test_a_late_entrant_meets_everybody():
    tournament = field("round-robin", 3, games=1)
    play_out(tournament, by_seed)
    late = [(each.number, each.round, each.players) for each in late_pairings(tournament, 3, 3, 3)]
    assert late == [(4, 4, (3, 0)), (5, 5, (1, 3)), (6, 6, (3, 2))]


def can_be_paired(players, met, may_rest):
    """Try every way."""
    if len(players) % 2:
        return any(can_be_paired(players - {each}, met, ()) for each in may_rest)
    if not players:
        return True
    first = min(players)
    others = [each for each in players - {first} if frozenset((first, each)) not in met]
    return any(can_be_paired(players - {first, each}, met, ()) for each in others)


def check_swiss(tournament):
    """Return who has met, and the byes."""
    size, pairings = len(tournament.entrants), tournament.pairings.values()
    matches = [each.players for each in pairings if each.verdict is not Verdict.BYE]
    met = Counter(map(frozenset, matches))
    assert set(met.values()) == {tournament.games}
    byes = Counter(each.players[0] for each in pairings if each.verdict is Verdict.BYE)
    assert max(byes.values(), default=0) <= 1
    for number in range(1, tournament.last_round + 1):
        assert len({p for each in pairings if each.round == number for p in each.players}) == size
    balance = Counter(first for first, _ in matches)
    balance.subtract(second for _, second in matches)
    # The last rounds of a small field leave no choice of opponents.
    most = 2 if tournament.last_round <= size - 3 else 3
    assert max(map(abs, balance.values())) <= most * (tournament.games % 2)
    return met, byes


@pytest.mark.parametrize("size", range(3, 9))
def test_a_small_swiss_ends_early_only_if_no_pairing_exists(size):
    for seed in range(40):
        tournament = field("swiss", size, games=1 + seed % 2, rounds=size - 1 + size % 2)
        note = play_out(tournament, at_random(Random(seed)))
        met, byes = check_swiss(tournament)
        assert bool(note) == (tournament.last_round < tournament.rounds)
        if note:
            assert note == (
                f"It ended after round {tournament.last_round} of {tournament.rounds}: "
                "any further round would repeat a pairing or a bye."
            )
            everybody = set(range(size))
            assert not can_be_paired(everybody, met, everybody - set(byes))


def test_a_large_swiss_pairs_equals():
    tournament = field("swiss", 301, games=1, rounds=7)
    for _ in range(7):
        points = {row.index: row.points for row in standings(tournament)}
        pairs = [each.players for each in play_round(tournament, at_random(Random(1))).pairings]
        gaps = [abs(points[two[0]] - points[two[-1]]) for two in pairs]
        assert sum(gap > 0 for gap in gaps) <= len(set(points.values())) + 4
        assert max(gaps) <= 1.5
    check_swiss(tournament)


def test_the_first_swiss_round_sets_the_upper_half_against_the_lower():
    pairings = next_pairings(field("swiss", 7, games=2, rounds=3)).pairings
    assert [each.players for each in pairings[::2]] == [(0, 3), (4, 1), (2, 5), (6,)]
    assert pairings[-1].points == (2,)


def test_a_swiss_leaves_out_the_withdrawn():
    tournament = field("swiss", 3, games=1, rounds=3)
    tournament.entrants[0] = tournament.entrants[0]._replace(withdrawn=Withdrawal.LEFT)
    assert [each.players for each in play_round(tournament, by_seed).pairings] == [(1, 2)]
    tournament.entrants[1] = tournament.entrants[1]._replace(withdrawn=Withdrawal.LEFT)
    assert next_pairings(tournament).note.endswith("1 of 3: fewer than two entrants were left.")


def test_the_best_seeds_have_the_byes_and_meet_last():
    assert knockout.seeding(6) == [0, None, 3, 4, 1, None, 2, 5]
    tournament = field("knockout", 6, games=1)
    play_out(tournament, by_seed)
    assert [(each.round, (*sorted(each.players),)) for each in tournament.pairings.values()] == [
        (1, (3, 4)),
        (1, (2, 5)),
        (2, (0, 3)),
        (2, (1, 2)),
        (3, (0, 1)),
    ]
    assert [row.rank for row in standings(tournament)] == [1, 2, 3, 3, 5, 5]


def test_a_level_tie_goes_to_a_play_off_and_then_to_the_better_seed():
    tournament = field("knockout", 2, games=2)
    play_out(tournament, lambda players: WIN)
    assert [each.players for each in tournament.pairings.values()] == [(0, 1), (1, 0)] * 2
    assert [(row.index, row.rank) for row in standings(tournament)] == [(0, 1), (1, 2)]
    tournament.pairings[3] = replace(tournament.pairings[3], points=DRAW)
    assert [row.index for row in standings(tournament)] == [1, 0]


def test_two_who_are_both_absent_are_both_out():
    tournament = field("knockout", 4, games=1)
    play_out(tournament, lambda players: (0, 0) if 0 in players else by_seed(players))
    assert len(tournament.pairings) == 2
    assert [(row.index, row.rank) for row in standings(tournament)][:2] == [(1, 1), (0, 2)]


def ladder_with(*ratings):
    ladder = Ladder()
    ladder.ratings.update(enumerate(ratings))
    return ladder


def test_a_ladder_waits_a_little_for_a_near_rival():
    tournament, ladder = field("ladder", 5), ladder_with(1900, 1800, 1700, 1200, 1100)
    assert ladder.pair(tournament, {0: 1, 4: 0, 1: 0}, {2, 3}) == [(0, 1)]
    assert ladder.pair(tournament, {0: 0, 4: 0}, {1, 2, 3}) == []
    assert ladder.pair(tournament, {0: 2, 4: 0}, {1, 2, 3}) == [(0, 4)]
    assert ladder.pair(tournament, {0: 0, 4: 0}, set()) == [(0, 4)]


def test_a_ladder_repeats_a_pairing_only_for_want_of_others():
    ladder = Ladder([Pairing(1, 1, (0, 1))])
    assert ladder.pair(field("ladder", 3), {0: 9, 1: 9}, set()) == []
    assert ladder.pair(field("ladder", 3), {0: 9, 1: 8, 2: 0}, set()) == [(2, 0)]
    assert ladder.pair(field("ladder", 3), {0: 120, 1: 9}, set()) == [(1, 0)]
    assert ladder.pair(field("ladder", 2), {0: 0, 1: 0}, set()) == [(1, 0)]


def test_house_bots_in_a_ladder_do_not_play_each_other():
    tournament = field("ladder", 1)
    tournament.entrants += [Entrant(Identity.of(Kind.BOT, name)) for name in "AB"]
    assert Ladder().pair(tournament, {1: 9, 2: 9}, set()) == []
    assert Ladder().pair(tournament, {0: 0, 1: 9, 2: 8}, set()) == [(0, 1)]


def test_a_ladder_rates_four_by_their_places_and_no_forfeit():
    ladder = Ladder([Pairing(1, 1, (0, 1, 2, 3), ranks=(0, 1, 1, 3))])
    ladder.rate(Pairing(2, 1, (0, 1), verdict=Verdict.FORFEIT, points=(0, 1)))
    assert [round(ladder.ratings[each]) for each in range(4)] == [1516, 1500, 1500, 1484]
    tournament = field("ladder", 5, seats=4)
    assert ladder.pair(tournament, dict.fromkeys(range(4), 1), set()) == []
    (group,) = ladder.pair(tournament, dict.fromkeys(range(5), 1), set())
    assert len(set(group)) == 4
    assert 4 in group
