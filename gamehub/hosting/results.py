"""How a version has done: against each opponent, and against another version."""

from collections import defaultdict
from secrets import randbelow

from msgspec import Struct
from sqlalchemy import Connection

from gamehub.bots.elo import Tally
from gamehub.foundation.errors import Reason, Refused
from gamehub.interfaces import IGame
from gamehub.store import history, tournaments, versions
from gamehub.store.records import Match
from gamehub.store.tournament_records import Format, Stage, Tournament
from gamehub.store.versions import Version
from gamehub.tournaments import organiser, series
from gamehub.tournaments.formats import Meeting

COMPARED_MATCHES = 20

_COUNTED_MATCHES = 1000
_LISTED_MATCHES = 30
_SURE = 0.975


class Record(Struct):
    opponent: str
    wins: int = 0
    draws: int = 0
    losses: int = 0


class Played(Struct):
    id: int
    opponent: str
    result: str
    reason: str


class Comparison(Struct):
    series: int
    running: bool
    verdict: str


def of(connection: Connection, version: Version) -> tuple[list[Record], list[Played]]:
    """Return a version's record against each opponent, and its latest matches."""
    found = history.search(
        connection,
        game=version.game,
        owners=[version.bot.owner],
        version=version.number,
        limit=_COUNTED_MATCHES,
    )
    played = [_played(match, version) for match in found]
    counts: defaultdict[str, list[str]] = defaultdict(list)
    for each in played:
        counts[each.opponent].append(each.result)
    records = [
        Record(name, *map(own.count, ("won", "drew", "lost"))) for name, own in counts.items()
    ]
    return sorted(records, key=lambda each: each.opponent.lower()), played[:_LISTED_MATCHES]


def _played(match: Match, version: Version) -> Played:
    own = [each == version.bot and each.version == version.number for each in match.players]
    others = (each for each, is_own in zip(match.players, own, strict=True) if not is_own)
    names = (f"version {e.version}" if e == version.bot else e.name for e in others)
    opponent = ", ".join(dict.fromkeys(names))
    if match.result is None:
        return Played(match.id, opponent, match.status.value, "")
    outcome, seat = match.result.outcome, own.index(True)
    result = "lost" if outcome.ranks[seat] else "drew" if outcome.winner is None else "won"
    return Played(match.id, opponent, result, outcome.reason)


def comparison_terms(game: IGame, new: Version, old: Version) -> Tournament:
    """This is no work for the reactor."""
    if (options := series.options_for_two(game)) is None:
        raise Refused(Reason.BAD_OPTIONS, f"{game.title} has no match for two.")
    return Tournament(
        game=game.name,
        title=f"{new.bot.name}: version {new.number} against version {old.number}",
        format=Format.SERIES,
        options=dict(options),
        clock=series.USUAL_CLOCK,
        games=COMPARED_MATCHES,
        listed=False,
        openings=series.fair_openings(game, options, COMPARED_MATCHES // 2, randbelow(10**9)),
    )


def compare(
    connection: Connection, terms: Tournament, new: Version, old: Version, now: float
) -> None:
    """Start a series between two versions. A bot has one at a time, so any other is cancelled."""
    tournaments.take_turn(connection)
    for each in versions.every(connection, new.bot.owner):
        if each.comparison:
            earlier = tournaments.existing(connection, each.comparison, with_pairings=False)
            if not earlier.stage.over:
                organiser.cancel(connection, earlier.id, now)
    meeting = Meeting(1, (0, 1), terms.games)
    versions.set_comparison(
        connection, new, series.begin(connection, terms, [new.bot, old.bot], [meeting])
    )


def comparison(connection: Connection, version: Version) -> Comparison | None:
    if version.comparison is None:
        return None
    found, tally = tournaments.existing(connection, version.comparison), Tally()
    for pairing in found.pairings.values():
        if pairing.points is not None:
            tally.add(pairing.opening, pairing.points[pairing.players.index(0)])
    old = f"version {found.entrants[1].identity.version}"
    score = f"Against {old}: {tally.wins} won, {tally.draws} drawn, {tally.losses} lost."
    if not found.stage.over:
        verdict = f"{found.games - tally.matches} matches are still to come."
    elif found.stage is Stage.CANCELLED:
        verdict = "The comparison was cut short."
    elif max(tally.los, 1 - tally.los) < _SURE:
        verdict = "That is too close to tell them apart."
    else:
        verdict = f"This version is {'better' if tally.los > 0.5 else 'worse'}."
    if found.stage is Stage.FINISHED and tally.elo is not None:
        verdict += f" The difference is {tally.elo:+.0f} ± {tally.error:.0f} Elo."
    return Comparison(found.id, not found.stage.over, f"{score} {verdict}")
