"""The table, derived from the results. The tie-breaks are FIDE's, by its rules of March 2026."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from operator import mul
from typing import Any, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from gamehub.store.tournament_records import Format, Happening, Stage, Tournament, Verdict
from gamehub.tournaments import knockout, results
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
    Format.SERIES: (_HEAD_TO_HEAD, _SONNEBORN_BERGER),
}


@dataclass(slots=True, eq=False)
class Row:
    index: int
    rank: int | None = None
    """None for the disqualified."""
    points: float = 0
    wins: int = 0
    """With those by forfeit, and the matches that a bye stands for."""
    draws: int = 0
    losses: int = 0
    forfeits: int = 0
    """The losses that were forfeits."""
    timeouts: int = 0
    crashes: int = 0
    """The losses by leaving a match, as a client does that crashes or loses its connection."""
    ruled_losses: int = 0
    byes: int = 0
    figures: dict[Column, float] = field(default_factory=dict)


Groups = list[list[Row]]
"""The best first. Those in one group are level so far."""


def standings(tournament: Tournament) -> list[Row]:
    """Return the rows, the best first. Those whom nothing separates share a rank.

    Whoever has never played comes after all who have, and the disqualified come last.
    """
    absent, out = results.absentees(tournament), tournament.disqualified
    pairings = results.counted(tournament, tournament.pairings.values())
    # A bye is for one who would have played.
    kept = (each for each in pairings if len(each.players) > 1 or each.players[0] not in absent)
    counted = replace(tournament, pairings={each.number: each for each in kept})
    rows, ahead, best = _tally(counted), 0, 1
    if tournament.format is Format.KNOCKOUT:
        groups, still_in = _knockout(tournament, rows)
        if tournament.stage is not Stage.FINISHED:
            absent -= still_in
        elif not still_in - absent:
            best = 2  # Nobody has won it.
    else:
        groups = _ORDERS[tournament.format](counted, rows)
    unranked = out | {n for n, entrant in enumerate(tournament.entrants) if entrant.struck}
    everybody, ordered = set(range(len(rows))), []
    for tier in (everybody - absent - unranked, absent - unranked):
        for group in groups:
            level = [row for row in group if row.index in tier]
            ordered += level
            for row in level:
                row.rank = max(best, ahead + 1)
            ahead += len(level)
    return ordered + [rows[index] for index in sorted(out)]


def _tally(tournament: Tournament) -> list[Row]:
    rows = [Row(index) for index in range(len(tournament.entrants))]
    scores: list[list[float]] = [[] for _ in rows]
    for pairing in tournament.pairings.values():
        players, points, verdict = pairing.players, pairing.points, pairing.verdict
        if points is None:
            continue
        for player, score in zip(players, points, strict=True):
            scores[player].append(score)
            if verdict:
                rows[player].byes += verdict is Verdict.BYE
                rows[player].forfeits += verdict is Verdict.FORFEIT and not score
                rows[player].ruled_losses += verdict is Verdict.RULED and not score
        for player, how in () if verdict else results.departures(pairing):
            rows[player].timeouts += how is Happening.TIMEOUT
            rows[player].crashes += how is Happening.CUT_OFF
    for row, own in zip(rows, scores, strict=True):
        row.points, row.draws, row.losses = sum(own), own.count(0.5), own.count(0)
        row.wins = int(row.points - row.draws / 2)
    return rows


def _split(groups: Groups, merit: Callable[[Row], Any]) -> Groups:
    ranked = (sorted(group, key=merit, reverse=True) for group in groups)
    return [list(level) for group in ranked for _, level in groupby(group, key=merit)]


def _round_robin(tournament: Tournament, rows: list[Row]) -> Groups:
    against: list[list[float]] = [[0] * len(rows) for _ in rows]
    for pairing in tournament.pairings.values():
        if points := pairing.points:
            first, second = pairing.players
            against[first][second] += points[0]
            against[second][first] += points[1]

    def among(level: list[Row]) -> dict[Row, float]:
        return {row: sum(against[row.index][other.index] for other in level) for row in level}

    def head_to_head(level: list[Row]) -> Iterator[list[Row]]:
        """It applies again among those whom it leaves level."""
        parts = _split([level], among(level).__getitem__)
        for part in parts:
            yield from head_to_head(part) if len(parts) > 1 else [part]

    groups: Groups = []
    totals = [row.points for row in rows]
    for level in _split([rows], lambda row: row.points):
        for row, won in among(level).items():
            earned = sum(map(mul, against[row.index], totals))
            row.figures = {_HEAD_TO_HEAD: won, _SONNEBORN_BERGER: earned}
        groups += head_to_head(level)
    return _split(groups, lambda row: row.figures[_SONNEBORN_BERGER])


class _Round(Struct, gc=False):
    """One entrant's round of a Swiss."""

    opponent: int | None = None
    points: float = 0
    decided: bool = False
    played: bool = False


