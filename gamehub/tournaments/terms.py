"""What an organiser asks for, and the limits within which a tournament stays."""

import math
from collections.abc import Mapping
from typing import Any

from msgspec import Struct

from gamehub.config import Config
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import printable, scrub
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import IGame, Malformed
from gamehub.store.tournament_records import Format, Tournament

MOST_ENTRANTS = 2000
MOST_MATCHES = 50_000
_MOST_GAMES = 100
_MOST_ROUNDS = 50
_LONGEST_TEXT = 200
_DAY = 24 * 60 * 60


class Form(Struct, kw_only=True, forbid_unknown_fields=True):
    """A new tournament, from the command line or the page."""

    game: str
    format: Format
    title: str = ""
    players: list[str] = []
    group: str | None = None
    open: bool = False
    clock: str | None = None
    options: dict[str, Any] = {}
    games: int = 2
    rounds: int | None = None
    wait: float = 120
    duration: float | None = None


def refusal(message: str) -> Refused:
    return Refused(Reason.BAD_OPTIONS, message)


def checked_text(text: str, what: str) -> str:
    if printable(text) != text or len(text) > _LONGEST_TEXT:
        raise refusal(f"A {what} is one line of at most {_LONGEST_TEXT} characters.")
    return scrub(text.strip())


def read(form: Form, games: Mapping[str, IGame], config: Config) -> Tournament:
    """Return the tournament without its entrants, or raise `Refused`."""
    if (game := games.get(form.game)) is None:
        raise refusal(f"There is no game {form.game[:40]!r}; there are {', '.join(games)}.")
    try:
        options = game.options(form.options)
        clock = config.clock(game.name) if form.clock is None else TimeControl.parse(form.clock)
    except Malformed as error:
        raise refusal(str(error)) from None
    seats = game.seats(options)
    if seats < 2 or (seats > 2 and form.format is not Format.LADDER):
        raise refusal(f"A match is to have two seats, or in a ladder more; this has {seats}.")
    if not 1 <= form.games <= _MOST_GAMES:
        raise refusal(f"A pairing has 1 to {_MOST_GAMES} matches.")
    if not 0 < form.wait <= 30 * _DAY:
        raise refusal("The wait is more than 0 seconds, and at most 30 days.")
    if form.rounds is not None and form.format is not Format.SWISS:
        raise refusal("Only a Swiss has a number of rounds to choose.")
    if form.rounds is not None and not 1 <= form.rounds <= _MOST_ROUNDS:
        raise refusal(f"A Swiss has 1 to {_MOST_ROUNDS} rounds, and fewer than it has entrants.")
    if form.duration is not None and form.format is not Format.LADDER:
        raise refusal("Only a ladder runs for a set time.")
    if form.duration is not None and not 0 < form.duration <= 3650 * _DAY:
        raise refusal("A ladder runs for more than 0 seconds, and at most ten years.")
    return Tournament(
        game=game.name,
        title=checked_text(form.title, "title") or f"{game.title} {name_of(form.format)}",
        format=form.format,
        options=dict(options),
        seats=seats,
        clock=str(clock),
        games=form.games,
        rounds=form.rounds,
        wait=form.wait,
        open_entry=form.open,
        duration=form.duration,
    )


def name_of(format: Format) -> str:
    return "Swiss" if format is Format.SWISS else format.value.replace("-", " ")


def swiss_rounds(tournament: Tournament) -> int:
    """Unless the organiser has chosen, as many as a knockout would need."""
    return tournament.rounds or math.ceil(math.log2(max(2, len(tournament.entrants))))


def check_not_too_large(tournament: Tournament) -> None:
    size = len(tournament.entrants)
    if size > MOST_ENTRANTS:
        raise refusal(f"A tournament has at most {MOST_ENTRANTS:,} entrants.")
    meetings = {
        Format.ROUND_ROBIN: size * (size - 1) // 2,
        Format.SWISS: size // 2 * swiss_rounds(tournament),
    }
    if (matches := meetings.get(tournament.format, size) * tournament.games) > MOST_MATCHES:
        raise refusal(f"That would be {matches:,} matches, and the most is {MOST_MATCHES:,}.")


def check_large_enough(tournament: Tournament) -> None:
    size = len(tournament.entrants)
    if tournament.takes_all_comers:
        return
    if size < tournament.seats:
        raise refusal(f"It needs at least {tournament.seats} entrants, and has {size}.")
    if (tournament.rounds or 0) > (most := size - 1 + size % 2):
        raise refusal(f"Too many rounds: {size} entrants can play {most} without meeting twice.")
