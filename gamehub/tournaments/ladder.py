"""A ladder's ratings, and who among those who are ready meets whom."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Set
from itertools import combinations

from gamehub.store.tournament_records import Pairing, Tournament, Verdict, ranks_for

FIRST_RATING = 1500.0
_STEP = 32


class Ladder:
    """Elo's ratings, from this ladder's matches alone. A match of many is so many of two."""

    def __init__(self, pairings: Iterable[Pairing] = ()) -> None:
        self.ratings: defaultdict[int, float] = defaultdict(lambda: FIRST_RATING)
        self._last: dict[int, tuple[int, ...]] = {}
        self._firsts: defaultdict[int, float] = defaultdict(float)
        for pairing in pairings:
            self.paired(pairing)
            self.rate(pairing)

    def paired(self, pairing: Pairing) -> None:
        for seat, player in enumerate(pairing.players):
            self._last[player] = pairing.players
            self._firsts[player] += (len(pairing.players) - 1) / 2 - seat

    def rate(self, pairing: Pairing) -> None:
        """Count a result. A forfeit, or a ruling that nobody has won, changes nothing."""
        points = pairing.points or ()
        ranks = ranks_for(points) if pairing.verdict is Verdict.RULED and any(points) else ()
        before = [self.ratings[player] for player in pairing.players]
        for (a, rank), (b, other) in combinations(enumerate(pairing.ranks or ranks), 2):
            score = 0.5 if rank == other else float(rank < other)
            expected = 1 / (1 + 10 ** ((before[b] - before[a]) / 400))
            change = _STEP * (score - expected) / (len(before) - 1)
            self.ratings[pairing.players[a]] += change
            self.ratings[pairing.players[b]] -= change

    def pair(
        self, tournament: Tournament, waited: Mapping[int, float], playing: Set[int]
    ) -> list[tuple[int, ...]]:
        """Return groups, by seat, of those who are ready and have ``waited`` so many seconds.

        Each takes its nearest rivals, or one further off for every second that they keep it
        waiting. A house bot is only ever taken.
        """
        groups, free, wanted = [], set(waited), tournament.seats - 1
        house = {each for each in free if tournament.entrants[each].is_house_bot}
        alone = len(tournament.active) <= tournament.seats
        for player in sorted(waited, key=lambda each: -waited[each]):
            if player not in free or player in house:
                continue
            last = () if alone or waited[player] >= tournament.wait else self._last.get(player, ())
            rivals = sorted(
                (free | playing) - {player},
                key=lambda each: (
                    each in last,
                    abs(self.ratings[each] - self.ratings[player]),
                    -waited.get(each, 0),
                    each in house,
                ),
            )
            near = rivals[: wanted + 1 + int(waited[player])]
            if last:  # Nor is a rival to meet its own last opponent.
                near = [each for each in near if each in house or not self._last_met(each, player)]
            chosen = [each for each in near if each in free]
            group = (player, *chosen[:wanted])
            if len(group) == tournament.seats and set(group) != set(last):
                free.difference_update(group)
                groups.append(tuple(sorted(group, key=self._firsts.__getitem__)))
        return groups

    def _last_met(self, rival: int, player: int) -> bool:
        return set(self._last.get(rival, ())) == {rival, player}