def _histories(tournament: Tournament) -> list[dict[int, _Round]]:
    """Return, for each entrant, the rounds in which it was paired."""
    histories: list[dict[int, _Round]] = [{} for _ in tournament.entrants]
    forfeit = Verdict.FORFEIT
    for pairing in tournament.pairings.values():
        number, points = pairing.round, pairing.points
        if len(pairing.players) == 1:
            histories[pairing.players[0]][number] = _Round(None, sum(points or ()), True)
            continue
        first, second = pairing.players
        if number not in histories[first]:
            histories[first][number], histories[second][number] = _Round(second), _Round(first)
        if points:
            one, other = histories[first][number], histories[second][number]
            one.points += points[0]
            other.points += points[1]
            one.decided = other.decided = True
            if pairing.verdict is not forfeit:
                one.played = other.played = True
    return histories


def _swiss(tournament: Tournament, rows: list[Row]) -> Groups:
    histories, draw = _histories(tournament), tournament.games / 2
    rounds, missed = tournament.last_round, _Round(decided=True)
    # Its opponents must not suffer for an entrant's leaving: the rounds after that count as draws.
    worth = [row.points for row in rows]
    for index, history in enumerate(histories):
        for number in range(rounds, 0, -1):
            entry = history.get(number, missed)
            if entry.played or entry.points:
                break
            worth[index] += draw * (entry is missed)
    for row, history in zip(rows, histories, strict=True):
        buchholz: float = 0
        sonneborn_berger: float = 0
        for entry in (*history.values(), *[missed] * (rounds - len(history))):
            if entry.decided:
                theirs = draw * rounds if entry.opponent is None else worth[entry.opponent]
                # A round that was not played counts as one against an equal, and no better.
                theirs = theirs if entry.played else min(theirs, row.points)
                buchholz += theirs
                sonneborn_berger += theirs * entry.points
        row.figures = {_BUCHHOLZ: buchholz, _SONNEBORN_BERGER: sonneborn_berger}
    return _split([rows], lambda row: (row.points, *row.figures.values()))


def _knockout(tournament: Tournament, rows: list[Row]) -> tuple[Groups, set[int]]:
    """Those who went out in one round are level, behind those still in, who are returned too."""
    reached = dict.fromkeys(range(len(rows)), (0, True))
    for ties in knockout.bracket(tournament) if tournament.pairings else ():
        for tie in ties:
            for player in tie.players:
                reached[player] = (tie.round, not tie.decided or tie.winner == player)
    still_in = {n for n, (_, on) in reached.items() if on and tournament.entrants[n].expected}
    return _split([rows], lambda row: reached[row.index]), still_in


def _ladder(tournament: Tournament, rows: list[Row]) -> Groups:
    ratings = Ladder(tournament.pairings.values()).ratings
    for row in rows:
        row.figures[_RATING] = round(ratings[row.index])
    return _split([rows], lambda row: (row.figures[_RATING], row.points))


_ORDERS = {
    Format.ROUND_ROBIN: _round_robin,
    Format.SWISS: _swiss,
    Format.LADDER: _ladder,
    Format.SERIES: _round_robin,
}
