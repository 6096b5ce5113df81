"""A running tournament's pairings, indexed by who has yet to play them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from gamehub.store.records import Status
from gamehub.store.tournament_records import Pairing, Tournament


class Schedule:
    def __init__(self, tournament: Tournament) -> None:
        self.tournament = tournament
        self.pending: dict[int, Pairing] = {}
        """Those that wait for a match, or for another because the last was broken off."""
        self.playing: dict[int, Pairing] = {}
        self._pending_of: defaultdict[int, dict[int, Pairing]] = defaultdict(dict)
        for pairing in tournament.pairings.values():
            self._index(pairing)

    def put(self, pairing: Pairing) -> None:
        self._unindex(pairing)
        self.tournament.pairings[pairing.number] = pairing
        self._index(pairing)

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

    def _unindex(self, pairing: Pairing) -> None:
        self.playing.pop(pairing.number, None)
        if self.pending.pop(pairing.number, None):
            for player in pairing.players:
                del self._pending_of[player][pairing.number]

    def pending_of(self, player: int) -> Iterable[Pairing]:
        return self._pending_of[player].values()

    def startable(self, ready: Mapping[int, int]) -> Iterator[Pairing]:
        """Yield pairings for those who are ``ready`` for so many matches, the earliest first."""
        places = dict(ready)
        free = set(places)
        possible = {
            each.number
            for player in free
            for each in self.pending_of(player)
            if free.issuperset(each.players)
        }
        for pairing in map(self.pending.__getitem__, sorted(possible)):
            if all(places[player] for player in pairing.players):
                for player in pairing.players:
                    places[player] -= 1
                yield pairing
