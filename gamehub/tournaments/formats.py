"""What each format pairs next."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from gamehub.store.tournament_records import Format, Pairing, Tournament, Verdict
from gamehub.tournaments import berger, knockout, results


class Meeting(NamedTuple):
    """Players who are to play some ``matches``, the first of them in these seats."""

    round: int
    players: tuple[int, ...]
    matches: int
    earlier: int = 0
    """The matches that they have had in this round, which have used up so many openings."""


class Next(NamedTuple):
    pairings: Sequence[Pairing] = ()
    note: str = ""
    """Why there are none, although the tournament was to be longer."""


def next_pairings(tournament: Tournament) -> Next:
    """Return what can be paired now. For a Swiss this is no work for the reactor.

    A ladder's pairings depend on who is ready, and come from `ladder`.
    """
    meetings: Iterable[Meeting] = ()
    match tournament.format:
        case Format.ROUND_ROBIN if not tournament.pairings:
            rounds = enumerate(berger.table(len(tournament.entrants)), 1)
            meetings = _round_robin(tournament, ((n, two) for n, pairs in rounds for two in pairs))
        case Format.KNOCKOUT:
            meetings = _knockout(tournament)
        case Format.SWISS if all(each.points for each in tournament.pairings.values()):
            return _swiss_round(tournament)
    return Next(numbered(tournament.last_number, meetings))


def late_pairings(
    tournament: Tournament, newcomer: int, last_number: int, last_round: int
) -> list[Pairing]:
    """In a round robin, a late entrant meets everybody in rounds of its own."""
    rounds = enumerate(range(newcomer), last_round + 1)
    pairs = ((n, (other, newcomer) if other % 2 else (newcomer, other)) for n, other in rounds)
    return numbered(last_number, _round_robin(tournament, pairs))


def _round_robin(
    tournament: Tournament, pairs: Iterable[tuple[int, tuple[int, ...]]]
) -> Iterator[Meeting]:
    struck = {index for index, entrant in enumerate(tournament.entrants) if entrant.struck}
    return (Meeting(n, two, tournament.games) for n, two in pairs if struck.isdisjoint(two))


def _knockout(tournament: Tournament) -> Iterator[Meeting]:
    """Of an odd number of matches, whoever has moved first less often does so once more."""
    firsts = Counter(each.players[0] for each in tournament.pairings.values())
    firsts.subtract(each.players[1] for each in tournament.pairings.values())
    for ties in knockout.bracket(tournament):
        for place, tie in enumerate(ties):
            if tie.owed:
                players = tie.players
                if tie.owed % 2:
                    by_lot = players[::-1] if (tournament.seed + place) % 2 else players
                    players = tuple(sorted(by_lot, key=firsts.__getitem__))
                yield Meeting(tie.round, players, tie.owed, len(tie.pairings))


def bye(number: int, in_round: int, player: int, matches: int) -> Pairing:
    return Pairing(number, in_round, (player,), verdict=Verdict.BYE, points=(matches,))


def numbered(last_number: int, meetings: Iterable[Meeting]) -> list[Pairing]:
    """Make a pairing of each match. The players change seats from one to the next."""
    numbers = count(last_number + 1)

    def pairings() -> Iterator[Pairing]:
        for number, players, matches, earlier in meetings:
            if len(players) == 1:
                yield bye(next(numbers), number, players[0], matches)
                continue
            for match in range(earlier, earlier + matches):
                yield Pairing(next(numbers), number, players, opening=match // len(players))
                players = (*players[1:], players[0])

    return list(pairings())


def _swiss_round(tournament: Tournament) -> Next:
    from gamehub.tournaments import swiss  # Most hubs never need its library in memory.

    number, active = tournament.last_round + 1, tournament.active
    if number > (tournament.rounds or 0):
        return Next()
    early = f"It ended after round {number - 1} of {tournament.rounds}"
    if len(active) < 2:
        return Next(note=f"{early}: fewer than two entrants were left.")
    field = [swiss.Contender(index) for index in range(len(tournament.entrants))]
    for pairing in results.counted(tournament, tournament.pairings.values()):
        for seat, index in enumerate(pairing.players):
            contender = field[index]
            contender.points += pairing.points[seat] if pairing.points else 0
            if pairing.verdict is Verdict.BYE:
                contender.byes += 1
            elif (opponent := pairing.players[1 - seat]) not in contender.met:
                contender.met.add(opponent)
                contender.seats += [-1 if seat else 1] * (tournament.games % 2)
    groups = swiss.pair([field[index] for index in active], last=number == tournament.rounds)
    if groups is None:
        return Next(note=f"{early}: any further round would repeat a pairing or a bye.")
    return Next(
        numbered(
            tournament.last_number, (Meeting(number, each, tournament.games) for each in groups)
        )
    )
