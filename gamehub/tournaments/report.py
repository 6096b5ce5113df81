"""A tournament as it is published: in the API, on its page, in a terminal and in a spreadsheet."""

from collections.abc import Iterable
from typing import Any, Literal

from msgspec import Struct

from gamehub.foundation.spreadsheet import to_csv
from gamehub.store.records import Status, timestamp
from gamehub.store.tournament_records import (
    Format,
    Happening,
    Pairing,
    Stage,
    Tournament,
    Withdrawal,
)
from gamehub.tournaments import evidence, knockout, results
from gamehub.tournaments.standings import COLUMNS, standings

Progress = Literal["pending", "playing", "played", "forfeit", "ruled", "bye"]


class Place(Struct, gc=False):
    """An entrant's line of the standings. Forfeits are the losses by absence."""

    rank: int | None
    name: str
    points: float
    wins: int
    draws: int
    losses: int
    forfeits: int
    byes: int
    tiebreaks: list[float]
    withdrawn: Withdrawal | None
    losses_on_board: int
    losses_on_time: int
    losses_by_crash: int
    losses_by_ruling: int
    strength: float | None = None
    interval: tuple[float, float] | None = None
    ranks: tuple[int, int] | None = None


class PairingResult(Struct, gc=False):
    winner: str | None
    points: tuple[float, ...]
    reason: str


class PairingEvent(Struct, gc=False):
    time: str
    kind: Happening
    name: str | None
    match: int | None
    text: str


class PublishedPairing(Struct, gc=False):
    number: int
    round: int
    players: tuple[str, ...]
    match: int | None
    status: Progress
    result: PairingResult | None
    events: list[PairingEvent]


class AwaitedEntrant(Struct):
    name: str
    opponent: str | None
    seconds: float


class PublishedDelay(Struct):
    """The waits are not running. Seconds is until they begin in any case, once somebody is back."""

    cut_off: int
    back: int
    seconds: float | None


class PublishedRuling(Struct):
    time: str
    text: str


class Heading(Struct):
    """What the list of tournaments gives of each."""

    id: int
    game: str
    title: str
    format: Format
    status: Stage
    entrants: int


class Report(Heading):
    options: dict[str, Any]
    clock: str
    games: int
    rounds: int | None
    wait: float
    open: bool
    starts: str | None
    duration: float | None
    ends: str | None
    openings: int
    seed: int | None
    note: str
    tiebreaks: list[str]
    standings: list[Place]
    pairings: list[PublishedPairing]
    awaited: list[AwaitedEntrant]
    delay: PublishedDelay | None
    rulings: list[PublishedRuling]


class Side(Struct):
    name: str
    seed: int
    points: float | None
    through: bool


def heading(tournament: Tournament, entrants: int) -> Heading:
    it = tournament
    return Heading(it.id, it.game, it.title, it.format, it.stage, entrants)


def of(tournament: Tournament, now: float, pairings: Iterable[Pairing] | None = None) -> Report:
    """Report with just these ``pairings``, or else all. A large one is no work for the reactor."""
    it, names = tournament, [entrant.name for entrant in tournament.entrants]
    absences = it.absences if it.stage is Stage.RUNNING else []
    delay, shown = it.roll.delay if it.stage is Stage.RUNNING else None, None
    if delay:
        shown = PublishedDelay(delay.cut_off, delay.back, delay.until and max(0, delay.until - now))
    listed = results.counted(it, it.pairings.values() if pairings is None else pairings)
    return Report(
        *(it.id, it.game, it.title, it.format, it.stage, it.size),
        options=it.options,
        clock=it.clock,
        games=it.games,
        rounds=it.rounds,
        wait=it.wait,
        open=it.open_entry,
        ends=None if it.ends is None else timestamp(it.ends),
        starts=timestamp(it.starts) if it.starts and it.stage is Stage.OPEN else None,
        duration=it.duration,
        openings=it.opening_length,
        # Before the start it would give the openings away.
        seed=None if it.stage is Stage.OPEN else it.seed,
        note=it.note,
        delay=shown,
        tiebreaks=[column.key for column in COLUMNS[it.format]],
        standings=_places(it),
        pairings=published(names, listed),
        awaited=[
            AwaitedEntrant(names[who], None if by is None else names[by], round(until - now, 1))
            for who, by, until in sorted(absences, key=lambda each: each.until)
            if until > now
        ],
        rulings=[PublishedRuling(timestamp(time), text) for time, text in it.rulings],
    )


