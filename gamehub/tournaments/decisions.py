"""What a running tournament does next: a pure function of its state, who is ready, and the time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, takewhile
from math import inf

from msgspec.structs import replace

from gamehub.store.tournament_records import (
    WITHDRAWN,
    Event,
    Format,
    Happening,
    Pairing,
    Tournament,
    Verdict,
    Withdrawal,
)
from gamehub.tournaments import formats
from gamehub.tournaments.schedule import Schedule
from gamehub.tournaments.terms import MOST_MATCHES
from gamehub.tournaments.waits import MOST_MISSED, Awaited, Waits, forfeited

MOST_ATTEMPTS = 3
"""A pairing whose match the hub breaks off so many times is ruled a draw."""

_STARTS_AT_ONCE = 20
_WORTH_SHOWING = 1.0
"""Every bot is absent for a moment between two matches, and the page need not say so."""


@dataclass(frozen=True, slots=True)
class Plan:
    """The fields up to ``note`` are stored in one transaction."""

    pairings: Sequence[Pairing] = ()
    """Those that are new, or have been decided without a match."""
    dropped: Sequence[Pairing] = ()
    withdrawals: Mapping[int, Withdrawal | None] = field(default_factory=dict)
    note: str | None = None
    """Unless this is None the tournament ends, and it says why if that is early."""
    missed: Sequence[int] = ()
    """The entrants who forfeit a match by ``pairings``."""
    starts: Sequence[Pairing] = ()
    follow_on: bool = False
    """Whether results may have opened another round, so that `following` is to be asked."""
    calls: Mapping[int, Awaited | None] = field(default_factory=dict)
    """The absent who have a match to play, each with its deadline if a wait for it is running."""
    shown: Sequence[Awaited] = ()
    """Those whom the tournament's page names as awaited."""
    due: float = inf
    """If nothing else happens, when to decide again."""

    @property
    def writes(self) -> bool:
        return bool(self.pairings or self.dropped or self.withdrawals) or self.note is not None


def decide(schedule: Schedule, waits: Waits, ready: Mapping[int, int], now: float) -> Plan:
    """Return the most urgent thing to do. Decide again once that has been done.

    ``ready`` has the number of matches that each ready entrant could begin. Nothing is changed.
    """
    tournament = schedule.tournament
    if back := [index for index in ready if tournament.entrants[index].withdrawn]:
        return Plan(withdrawals=dict.fromkeys(back))
    failed = (n for n, count in schedule.failures.items() if count >= MOST_ATTEMPTS)
    if hopeless := [schedule.pending[n] for n in failed if n in schedule.pending]:
        return Plan([_drawn(each, now + waits.wall_offset) for each in hopeless])
    if forfeits := waits.forfeits_of_the_withdrawn(schedule, now):
        return Plan(forfeits)
    idle, due = not (schedule.pending or schedule.playing), inf
    if tournament.format is Format.LADDER:
        if plan := _ladder(schedule, waits, ready, now):
            return plan
        # Whoever waits meets a rival who is further off with every second.
        unpaired = any(not tournament.entrants[index].is_house_bot for index in ready)
        due = now if unpaired and now < waits.ladder_ends else waits.ladder_ends
    elif schedule.has_new_results and (idle or tournament.format is Format.KNOCKOUT):
        return Plan(follow_on=True)
    if starts := list(schedule.startable(ready)):
        return Plan(starts=starts)
    awaited = waits.awaited(schedule)
    if overdue := [each for each in awaited if each.deadline <= now]:
        return _forfeits(tournament, waits, overdue, now)
    ahead = tournament.wait - _WORTH_SHOWING
    times = [time for each in awaited for time in (each.deadline - ahead, each.deadline)]
    shown = [each for each in awaited if each.deadline - ahead <= now]
    due = min([due, *(time for time in (*times, waits.regrouping.ends) if time > now)])
    expected = (index for index, entrant in enumerate(tournament.entrants) if entrant.expected)
    absent = [each for each in expected if waits.is_absent(each) and schedule.pending_of(each)]
    calls = dict.fromkeys(absent) | {each.player: each for each in awaited}
    return Plan(calls=calls, shown=shown, due=due)


def decide_by_day(schedule: Schedule, date: float) -> Plan:
    """Do as `decide` where nobody need be ready, so that every pairing can start at once."""
    tournament, pending = schedule.tournament, schedule.pending.values()
    out = {n: WITHDRAWN for n, entrant in enumerate(tournament.entrants) if entrant.withdrawn}
    if lost := [each for each in pending if not out.keys().isdisjoint(each.players)]:
        return Plan([forfeited(each, out, date) for each in lost])
    if hopeless := [each for each in pending if _attempts(each) >= MOST_ATTEMPTS]:
        return Plan([_drawn(each, date) for each in hopeless])
    idle = not (pending or schedule.playing)
    if schedule.has_new_results and (idle or tournament.format is Format.KNOCKOUT):
        return Plan(follow_on=True)
    return Plan(starts=list(islice(pending, _STARTS_AT_ONCE)))


def _attempts(pairing: Pairing) -> int:
    """Count the matches that a pairing has had since an organiser last ruled on it."""
    recent = takewhile(lambda each: each.kind is not Happening.RULING, reversed(pairing.events))
    return sum(each.kind is Happening.STARTED for each in recent)


def following(tournament: Tournament) -> Plan:
    """Return the next pairings, or the end. For a Swiss this is no work for the reactor."""
    pairings, note = formats.next_pairings(tournament)
    undecided = any(each.points is None for each in tournament.pairings.values())
    return Plan(pairings, note=None if pairings or undecided or tournament.running else note)


def _ladder(schedule: Schedule, waits: Waits, ready: Mapping[int, int], now: float) -> Plan | None:
    tournament = schedule.tournament
    full = tournament.last_number >= MOST_MATCHES
    if full or now >= waits.ladder_ends:
        if schedule.pending:
            return Plan(dropped=list(schedule.pending.values()))
        note = f"It ended at {MOST_MATCHES:,} matches, which is the most that one can have."
        return None if schedule.playing else Plan(note=note if full else "")
    waited = {
        index: now - waits.since(index)
        for index in ready
        if tournament.entrants[index].is_house_bot or not schedule.next_of(index)
    }
    groups = schedule.ladder.pair(tournament, waited, {*schedule.matches_of_each(), *ready})
    rounds = enumerate(groups, tournament.last_number // tournament.games + 1)
    meetings = (formats.Meeting(number, group, tournament.games) for number, group in rounds)
    return Plan(formats.numbered(tournament.last_number, meetings)) if groups else None


def _forfeits(tournament: Tournament, waits: Waits, overdue: list[Awaited], now: float) -> Plan:
    lost = {each.pairing.number: waits.forfeit(tournament, each.pairing, now) for each in overdue}
    absent = [each.player for each in overdue]
    out = {n: Withdrawal.ABSENT for n in absent if waits.missed[n] + 1 >= MOST_MISSED}
    return Plan(list(lost.values()), withdrawals=out, missed=absent)


def _drawn(pairing: Pairing, date: float) -> Pairing:
    reason = f"The hub could not play this match to its end in {MOST_ATTEMPTS} attempts."
    points = (0.5,) * len(pairing.players)
    drawn = replace(pairing, verdict=Verdict.RULED, points=points, reason=reason)
    return drawn.noting(Event(date, Happening.RULING, detail=reason))
