"""A running tournament's pairings, indexed by who has yet to play them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping

from gamehub.store.records import Status
from gamehub.store.tournament_records import Format, Pairing, Tournament
from gamehub.tournaments.ladder import Ladder


class Schedule:
    """To index a large tournament is no work for the reactor."""

    def __init__(self, tournament: Tournament) -> None:
        self.tournament = tournament
        self.pending: dict[int, Pairing] = {}
        """Those that wait for a match, or for theirs to go on after the hub broke it off."""
        self.playing: dict[int, Pairing] = {}
        self.failures: Counter[int] = Counter()
        """By pairing, how many times this hub has failed to play it to its end."""
        self.has_new_results = True
        """Whether anything has changed since the format was last asked for more pairings."""
        self._is_ladder = tournament.format is Format.LADDER
        self.ladder = Ladder(tournament.pairings.values() if self._is_ladder else ())
        self._pending_of: defaultdict[int, dict[int, Pairing]] = defaultdict(dict)
        self._held_of: dict[int, Pairing] = {}
        for pairing in tournament.pairings.values():
            self._index(pairing)

    def put(self, pairing: Pairing) -> None:
        if self._is_ladder:
            if pairing.number not in self.tournament.pairings:
                self.ladder.paired(pairing)
            self.ladder.rate(pairing)
        self._unindex(pairing)
        self.tournament.pairings[pairing.number] = pairing
        self._index(pairing)
        self.has_new_results |= pairing.points is not None

    def drop(self, pairing: Pairing) -> None:
        self._unindex(pairing)
        del self.tournament.pairings[pairing.number]

    def _index(self, pairing: Pairing) -> None:
        if pairing.match_status is Status.PLAYING:
            self.playing[pairing.number] = pairing
        elif pairing.points is None:
            self.pending[pairing.number] = pairing
            for player in pairing.players:
                self._pending_of[player][pairing.number] = pairing
                held = pairing.match_status is Status.HELD
                if held and not self.tournament.entrants[player].is_bot:
                    self._held_of[player] = pairing

    def _unindex(self, pairing: Pairing) -> None:
        self.playing.pop(pairing.number, None)
        if before := self.pending.pop(pairing.number, None):
            for player in pairing.players:
                del self._pending_of[player][pairing.number]
                if self._held_of.get(player) is before:
                    del self._held_of[player]

    def pending_of(self, player: int) -> Collection[Pairing]:
        return self._pending_of[player].values()

    def next_of(self, player: int) -> Collection[Pairing]:
        """Return the pairings that a player could begin next. A held match comes before others."""
        if held := self._held_of.get(player):
            return [held]
        if not self._held_of:
            return self.pending_of(player)
        return [each for each in self.pending_of(player) if self.is_next(each)]

    def is_next(self, pairing: Pairing) -> bool:
        """Tell whether none of a pairing's players must first go on with a held match."""
        held = pairing.match_status is Status.HELD
        return held or self._held_of.keys().isdisjoint(pairing.players)

    def matches_of_each(self) -> Counter[int]:
        """Return how many matches each entrant is playing."""
        return Counter(player for each in self.playing.values() for player in each.players)

    def startable(self, ready: Mapping[int, int]) -> Iterator[Pairing]:
        """Yield pairings for those who are ``ready`` for so many matches, the earliest first."""
        places = dict(ready)
        free = set(places)
        possible = {
            each.number
            for player in free
            for each in self.next_of(player)
            if free.issuperset(each.players)
        }
        for pairing in map(self.pending.__getitem__, sorted(possible)):
            if all(places[player] for player in pairing.players):
                for player in pairing.players:
                    places[player] -= 1
                yield pairing