def _places(tournament: Tournament) -> list[Place]:
    estimates, places = results.strengths(tournament), []
    for row in standings(tournament):
        entrant, elsewhere = tournament.entrants[row.index], row.timeouts + row.crashes
        place = Place(
            *(row.rank, entrant.name, row.points),
            *(row.wins, row.draws, row.losses, row.forfeits, row.byes),
            tiebreaks=list(row.figures.values()),
            withdrawn=entrant.withdrawn,
            losses_on_board=row.losses - elsewhere - row.forfeits - row.ruled_losses,
            losses_on_time=row.timeouts,
            losses_by_crash=row.crashes,
            losses_by_ruling=row.ruled_losses,
        )
        if estimate := estimates.get(row.index):
            place.strength, place.interval, place.ranks = estimate
        places.append(place)
    return places


def published(names: list[str], pairings: Iterable[Pairing]) -> list[PublishedPairing]:
    found, playing, interrupted = [], Status.PLAYING, Status.INTERRUPTED
    name = names.__getitem__
    for each in pairings:
        players = tuple(map(name, each.players))
        status: Any = "playing" if each.match_status is playing else "pending"
        # An attempt that the hub broke off counts for nothing.
        match, result = None if each.match_status is interrupted else each.match, None
        if points := each.points:
            status = each.verdict or "played"
            win = 1 if len(points) > 1 else points[0]  # A bye is worth a whole pairing.
            winner = players[points.index(win)] if win in points else None
            result = PairingResult(winner, points, each.reason or status)
        events = []
        for event in each.events:
            who = None if event.player is None else names[event.player]
            text = evidence.describe(event, who)
            events.append(PairingEvent(timestamp(event.time), event.kind, who, event.match, text))
        found.append(
            PublishedPairing(each.number, each.round, players, match, status, result, events)
        )
    return found


def standings_csv(tournament: Tournament) -> str:
    counts = ["rank", "name", "points", "wins", "draws", "losses", "forfeits", "byes"]
    more = [f"losses_{how}" for how in ("on_board", "on_time", "by_crash", "by_ruling")]
    more = ["withdrawn", *more, "strength"]
    bounds = ["interval_low", "interval_high", "best_rank", "worst_rank"]
    head = [*counts, *(column.key for column in COLUMNS[tournament.format]), *more, *bounds]
    rows = (
        [
            *(getattr(place, name) for name in counts),
            *place.tiebreaks,
            *(getattr(place, name) for name in more),
            *(place.interval or (None, None)),
            *(place.ranks or (None, None)),
        ]
        for place in _places(tournament)
    )
    plain = ([int(c) if isinstance(c, float) and c.is_integer() else c for c in r] for r in rows)
    return to_csv([head, *plain])


def cross_table(tournament: Tournament, order: list[str]) -> list[list[str]]:
    """Return, for each entrant against each, a mark for every match of theirs that is decided.

    As in chess, a forfeit is + for who came and - for who did not.
    """
    place = {name: number for number, name in enumerate(order)}
    places = [place.get(entrant.name, 0) for entrant in tournament.entrants]
    cells = [[""] * len(order) for _ in order]
    for each in results.counted(tournament, tournament.pairings.values()):
        if each.points is not None and len(each.players) == 2:
            first, second = (places[index] for index in each.players)
            marks = "- +" if each.verdict == "forfeit" else "0½1"
            cells[first][second] += marks[int(2 * each.points[0])]
            cells[second][first] += marks[int(2 * each.points[1])]
    return cells


def bracket(tournament: Tournament) -> list[list[list[Side | None]]]:
    """Return a knockout's rounds, their ties, and each tie's two sides."""

    def side(tie: knockout.Tie, index: int | None) -> Side | None:
        if index is None:
            return None
        points = tie.points(index) if any(each.points for each in tie.pairings) else None
        return Side(tournament.entrants[index].name, index + 1, points, tie.winner == index)

    return [
        [[side(tie, index) for index in tie.sides] for tie in ties]
        for ties in knockout.bracket(tournament)
    ]


def rules(tournament: Tournament) -> str:
    """Say how the entrants are ordered."""
    columns = [f"{column.title} ({column.meaning})" for column in COLUMNS[tournament.format]]
    if tournament.format is Format.KNOCKOUT:
        return (
            f"Whoever wins more points of a pairing goes on. Two who are level play "
            f"{knockout.PLAY_OFF} more matches, and if they stay level the better seed goes on."
        )
    if tournament.format is Format.LADDER:
        return f"The order is by {columns[0]}, and then by points."
    return f"A win is 1 point and a draw ½. Ties are broken by {', then by '.join(columns)}."
