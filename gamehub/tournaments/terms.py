"""What an organiser asks for, and the limits within which a tournament stays."""

import math
from collections.abc import Mapping
from datetime import datetime
from secrets import randbelow
from typing import Any

import msgspec
from msgspec import Struct

from gamehub.config import Config
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import printable, scrub
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import JSON, IGame, Malformed, Options
from gamehub.store.records import timestamp
from gamehub.store.sanctions import parse_duration
from gamehub.store.tournament_records import Format, Tournament
from gamehub.tournaments import openings
from gamehub.tournaments.knockout import PLAY_OFF

MOST_ENTRANTS = 2000
MOST_MATCHES = 50_000
_MOST_GAMES = 100
_MOST_ROUNDS = 50
_LONGEST_TEXT = 200
_LONGEST_OPENING = 100
_SEEDS = 10**9
_DAY = 24 * 60 * 60


class Form(Struct, kw_only=True, forbid_unknown_fields=True):
    """A tournament's terms, from the command line or the page."""

    game: str
    format: Format
    title: str = ""
    players: list[str] = []
    group: str | None = None
    hosted: bool = False
    """Whether the group's hosted bots are entered, and not its members."""
    open: bool | None = None
    """Whether accounts may enter themselves; with None, only if no entrant is given."""
    clock: str | None = None
    options: dict[str, Any] = {}
    games: int = 2
    rounds: int | None = None
    wait: float = 120
    duration: float | None = None
    openings: int = 0
    """The moves in each."""
    seed: int | None = None
    at: str | None = None


def refusal(message: str) -> Refused:
    return Refused(Reason.BAD_OPTIONS, message)


def checked_text(text: str, what: str) -> str:
    if printable(text) != text or len(text) > _LONGEST_TEXT:
        raise refusal(f"A {what} is one line of at most {_LONGEST_TEXT} characters.")
    return scrub(text.strip())


def parse_time(text: str, now: float) -> float:
    """Return the date that ``2027-03-01T14:00``, ``+2h`` or ``-30m`` stands for."""
    text = text.strip()
    try:
        if text.startswith(("+", "-")):
            date = now + parse_duration(text[1:]) * (1 if text[0] == "+" else -1)
        else:
            date = datetime.fromisoformat(text).timestamp()
    except (Refused, ValueError, OverflowError):
        date = math.inf
    if abs(date - now) > 3650 * _DAY:
        forms = "2027-03-01T14:00, with a zone or in this machine's, or +2h or -30m from now"
        raise refusal(f"A time is within ten years, and is written {forms}.")
    return date


def read(form: Form, games: Mapping[str, IGame], config: Config, now: float) -> Tournament:
    """Return the tournament without its entrants, or raise `Refused`.

    To choose its openings takes seconds, and is no work for the reactor or a transaction.
    """
    if (game := games.get(form.game)) is None:
        raise refusal(f"There is no game {form.game[:40]!r}; there are {', '.join(games)}.")
    try:
        options = game.options(form.options)
        clock = config.clock(game.name) if form.clock is None else TimeControl.parse(form.clock)
    except Malformed as error:
        raise refusal(str(error)) from None
    if form.format is Format.SERIES:
        raise refusal("Only the hub makes a series.")
    if clock.by_day and form.format is Format.LADDER:
        raise refusal("A ladder pairs those who are present, so its clock cannot be in days.")
    if form.hosted and form.group is None:
        raise refusal("To enter a group's hosted bots, name the group.")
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
    if (starts := None if form.at is None else parse_time(form.at, now)) and starts <= now:
        raise refusal(f"{timestamp(starts)} is in the past.")
    seed = randbelow(_SEEDS) if form.seed is None else form.seed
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
        open_entry=bool(form.open),
        duration=form.duration,
        starts=starts,
        seed=seed,
        openings=_openings(form, game, options, seed),
    )


def _openings(form: Form, game: IGame, options: Options, seed: int) -> list[list[JSON]]:
    if not 0 <= seed < 2**53:
        raise refusal("A seed is a whole number from 0, of at most 15 digits.")
    if not 0 <= form.openings <= _LONGEST_OPENING:
        raise refusal(f"An opening has 0 to {_LONGEST_OPENING} moves, and must not end the match.")
    if not form.openings:
        return []
    if form.games % (seats := game.seats(options)):
        why = "Each opening is played from every side"
        raise refusal(f"{why}, so the matches of a pairing are to be a multiple of {seats}.")
    matches = form.games + PLAY_OFF * (form.format is Format.KNOCKOUT)
    return openings.choose(game, options, form.openings, matches // seats, seed)


def amended(tournament: Tournament, changes: Mapping[str, Any]) -> Form:
    """Return the form of a tournament that has not started, with some fields changed."""
    it = tournament
    fields = {"title": it.title, "format": it.format, "open": it.open_entry, "clock": it.clock}
    fields |= {"options": it.options, "games": it.games, "wait": it.wait, "seed": it.seed}
    fields |= {"openings": it.opening_length, "at": it.starts and timestamp(it.starts)}
    if changes.get("format", it.format) == it.format:
        fields |= {"rounds": it.rounds, "duration": it.duration}
    try:
        return msgspec.convert({**fields, **changes, "game": it.game}, Form)
    except msgspec.ValidationError as error:
        raise refusal(str(error)) from None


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


def check_can_return(tournament: Tournament) -> None:
    """A match by the day is played in the browser or over HTTP, where a name is an account's."""
    for entrant in tournament.entrants if tournament.by_day else ():
        if entrant.expected and not (entrant.is_bot or entrant.identity.account_id):
            raise refusal(f"{entrant.name} is no account, and so cannot play by the day.")


def check_large_enough(tournament: Tournament) -> None:
    size = len(tournament.entrants)
    if tournament.takes_all_comers:
        return
    if size < tournament.seats:
        raise refusal(f"It needs at least {tournament.seats} entrants, and has {size}.")
    if (tournament.rounds or 0) > (most := size - 1 + size % 2):
        why = f"{size} entrants can play {most} without meeting twice"
        raise refusal(f"Too many rounds: {why}. Before the start, the terms can be edited.")
