"""What a tournament's page and ``gamehub tournament show`` draw."""

from msgspec import Struct

from gamehub.store.tournament_records import Format, Stage, Tournament
from gamehub.tournaments import report
from gamehub.tournaments.standings import COLUMNS, Column

_LARGEST_CROSS_TABLE = 40
_LARGEST_BRACKET = 128
_MOST_LISTED = 200
_MOST_NAMED = 4


class Overview(Struct):
    tournament: report.Report
    """Its pairings are one round's, or one entrant's, or in a ladder the latest."""
    round: int | None
    """The round whose pairings those are."""
    last_round: int
    more: int
    """How many such pairings are left out."""
    running: list[report.PublishedPairing]
    decided: int
    matches: int
    """Those that have been paired so far."""
    columns: list[Column]
    rules: str
    delay: str | None
    """Why nobody is being waited for."""
    too_close: str | None
    """Whom the results cannot tell apart at the top."""
    cross_table: list[list[str]] | None
    bracket: list[list[list[report.Side | None]]] | None
    """Of a large knockout, only the last rounds."""


def of(
    tournament: Tournament, now: float, number: int | None = None, entrant: int | None = None
) -> Overview:
    """Give the pairings of ``entrant``, of round ``number``, or of the first unfinished round."""
    pairings, last_round = list(tournament.pairings.values()), tournament.last_round
    ladder = tournament.format is Format.LADDER
    if entrant is not None:
        number, chosen = None, [each for each in pairings if entrant in each.players]
    elif ladder and number is None:
        chosen = pairings
    else:
        number = number or min((p.round for p in pairings if not p.points), default=last_round)
        chosen = [each for each in pairings if each.round == number]
    listed = (chosen[::-1] if ladder else chosen)[:_MOST_LISTED]
    whole = report.of(tournament, now, listed)
    names = [each.name for each in tournament.entrants]
    running = tournament.running
    matches = [each for each in pairings if len(each.players) > 1]
    cross_table = bracket = None
    if (
        tournament.format is Format.ROUND_ROBIN
        and pairings
        and tournament.size <= _LARGEST_CROSS_TABLE
    ):
        cross_table = report.cross_table(tournament, [place.name for place in whole.standings])
    if tournament.format is Format.KNOCKOUT and pairings and tournament.stage is not Stage.OPEN:
        bracket = [ties for ties in report.bracket(tournament) if 2 * len(ties) <= _LARGEST_BRACKET]
    return Overview(
        tournament=whole,
        round=number,
        last_round=last_round,
        more=len(chosen) - len(listed),
        running=report.published(names, running),
        decided=len([each for each in matches if each.points]),
        matches=len(matches),
        columns=list(COLUMNS[tournament.format]),
        rules=report.rules(tournament),
        delay=_describe_delay(tournament, whole.delay),
        too_close=_too_close(whole.standings),
        cross_table=cross_table,
        bracket=bracket,
    )


def _describe_delay(tournament: Tournament, delay: report.PublishedDelay | None) -> str | None:
    if tournament.roll.lacks_runner and tournament.stage is Stage.RUNNING:
        return "No runner is connected, so the hosted bots wait for one. None of them forfeits."
    if delay is None:
        return None
    if not delay.cut_off:
        return "Nobody has come yet, so no wait is running and nobody can forfeit."
    latest = ""
    if (seconds := delay.seconds) is not None:
        span = f"{seconds / 60:.0f} min" if seconds > 120 else f"{seconds:.0f} s"
        latest = f", and in {span} at most"
    return (
        f"The hub had a break, and {delay.back} of the {delay.cut_off} who were cut off are back. "
        f"Nobody forfeits yet: the waits begin when half are, or an organiser resumes{latest}."
    )


def _too_close(standings: list[report.Place]) -> str | None:
    names = [place.name for place in standings if place.ranks and place.ranks[0] == 1]
    if len(names) < 2:
        return None
    who = f"any of {len(names)} entrants"
    if len(names) <= _MOST_NAMED:
        who = f"{', '.join(names[:-1])} or {names[-1]}"
    return f"The top places cannot be told apart: by these results, {who} may be the strongest."
