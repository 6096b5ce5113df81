"""A knockout's bracket, as the results so far have filled it."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from gamehub.store.tournament_records import Pairing, Tournament

PLAY_OFF = 2
"""The further matches that two play who are level. If they stay so, the better seed goes on."""


@dataclass(slots=True)
class Tie:
    """One place in the bracket. A side is None if nobody comes to it, or nobody has yet."""

    round: int
    sides: tuple[int | None, int | None]
    pairings: list[Pairing] = field(default_factory=list)
    decided: bool = False
    winner: int | None = None
    owed: int = 0
    """The matches that are to be paired now."""

    @property
    def players(self) -> tuple[int, ...]:
        """The better seed first."""
        return tuple(sorted(side for side in self.sides if side is not None))

    def points(self, side: int, matches: int | None = None) -> float:
        decided = (each for each in self.pairings[:matches] if each.points)
        return sum(each.points[each.players.index(side)] for each in decided if each.points)


def seeding(entrants: int) -> list[int | None]:
    """Place the seeds so that the best meet last, and have the byes."""
    order = [0]
    while len(order) < entrants:
        order = [each for seed in order for each in (seed, 2 * len(order) - 1 - seed)]
    return [seed if seed < entrants else None for seed in order]


def bracket(tournament: Tournament) -> list[list[Tie]]:
    """Return each round's ties, from the top of the bracket down."""
    between, reached, entrants = defaultdict(list), Counter[int](), tournament.entrants
    for pairing in tournament.pairings.values():
        between[tuple(sorted(pairing.players))].append(pairing)
        for player in pairing.players:
            reached[player] = max(reached[player], pairing.round)
    seeds = [None if n is None or entrants[n].struck else n for n in seeding(len(entrants))]
    feeders = [Tie(0, (seed, None), decided=True, winner=seed) for seed in seeds]
    rounds: list[list[Tie]] = []
    while len(feeders) > 1:
        rounds.append([])
        for upper, lower in zip(feeders[::2], feeders[1::2], strict=True):
            tie = Tie(len(rounds), (upper.winner, lower.winner))
            if upper.decided and lower.decided:
                tie.pairings = between[tie.players]
                _decide(tie, tournament)
            # One who is out goes no further than it has been paired, and its opponent does instead.
            winner = tie.winner
            if (
                winner is not None
                and not entrants[winner].expected
                and reached[winner] <= tie.round
            ):
                tie.winner = next((each for each in tie.players if entrants[each].expected), None)
            rounds[-1].append(tie)
        feeders = rounds[-1]
    return rounds


def _decide(tie: Tie, tournament: Tournament) -> None:
    if len(tie.players) < 2:
        tie.decided, tie.winner = True, next(iter(tie.players), None)
        return
    better, worse = tie.players
    for matches in (tournament.games, tournament.games + PLAY_OFF):
        if len(tie.pairings) < matches:
            tie.owed = matches - len(tie.pairings)
            return
        if not all(each.points for each in tie.pairings[:matches]):
            return
        lead = tie.points(better, matches) - tie.points(worse, matches)
        if lead or not tie.points(better, matches):
            break
    tie.decided = True
    # Two who have both lost every match were both absent, and are both out.
    if lead or tie.points(better, matches):
        tie.winner = worse if lead < 0 else better
