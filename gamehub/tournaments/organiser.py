"""What an organiser does, by a command or on a page. Each function is one transaction.

None needs a running hub: that notices the new revision, and acts on it.
"""

from collections.abc import Mapping

from msgspec.structs import replace
from sqlalchemy import Connection

from gamehub.config import Config
from gamehub.foundation.names import fold, printable
from gamehub.interfaces import IGame
from gamehub.store import groups, ratings, tournaments
from gamehub.store.records import Status
from gamehub.store.tournament_records import Entrant, Format, Pairing, Stage, Tournament, Verdict
from gamehub.tournaments import entries, formats, knockout, terms
from gamehub.tournaments.entries import revising
from gamehub.tournaments.terms import Form, refusal

DRAW = "draw"
NOBODY = "nobody"
"""These stand where a winner's name would."""

_UNRATED = 1500
# The hub pairs a larger Swiss's first round as it does the others, outside any transaction.
_LARGEST_PAIRED = 200


def create(connection: Connection, form: Form, games: Mapping[str, IGame], config: Config) -> int:
    tournament = terms.read(form, games, config)
    if len(form.players) > terms.MOST_ENTRANTS:
        raise refusal(f"A tournament has at most {terms.MOST_ENTRANTS:,} entrants.")
    listed = {}
    for name in form.players:
        identity = entries.identify(connection, tournament.game, name, config)
        if identity in listed:
            raise refusal(f"{identity.name} is named twice.")
        listed[identity] = Entrant(identity)
    if form.group is not None:
        if not (members := groups.members(connection, form.group)):
            raise refusal(f"There is no group called {printable(form.group)[:64]}.")
        listed |= {identity: Entrant(identity) for identity in members}
    tournament.entrants = list(listed.values())
    yardsticks = form.format is Format.LADDER
    tournament.open_entry |= all(yardsticks and each.is_house_bot for each in tournament.entrants)
    terms.check_not_too_large(tournament)
    if not tournament.open_entry:
        terms.check_large_enough(tournament)
    tournaments.add(connection, tournament)
    return tournament.id


def start(connection: Connection, id: int, now: float) -> None:
    with revising(connection, id, Stage.OPEN) as tournament:
        terms.check_large_enough(tournament)
        entries.check_unengaged(connection, tournament, tournament.entrants)
        if tournament.format in (Format.SWISS, Format.KNOCKOUT):
            _seed(connection, tournament)
        if tournament.format is Format.SWISS:
            tournament.rounds = terms.swiss_rounds(tournament)
        if tournament.duration is not None:
            tournament.ends = now + tournament.duration
        tournament.stage = Stage.RUNNING
        if tournament.format is not Format.SWISS or len(tournament.entrants) <= _LARGEST_PAIRED:
            tournaments.put_pairings(connection, id, formats.next_pairings(tournament).pairings)


def _seed(connection: Connection, tournament: Tournament) -> None:
    """Order the entrants by rating, and equals as they were entered."""
    found = ratings.of(connection, tournament.game, [each.identity for each in tournament.entrants])
    rated = {each.player.owner: each.rating for each in found if each}
    tournament.entrants.sort(key=lambda each: -rated.get(each.identity.owner, _UNRATED))
    tournaments.put_entrants(connection, tournament)


def pause(connection: Connection, id: int, now: float) -> None:
    with revising(connection, id, Stage.RUNNING) as tournament:
        tournament.stage = Stage.PAUSED


def resume(connection: Connection, id: int, now: float) -> None:
    with revising(connection, id, Stage.PAUSED) as tournament:
        tournament.stage = Stage.RUNNING


def cancel(connection: Connection, id: int, now: float) -> None:
    with revising(connection, id, Stage.OPEN, Stage.RUNNING, Stage.PAUSED) as tournament:
        tournament.stage = Stage.CANCELLED
        tournaments.abandon_held(connection, tournament, now)


