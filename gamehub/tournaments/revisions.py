"""What every change to a stored tournament goes through. A `Refused` undoes its transaction."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from sqlalchemy import Connection

from gamehub.store import tournaments
from gamehub.store.records import Status
from gamehub.store.tournament_records import Entrant, Format, Pairing, Ruling, Stage, Tournament
from gamehub.tournaments import knockout, terms
from gamehub.tournaments.terms import refusal

STARTED = Stage.RUNNING, Stage.PAUSED, Stage.FINISHED


@contextmanager
def revising(connection: Connection, id: int, *stages: Stage) -> Iterator[Tournament]:
    """Give a tournament that is in one of ``stages``, and afterwards store its terms.

    It comes without its pairings: to read thousands in the writer would hold up every move.
    """
    tournaments.take_turn(connection)
    tournaments.revise(connection, id)
    tournament = tournaments.existing(connection, id, with_pairings=False)
    if tournament.stage not in stages:
        raise wrong_stage(tournament)
    yield tournament
    tournaments.put_terms(connection, tournament)


def wrong_stage(tournament: Tournament) -> Exception:
    state = "has not started" if tournament.stage is Stage.OPEN else f"is {tournament.stage}"
    return refusal(f"Tournament {tournament.id} {state}.")


def publish(
    connection: Connection, tournament: Tournament, what: str, reason: str, now: float
) -> str:
    """Return what an organiser has done, in words. From the start on, the page shows them too."""
    reason = terms.checked_text(reason, "reason")
    ruling = Ruling(now, f"{what}: {reason}" if reason else f"{what}.")
    if tournament.stage is not Stage.OPEN:
        tournaments.add_ruling(connection, tournament, ruling)
    return ruling.text


def check_unengaged(
    connection: Connection, tournament: Tournament, entrants: list[Entrant]
) -> None:
    """Asking for a match can mean ready in only one tournament of a game."""
    if not _needs_readiness(tournament):
        return
    for terms_only, _ in tournaments.search(
        connection, (Stage.RUNNING, Stage.PAUSED), tournament.game
    ):
        other = tournaments.load(connection, terms_only.id, with_pairings=False)
        if other is None or other.id == tournament.id or not _needs_readiness(other):
            continue
        theirs = {each.name for each in other.entrants if each.expected}
        yardsticks = Format.LADDER in (tournament.format, other.format)
        for entrant in entrants:
            shared = entrant.expected and entrant.name in theirs and not entrant.is_hosted
            if shared and not (yardsticks and entrant.is_house_bot):
                raise refusal(f"{entrant.name} is in tournament {other.id}, which is under way.")


def _needs_readiness(tournament: Tournament) -> bool:
    return not (tournament.gives_way or tournament.by_day or tournament.format is Format.SERIES)


def amend(
    connection: Connection, tournament: Tournament, changed: Sequence[Pairing], now: float
) -> None:
    """Store changed pairings, and what follows from them or from a change to the entrants."""
    tournaments.put_pairings(connection, tournament.id, changed)
    tournaments.abandon_held(connection, tournament, now)
    unfinished = any(each.points is None for each in changed)
    if unfinished and tournament.format is Format.LADDER and tournament.stage is Stage.FINISHED:
        raise refusal("A ladder that has finished plays no more matches.")
    if tournament.format is Format.KNOCKOUT:
        tournaments.load_pairings(connection, tournament)
        ties = [tie for ties in knockout.bracket(tournament) for tie in ties]
        unfinished = not ties[-1].decided
        valid = {each.number for tie in ties for each in tie.pairings}
        void = [each for each in tournament.pairings.values() if each.number not in valid]
        if begun := [each for each in void if each.points or each.match_status is Status.PLAYING]:
            why = f"pairing {begun[-1].number} of a later round has been begun"
            raise refusal(f"That could change who went on, and {why}. Have that replayed first.")
        tournaments.drop_pairings(connection, tournament.id, void)
    if unfinished and tournament.stage is Stage.FINISHED:
        tournament.stage, tournament.note = Stage.RUNNING, ""
        check_unengaged(connection, tournament, tournament.entrants)
