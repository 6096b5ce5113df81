"""A tournament on paper, whose entrants come and go at random, is driven by `decide` alone."""

from copy import deepcopy
from random import Random

import pytest
from msgspec.structs import replace

from gamehub.store.records import Status
from gamehub.store.tournament_records import Verdict
from gamehub.tournaments.decisions import decide, following
from gamehub.tournaments.schedule import Schedule
from gamehub.tournaments.waits import Waits
from tests.tournaments.fields import DRAW, LOSS, WIN, field

WAIT = 5


def carry_out(plan, schedule, waits):
    entrants = schedule.tournament.entrants
    for pairing in plan.pairings:
        schedule.put(pairing)
    for index, why in plan.withdrawals.items():
        entrants[index] = entrants[index]._replace(withdrawn=why)
    waits.missed.update(plan.missed)
    for pairing in plan.starts:
        schedule.put(replace(pairing, match_status=Status.PLAYING))


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.parametrize("format", ["round-robin", "swiss", "knockout"])
def test_it_ends_and_nobody_who_is_ready_forfeits(format, seed):
    chance = Random(seed)
    size = chance.randint(4, 7)
    rounds = {"rounds": 3} if format == "swiss" else {}
    schedule, waits = Schedule(field(format, size, games=1, wait=WAIT, **rounds)), Waits(0)
    punctuality = [chance.choice([0, 0.1, 0.9, 1]) for _ in range(size)]
    for now in range(2000):
        if now == 200:
            waits.regrouping.end(now)  # The organiser resumes.
        elif now < 100 and chance.random() < 0.05:
            waits.interrupt(now)
        for pairing in list(schedule.playing.values()):
            held = replace(pairing, match_status=Status.HELD)
            won = replace(pairing, match_status=Status.FINISHED, points=chance.choice([WIN, LOSS]))
            schedule.put(chance.choice([pairing, held, won, replace(won, points=DRAW)]))
        playing = schedule.matches_of_each()
        ready = {n: 1 for n in range(size) if n not in playing and chance.random() < punctuality[n]}
        waits.note(now, schedule.tournament, {*ready, *playing}, ready.keys(), playing.keys())

        before = deepcopy(schedule.tournament)
        plan = decide(schedule, waits, ready, now)
        assert (plan, schedule.tournament) == (decide(schedule, waits, ready, now), before)
        assert plan.due > now
        starters = [player for pairing in plan.starts for player in pairing.players]
        assert len(starters) == len(set(starters))
        assert set(starters) <= ready.keys()
        for pairing in plan.pairings:
            assert (pairing.number in schedule.pending, pairing.verdict) == (True, Verdict.FORFEIT)
            scores = zip(pairing.players, pairing.points, strict=True)
            assert all(points == 1 for player, points in scores if player in ready)
        assert ready.keys().isdisjoint({*plan.missed, *plan.calls})
        assert waits.running or not plan.missed

        if plan.follow_on:
            plan, schedule.has_new_results = following(schedule.tournament), False
        if plan.note is not None:
            break
        carry_out(plan, schedule, waits)
    assert plan.note is not None
    assert all(each.points is not None for each in schedule.tournament.pairings.values())
