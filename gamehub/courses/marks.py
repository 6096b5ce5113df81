"""From the results of an assignment's series to marks, and to what each came from."""

from collections import defaultdict
from collections.abc import Mapping, Set

from msgspec import Struct

from gamehub.foundation.names import Identity
from gamehub.store.assignments import Assignment
from gamehub.store.tournament_records import Stage, Tournament

_ROUNDING = 1e-9


class Score(Struct):
    points: float = 0
    matches: int = 0
    lost: list[int] = []
    """The ids of the matches."""

    @property
    def share(self) -> float:
        return self.points / self.matches if self.matches else 0


class Part(Struct):
    """What one yardstick gave."""

    yardstick: str
    needed: float
    score: Score
    points: float
    most: float


class Place(Struct):
    rank: int
    of: int
    score: Score
    points: float
    last: int
    """The last of the ranks that it shares with those who are level."""


class Mark(Struct):
    points: float | None
    """None while it is not known."""
    note: str = ""
    version: int | None = None
    series: int | None = None
    parts: list[Part] = []
    place: Place | None = None


Scores = Mapping[tuple[int, int | None], Score]
"""By an entrant and its opponent: a yardstick, or None for all the other bots together."""


def scores(series: Tournament, yardsticks: int, disqualified: Set[Identity]) -> Scores:
    """The first entrants are the yardsticks. One that is disqualified counts as beaten.

    Matches against any other who is disqualified do not count: not everybody may have had one.
    """
    found: defaultdict[tuple[int, int | None], Score] = defaultdict(Score)
    out = {n for n, each in enumerate(series.entrants) if each.identity in disqualified}
    for pairing in series.pairings.values():
        for seat, points in enumerate(pairing.points or ()):
            own, other = pairing.players[seat], pairing.players[1 - seat]
            if own < yardsticks or (other >= yardsticks and other in out):
                continue
            score = found[own, other if other < yardsticks else None]
            score.points += 1 if other in out else points
            score.matches += 1
            if pairing.match and not (points or other in out):
                score.lost.append(pairing.match)
    return dict(found)


class Marker:
    """``played`` has, by id, every series that will be asked about, and that of the field."""

    def __init__(self, it: Assignment, played: Mapping[int, Tournament]) -> None:
        self._it = it
        self._played = played
        self._first = first = len(it.opponents)
        markings = (each for each in played.values() if each.listed)
        self._out = {each.entrants[n].identity for each in markings for n in each.disqualified}
        self._scores = {key: scores(each, first, self._out) for key, each in played.items()}
        self._field = self._standing(it.marking, self._out) if it.marking else {}

    def _standing(self, series: int, without: Set[Identity]) -> dict[Identity, Score]:
        """Return each bot's score against the others."""
        played = self._played[series]
        found = scores(played, self._first, without)
        bots = list(enumerate(each.identity for each in played.entrants))[self._first :]
        return {bot: found.get((n, None), Score()) for n, bot in bots if bot not in without}

    def _field_with(self, late: Identity, series: int) -> dict[Identity, Score]:
        """Return the field as it would be with this bot in it, and not its earlier version."""
        field = self._standing(self._it.marking, self._out | {late}) if self._it.marking else {}
        for bot, more in self._standing(series, self._out).items():
            before = field.get(bot, Score())
            field[bot] = Score(
                before.points + more.points, before.matches + more.matches, more.lost
            )
        return field

    def practice(self, series: int) -> Mark:
        parts, played = self._parts(series, self._first), self._played[series]
        note = "" if played.stage is Stage.FINISHED else "Its matches are still being played."
        version = played.entrants[self._first].identity.version
        return Mark(
            None if note else sum(each.points for each in parts), note, version, series, parts
        )

    def final(self, bot: Identity, series: int) -> Mark:
        it, played = self._it, self._played[series]
        if bot in self._out:
            return Mark(0, "Disqualified.", bot.version, series)
        index = [each.identity for each in played.entrants].index(bot, self._first)
        mark = Mark(None, "", bot.version, series, self._parts(series, index))
        rests_on = {series, it.marking or series}
        if any(self._played[each].stage is Stage.CANCELLED for each in rests_on):
            mark.note = "The marking was cancelled."
        elif any(each in it.unsettled or not self._played[each].stage.over for each in rests_on):
            mark.note = "The marking is being played."
        else:
            mark.points = sum(each.points for each in mark.parts)
            if it.rank_points:
                field = self._field if series == it.marking else self._field_with(bot, series)
                mark.place = self._place(bot, field)
                mark.points = round(mark.points + mark.place.points, 2)
        return mark

    def _parts(self, series: int, index: int) -> list[Part]:
        parts = []
        for bot, share, points in self._it.yardsticks:
            score = self._scores[series].get((index, self._it.opponents.index(bot)), Score())
            earned = score.matches and score.share + _ROUNDING >= share
            parts.append(Part(bot.name, share, score, points if earned else 0, points))
        return parts

    def _place(self, bot: Identity, field: Mapping[Identity, Score]) -> Place:
        """The points are for the share of the others who are behind; one who is level is half."""
        score, others = field[bot], [each.share for other, each in field.items() if other != bot]
        ahead = sum(share > score.share + _ROUNDING for share in others)
        behind = sum(share < score.share - _ROUNDING for share in others)
        beaten = (len(others) - ahead + behind) / 2 / len(others) if others else 1
        size, points = len(others) + 1, round(self._it.rank_points * beaten, 2)
        return Place(ahead + 1, size, score, points, size - behind)