def stop(connection: Connection, id: int, now: float) -> None:
    """Have a ladder finish when its running matches have."""
    with revising(connection, id, Stage.RUNNING, Stage.PAUSED) as tournament:
        if tournament.format is not Format.LADDER:
            raise refusal("Only a ladder is stopped. Any other ends by itself, or is cancelled.")
        tournament.stage, tournament.ends = Stage.RUNNING, now


ACTIONS = {each.__name__: each for each in (start, pause, resume, stop, cancel)}


def replay(connection: Connection, id: int, number: int, reason: str, now: float) -> None:
    """Have a pairing played again. If its match is running, that is broken off."""
    with revising(connection, id, Stage.RUNNING, Stage.PAUSED, Stage.FINISHED) as tournament:
        old = _pairing(connection, tournament, number, reason)
        if old.points is None and old.match_status not in (Status.PLAYING, Status.HELD):
            raise refusal(f"Pairing {number} has yet to be played.")
        if tournament.format is Format.LADDER and tournament.stage is Stage.FINISHED:
            raise refusal("A ladder that has finished plays no more matches.")
        _amend(connection, tournament, Pairing(number, old.round, old.players), now)
        what = f"{_describe(tournament, old)} is to be played again"
        entries.publish(connection, tournament, what, reason, now)


def set_result(
    connection: Connection, id: int, number: int, winner: str, reason: str, now: float
) -> None:
    """Decide a pairing. If its match is running, that is broken off."""
    with revising(connection, id, Stage.RUNNING, Stage.PAUSED, Stage.FINISHED) as tournament:
        old = _pairing(connection, tournament, number, reason)
        index, seats = entries.named(tournament, winner), len(old.players)
        if index is not None and index in old.players:
            points = tuple(float(each == index) for each in old.players)
            result = f"won by {tournament.entrants[index].name}"
        elif fold(winner) == DRAW:
            points, result = (0.5,) * seats, "drawn"
        elif fold(winner) == NOBODY:
            points, result = (0,) * seats, "lost by both" if seats == 2 else "lost by all"
        else:
            names = ", ".join(tournament.entrants[each].name for each in old.players)
            raise refusal(f"The result of pairing {number} is {names}, {DRAW} or {NOBODY}.")
        reason = terms.checked_text(reason, "reason")
        new = replace(old, verdict=Verdict.RULED, points=points, ranks=(), reason=reason)
        _amend(connection, tournament, new, now)
        what = f"{_describe(tournament, old)} counts as {result}"
        entries.publish(connection, tournament, what, reason, now)


def _pairing(connection: Connection, tournament: Tournament, number: int, reason: str) -> Pairing:
    pairing = tournaments.pairing(connection, tournament.id, max(0, number))
    if pairing is None or pairing.verdict is Verdict.BYE:
        raise refusal(f"Tournament {tournament.id} has no pairing {number}.")
    if not reason.strip():
        raise refusal("Give a reason, which the tournament's page will show.")
    return pairing


def _describe(tournament: Tournament, pairing: Pairing) -> str:
    names = " v ".join(tournament.entrants[each].name for each in pairing.players)
    return f"{names} (pairing {pairing.number})"


def _amend(connection: Connection, tournament: Tournament, pairing: Pairing, now: float) -> None:
    tournaments.put_pairings(connection, tournament.id, [pairing])
    tournaments.abandon_held(connection, tournament, now)
    unfinished = pairing.points is None
    if tournament.format is Format.KNOCKOUT:
        tournaments.load_pairings(connection, tournament)
        ties = [tie for ties in knockout.bracket(tournament) for tie in ties]
        unfinished = not ties[-1].decided
        valid = {each.number for tie in ties for each in tie.pairings}
        void = [each for each in tournament.pairings.values() if each.number not in valid]
        if any(each.points or each.match_status is Status.PLAYING for each in void):
            raise refusal("That could change who went on, and the next round has been begun.")
        tournaments.drop_pairings(connection, tournament.id, void)
    if unfinished and tournament.stage is Stage.FINISHED:
        entries.check_unengaged(connection, tournament, tournament.entrants)
        tournament.stage = Stage.RUNNING
