"""Series: matches between bots that the hub arranges, to compare versions or to mark them."""

from collections.abc import Iterable
from contextlib import suppress

from msgspec.structs import replace
from sqlalchemy import Connection

from gamehub.foundation.errors import Refused
from gamehub.foundation.names import Identity
from gamehub.interfaces import JSON, IGame, Malformed, Options
from gamehub.store import tournaments
from gamehub.store.tournament_records import Entrant, Format, Stage, Tournament
from gamehub.tournaments import formats, openings
from gamehub.tournaments.formats import Meeting
from gamehub.tournaments.revisions import amend, revising

USUAL_CLOCK = "1s/move"

# Longer openings are too many to be learnt by heart.
_OPENING_LENGTHS = 6, 4, 2
# A bot that is absent from a series is banned or gone, and will not be back soon.
_WAIT = 10


def options_for_two(game: IGame) -> Options | None:
    for chosen in ({}, {"players": 2}):
        with suppress(Malformed):
            if game.seats(options := game.options(chosen)) == 2:
                return options
    return None


def fair_openings(game: IGame, options: Options, count: int, seed: int) -> list[list[JSON]]:
    """Return so many, or none for a game that has too few. This is no work for the reactor."""
    for plies in _OPENING_LENGTHS:
        with suppress(Refused):
            return openings.choose(game, options, plies, count, seed)
    return []


def begin(
    connection: Connection, terms: Tournament, bots: Iterable[Identity], meetings: Iterable[Meeting]
) -> int:
    """Start a series, and return its id. A meeting's players are indexes into ``bots``."""
    entrants = [Entrant(bot) for bot in bots]
    series = replace(
        terms, format=Format.SERIES, stage=Stage.RUNNING, entrants=entrants, wait=_WAIT
    )
    tournaments.add(connection, series)
    tournaments.put_pairings(connection, series.id, formats.numbered(0, meetings))
    return series.id


def extend(connection: Connection, id: int, meetings: Iterable[Meeting], now: float) -> None:
    """Give a series that has finished more to play."""
    with revising(connection, id, Stage.FINISHED) as series:
        last_number, _ = tournaments.extent(connection, id)
        amend(connection, series, formats.numbered(last_number, meetings), now)
