"""Who keeps whom waiting, and the forfeits that follow. The caller tells the time."""

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from enum import Enum, auto
from math import inf
from typing import NamedTuple

from msgspec.structs import replace

from gamehub.store.tournament_records import (
    WITHDRAWN,
    Delay,
    Event,
    Format,
    Happening,
    Pairing,
    Tournament,
    Verdict,
    points_for,
)
from gamehub.tournaments.regrouping import Regrouping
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
        self.wall_offset = 0.0
        """What is added to a time to make it a date."""
        self.regrouping = Regrouping(now)
        self.running = False
        """False while the regrouping holds every wait back."""
        self.present: frozenset[int] = frozenset()
        """Those whom a break would cut off: the connected, and those not back from the last."""
        self._presence: dict[int, Presence] = {}
        self._changed: dict[int, float] = {}
        self._since: dict[int, float] = {}
        self._progress = now

    def restart(self, now: float, players: Iterable[int]) -> None:
        """Start these players' waits afresh, and the wait for anybody at all."""
        self._since.update(dict.fromkeys(players, now))
        self._progress = now

    def pause(self) -> None:
        """Every wait starts afresh at the next `note`."""
        self.running = False

    def interrupt(self, now: float, present: Set[int] = frozenset()) -> None:
        """The hub has had a break, at which ``present`` and any that it knew of were connected."""
        self.present |= present
        self.regrouping, self.running = Regrouping(now, self.present), False

    def note(
        self,
        now: float,
        tournament: Tournament,
        connected: Set[int],
        ready: Set[int],
        playing: Set[int],
    ) -> None:
        """``connected`` is without the house bots."""
        entrants, regrouping = tournament.entrants, self.regrouping
        for player in range(len(entrants)):
            here = Presence.PLAYING if player in playing else Presence.ABSENT
            here = Presence.READY if player in ready else here
            if self._presence.get(player) is not here:
                self._presence[player] = here
                self._since[player] = self._changed[player] = now
        if playing:
            self._progress = now
        if not connected.isdisjoint(playing):
            regrouping.confirm()
        regrouping.note(now, connected, tournament.wait)
        if not self.running:
            self.restart(now, range(len(entrants)))
        only_bots = all(each.is_bot for each in entrants if not each.withdrawn)
        self.running = only_bots or now >= regrouping.ends
        self.present = frozenset(connected) | (frozenset() if self.running else regrouping.missing)

    @property
    def delay(self) -> Delay | None:
        if self.running:
            return None
        cut_off, ends = len(self.regrouping.cut_off), self.regrouping.ends
        until = None if ends == inf else round(ends + self.wall_offset)
        return Delay(cut_off, cut_off - len(self.regrouping.missing), until)

    def since(self, player: int) -> float:
        """Return since when a player has been ready, playing or absent."""
        return self._changed[player]

    def is_absent(self, player: int) -> bool:
        return self._presence[player] is Presence.ABSENT

    def readiness(self, tournament: Tournament, pairing: Pairing) -> list[Event]:
        """Return since when each of a pairing's players has been ready, if it is."""
        people = (each for each in pairing.players if not tournament.entrants[each].is_bot)
        ready = [each for each in people if self._presence[each] is Presence.READY]
        return [
            Event(self._changed[each] + self.wall_offset, Happening.READY, each)
            for each in sorted(ready, key=self.since)
        ]

    def awaited(self, schedule: Schedule) -> list[Awaited]:
        """Return one entry for each absent entrant who is on its way to a forfeit."""
        if not self.running:
            return []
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

    def forfeit(self, tournament: Tournament, pairing: Pairing, now: float) -> Pairing:
        """Return a pairing as lost by those who are absent."""
        absent, events = [each for each in pairing.players if self.is_absent(each)], []
        if cut_off := self.regrouping.missing.intersection(absent):
            time = self.regrouping.began + self.wall_offset
            events = [Event(time, Happening.CUT_OFF, each) for each in sorted(cut_off)]
            if not (pairing.events and pairing.events[-1].kind is Happening.RESTART):
                events.insert(0, Event(time, Happening.RESTART))
        pairing = pairing.noting(*events, *self.readiness(tournament, pairing))
        return forfeited(pairing, dict.fromkeys(absent, ""), now + self.wall_offset)

    def forfeits_of_the_withdrawn(self, schedule: Schedule, now: float) -> list[Pairing]:
        """In a round robin, one who was only absent may come back until all else is played."""
        tournament = schedule.tournament
        due = out = {n for n, entrant in enumerate(tournament.entrants) if entrant.withdrawn}
        if out and tournament.format is Format.ROUND_ROBIN:
            others = (each for each in schedule.pending.values() if out.isdisjoint(each.players))
            if schedule.playing or any(others) or not self.running:
                due = {index for index in out if not tournament.entrants[index].expected}
        lost = {each.number: each for player in due for each in schedule.pending_of(player)}
        # Whoever has missed its last match and is still away wins none by default.
        away = {each: "" for each in +self.missed if self.is_absent(each)}
        away |= dict.fromkeys(out, WITHDRAWN)
        return [forfeited(each, away, now + self.wall_offset) for each in lost.values()]


def forfeited(pairing: Pairing, away: Mapping[int, str], date: float) -> Pairing:
    """``away`` gives the detail of the event for each entrant who is not there."""
    losers = [player for player in pairing.players if player in away]
    points = points_for([player in losers for player in pairing.players])
    lost = replace(pairing, verdict=Verdict.FORFEIT, points=points, reason="forfeit")
    return lost.noting(*(Event(date, Happening.FORFEIT, n, detail=away[n]) for n in losers))
