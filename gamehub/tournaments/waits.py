"""Who keeps whom waiting, and the forfeits that follow. The caller tells the time."""

from collections import Counter
from collections.abc import Iterable, Set
from enum import Enum, auto
from math import inf
from typing import NamedTuple

from msgspec.structs import replace

from gamehub.store.tournament_records import Format, Pairing, Verdict, points_for
from gamehub.tournaments.schedule import Schedule

MOST_MISSED = 3
"""Whoever forfeits so many matches in a row is withdrawn."""


class Presence(Enum):
    READY = auto()
    PLAYING = auto()
    ABSENT = auto()


class Awaited(NamedTuple):
    player: int
    pairing: Pairing
    opponent: int | None
    """Who waits for it; None if nobody has come at all."""
    deadline: float


class Waits:
    def __init__(self, now: float) -> None:
        self.missed: Counter[int] = Counter()
        self.ladder_ends = inf
        """When a ladder starts no more matches."""
        self._presence: dict[int, Presence] = {}
        self._since: dict[int, float] = {}
        self._progress = now

    def restart(self, now: float, players: Iterable[int]) -> None:
        """Start these players' waits afresh, and the wait for anybody at all."""
        self._since.update(dict.fromkeys(players, now))
        self._progress = now

    def note(self, now: float, entrants: int, ready: Set[int], playing: Set[int]) -> None:
        for player in range(entrants):
            here = Presence.PLAYING if player in playing else Presence.ABSENT
            here = Presence.READY if player in ready else here
            if self._presence.get(player) is not here:
                self._presence[player], self._since[player] = here, now
        if playing:
            self._progress = now

    def since(self, player: int) -> float:
        return self._since[player]

    def awaited(self, schedule: Schedule) -> list[Awaited]:
        """Return one entry for each absent entrant who is on its way to a forfeit."""
        tournament, found = schedule.tournament, []
        ready = {each for each, here in self._presence.items() if here is Presence.READY}
        absent = [each for each in tournament.active if self._presence[each] is Presence.ABSENT]
        longest: dict[int, tuple[float, int, int]] = {}
        unmatched = set(absent)
        for other in ready if absent else ():
            for pairing in schedule.next_of(other):
                for player in unmatched.intersection(pairing.players):
                    wait = max(self._since[other], self._since[player]), pairing.number, other
                    longest[player] = min(wait, longest.get(player, wait))
        for player, (since, number, other) in sorted(longest.items()):
            found.append(Awaited(player, schedule.pending[number], other, since + tournament.wait))
        if found or schedule.playing:
            return found
        # Nobody has come. Each wait costs everybody a match, so that latecomers find the rest.
        for fits in (set.issuperset, set.intersection):
            for pairing in schedule.pending.values():
                if not unmatched:
                    break
                deserted = fits(unmatched, pairing.players) and ready.isdisjoint(pairing.players)
                if deserted and schedule.is_next(pairing):
                    players = unmatched.intersection(pairing.players)
                    deadline = self._deserted_since(pairing, tournament.wait) + tournament.wait
                    found += [
                        Awaited(player, pairing, None, deadline) for player in sorted(players)
                    ]
                    unmatched -= players
        return found

    def _deserted_since(self, pairing: Pairing, wait: float) -> float:
        """Whoever has just gone gets time to come back, but cannot put the end off for ever."""
        gone = max(self._progress, *(self._since[player] for player in pairing.players))
        return min(gone, self._progress + wait)

    def forfeit(self, pairing: Pairing) -> Pairing:
        """Return a pairing as lost by those who are absent."""
        absent = [self._presence[each] is Presence.ABSENT for each in pairing.players]
        return _forfeit(pairing, absent)

    def forfeits_of_the_withdrawn(self, schedule: Schedule) -> list[Pairing]:
        """In a round robin, one who was only absent may come back until all else is played."""
        tournament = schedule.tournament
        due = out = {n for n, entrant in enumerate(tournament.entrants) if entrant.withdrawn}
        if out and tournament.format is Format.ROUND_ROBIN:
            others = (each for each in schedule.pending.values() if out.isdisjoint(each.players))
            if schedule.playing or any(others):
                due = {index for index in out if not tournament.entrants[index].expected}
        lost = {each.number: each for player in due for each in schedule.pending_of(player)}
        # Whoever has missed its last match and is still away wins none by default.
        away = out | {each for each in +self.missed if self._presence[each] is Presence.ABSENT}
        return [_forfeit(each, [p in away for p in each.players]) for each in lost.values()]


def _forfeit(pairing: Pairing, absent: list[bool]) -> Pairing:
    return replace(pairing, verdict=Verdict.FORFEIT, points=points_for(absent), reason="forfeit")
