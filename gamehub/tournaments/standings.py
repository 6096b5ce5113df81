"""The table, derived from the results. The tie-breaks are FIDE's, by its rules of March 2026."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple

from gamehub.store.tournament_records import Format, Tournament, Verdict
from gamehub.tournaments import knockout
from gamehub.tournaments.ladder import Ladder


class Column(NamedTuple):
    """A figure besides the points by which a format orders its entrants."""

    key: str
    title: str
    meaning: str


_HEAD_TO_HEAD = Column("head_to_head", "Head to head", "the points won among those who are level")
_SONNEBORN_BERGER = Column(
    "sonneborn_berger", "Sonneborn-Berger", "each opponent's points times the points won from it"
)
_BUCHHOLZ = Column("buchholz", "Buchholz", "the sum of the opponents' points")
_RATING = Column("rating", "Rating", "Elo's, from this ladder's matches alone")
COLUMNS = {
    Format.ROUND_ROBIN: (_HEAD_TO_HEAD, _SONNEBORN_BERGER),
    Format.SWISS: (_BUCHHOLZ, _SONNEBORN_BERGER),
    Format.KNOCKOUT: (),
    Format.LADDER: (_RATING,),
}


@dataclass(slots=True, eq=False)
class Row:
    index: int
    rank: int = 1
    points: float = 0
    wins: int = 0
    """With those by forfeit, and the matches that a bye stands for."""
    draws: int = 0
    losses: int = 0
    forfeits: int = 0
    """The losses that were forfeits."""
    byes: int = 0
    against: defaultdict[int, float] = field(default_factory=lambda: defaultdict(int))
    """The points won from each opponent."""
    figures: dict[Column, float] = field(default_factory=dict)


Groups = list[list[Row]]
"""The best first. Those in one group are level so far."""


def standings(tournament: Tournament) -> list[Row]:
    """Return the rows, the best first. Those whom nothing separates share a rank."""
    rows = _tally(tournament)
    groups = _ORDERS[tournament.format](tournament, rows)
    ahead = 0
    for group in groups:
        for row in group:
            row.rank = ahead + 1
        ahead += len(group)
    return [row for group in groups for row in group]


def _tally(tournament: Tournament) -> list[Row]:
    rows = [Row(index) for index in range(len(tournament.entrants))]
    for pairing in tournament.pairings.values():
        if pairing.points is None:
            continue
        players = pairing.players
        for seat, points in enumerate(pairing.points):
            row = rows[players[seat]]
            row.points += points
            if len(players) == 2:
                row.against[players[1 - seat]] += points
            elif len(players) == 1:
                row.byes += 1
            if points >= 1:
                row.wins += int(points)
            elif points:
                row.draws += 1
            else:
                row.losses += 1
                row.forfeits += pairing.verdict is Verdict.FORFEIT
    return rows


def _split(groups: Groups, merit: Callable[[Row], Any]) -> Groups:
    ranked = (sorted(group, key=merit, reverse=True) for group in groups)
    return [list(level) for group in ranked for _, level in groupby(group, key=merit)]


def _round_robin(tournament: Tournament, rows: list[Row]) -> Groups:
    groups: Groups = []
    for level in _split([rows], lambda row: row.points):
        for row, points in _among(level).items():
            row.figures[_HEAD_TO_HEAD] = points
        groups += _head_to_head(level)
    for row in rows:
        earned = (points * rows[other].points for other, points in row.against.items())
        row.figures[_SONNEBORN_BERGER] = sum(earned)
    return _split(groups, lambda row: row.figures[_SONNEBORN_BERGER])


def _among(level: list[Row]) -> dict[Row, float]:
    return {row: sum(row.against.get(other.index, 0) for other in level) for row in level}


def _head_to_head(level: list[Row]) -> Iterator[list[Row]]:
    """It applies again among those whom it leaves level."""
    parts = _split([level], _among(level).__getitem__)
    for part in parts:
        yield from _head_to_head(part) if len(parts) > 1 else [part]


@dataclass(slots=True)
class _Round:
    """One entrant's round of a Swiss."""

    opponent: int | None
    points: float = 0
    played: bool = False


def _swiss(tournament: Tournament, rows: list[Row]) -> Groups:
    histories: list[dict[int, _Round]] = [{} for _ in rows]
    paired: list[set[int]] = [set() for _ in rows]
    for pairing in tournament.pairings.values():
        for seat, index in enumerate(pairing.players):
            paired[index].add(pairing.round)
            if pairing.points:
                opponent = None if pairing.verdict is Verdict.BYE else pairing.players[1 - seat]
                entry = histories[index].setdefault(pairing.round, _Round(opponent))
                entry.points += pairing.points[seat]
                entry.played |= pairing.verdict in (None, Verdict.RULED)
    rounds, draw = tournament.last_round, tournament.games / 2
    # Its opponents must not suffer for an entrant's leaving: the rounds after that count as draws.
    worth = []
    for row, history in zip(rows, histories, strict=True):
        last = max((n for n, each in history.items() if each.played or each.points), default=0)
        missed = set(range(last + 1, rounds + 1)) - paired[row.index]
        worth.append(row.points + draw * len(missed))
    for row, history in zip(rows, histories, strict=True):
        row.figures = {_BUCHHOLZ: 0, _SONNEBORN_BERGER: 0}
        for number in range(1, rounds + 1):
            if number in history or number not in paired[row.index]:
                entry = history.get(number) or _Round(None)
                theirs = draw * rounds if entry.opponent is None else worth[entry.opponent]
                # A round that was not played counts as one against an equal, and no better.
                theirs = theirs if entry.played else min(theirs, row.points)
                row.figures[_BUCHHOLZ] += theirs
                row.figures[_SONNEBORN_BERGER] += theirs * entry.points
    return _split([rows], lambda row: (row.points, *row.figures.values()))


def _knockout(tournament: Tournament, rows: list[Row]) -> Groups:
    """Those who went out in the same round are level, behind those who are still in it."""
    reached = dict.fromkeys(range(len(rows)), (0, True))
    for ties in knockout.bracket(tournament) if tournament.pairings else ():
        for tie in ties:
            for player in tie.players:
                reached[player] = (tie.round, not tie.decided or tie.winner == player)
    return _split([rows], lambda row: reached[row.index])


def _ladder(tournament: Tournament, rows: list[Row]) -> Groups:
    ratings = Ladder(tournament.pairings.values()).ratings
    for row in rows:
        row.figures[_RATING] = round(ratings[row.index])
    return _split([rows], lambda row: (row.figures[_RATING], row.points))


_ORDERS = {
    Format.ROUND_ROBIN: _round_robin,
    Format.SWISS: _swiss,
    Format.KNOCKOUT: _knockout,
    Format.LADDER: _ladder,
}
