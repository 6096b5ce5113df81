"""What the pairings say of each entrant: which results count, how it lost, and its strength."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import combinations
from math import inf
from typing import TYPE_CHECKING

from msgspec.structs import replace

from gamehub.store.records import Departure
from gamehub.store.tournament_records import (
    DEPARTURES,
    Happening,
    Pairing,
    Tournament,
    Verdict,
    points_for,
    ranks_for,
)

if TYPE_CHECKING:
    from gamehub.tournaments.strength import Estimate


def counted(tournament: Tournament, pairings: Iterable[Pairing]) -> Iterable[Pairing]:
    """Return the pairings with the points of the disqualified given to their opponents."""
    out = tournament.disqualified

    def count(pairing: Pairing) -> Pairing:
        if pairing.points is None or out.isdisjoint(pairing.players):
            return pairing
        seats = zip(pairing.players, pairing.ranks or ranks_for(pairing.points), strict=True)
        ranks = ranks_for([-inf if player in out else -rank for player, rank in seats])
        points = (0,) * len(ranks) if out.issuperset(pairing.players) else points_for(ranks)
        # A bye has no opponent, and an opponent who was absent gains nothing.
        if pairing.verdict in (Verdict.BYE, Verdict.FORFEIT):
            return replace(pairing, points=tuple(map(min, points, pairing.points)))
        if points == pairing.points:
            return pairing
        reason = "disqualified"
        return replace(pairing, verdict=Verdict.RULED, points=points, ranks=(), reason=reason)

    return map(count, pairings) if out else pairings


def absentees(tournament: Tournament) -> set[int]:
    """Return those who have never played, unless they came and have missed no match."""
    came, missed, played = set(tournament.roll.came), set[int](), set[int]()
    for pairing in tournament.pairings.values():
        if pairing.verdict is None:
            played.update(pairing.players if pairing.match else ())
        elif pairing.verdict is not Verdict.BYE:
            for player, points in zip(pairing.players, pairing.points or (), strict=True):
                if pairing.verdict is Verdict.RULED:
                    played.update([player] if points or pairing.match else ())
                elif not points:
                    missed.add(player)
                elif not pairing.events:
                    came.add(player)  # Stored before there was a roll.
    return set(range(len(tournament.entrants))) - played - (came - missed)


def departures(pairing: Pairing) -> Iterator[tuple[int, Happening]]:
    """Yield who lost the pairing's match on time or by being cut off, and which."""
    kinds, players = DEPARTURES.values(), pairing.players
    for event in pairing.events:
        own = event.match == pairing.match and event.kind in kinds
        # Where a match goes on without those who leave, the last to go may yet have won it.
        if own and event.player is not None and pairing.ranks[players.index(event.player)]:
            yield event.player, event.kind
    # A match that was stored without its incidents tells only how the last to go went.
    if not pairing.events and pairing.reason in DEPARTURES:
        seat = pairing.ranks.index(min(filter(None, pairing.ranks)))
        yield players[seat], DEPARTURES[Departure(pairing.reason)]


def strengths(tournament: Tournament) -> dict[int, Estimate]:
    """Estimate those who have played. Forfeits, rulings and the disqualified have no part in it."""
    out, totals = tournament.disqualified, defaultdict[tuple[int, int, int], list[float]](list)
    for pairing in tournament.pairings.values():
        if pairing.ranks:
            opening = pairing.opening if tournament.openings else 0
            seats = sorted(zip(pairing.players, pairing.ranks, strict=True))
            for (first, rank), (second, other) in combinations(seats, 2):
                if first not in out and second not in out:
                    totals[first, second, opening].append(0.5 if rank == other else rank < other)
    if not totals:
        return {}
    scores = sorted((*key[:2], len(each), sum(each)) for key, each in totals.items())
    return _fit(tuple(scores), tournament.seats)


@lru_cache(2)  # A page asks every second, and mostly finds no new result.
def _fit(scores: tuple[tuple[int, int, int, float], ...], seats: int) -> dict[int, Estimate]:
    from gamehub.tournaments import strength  # Most hubs never need NumPy in memory.

    players = sorted({player for each in scores for player in each[:2]})
    number = {player: place for place, player in enumerate(players)}
    observed = [strength.Observation(number[a], number[b], n, won) for a, b, n, won in scores]
    return dict(zip(players, strength.fit(len(players), observed, seats), strict=True))
