"""An organiser's decisions about results. Each is one transaction, and returns itself in words."""

from msgspec.structs import replace
from sqlalchemy import Connection

from gamehub.foundation.names import fold
from gamehub.store import tournaments
from gamehub.store.records import Status, timestamp
from gamehub.store.tournament_records import (
    Event,
    Happening,
    Pairing,
    Tournament,
    Verdict,
    Withdrawal,
)
from gamehub.tournaments import entries, terms
from gamehub.tournaments.revisions import STARTED, amend, check_unengaged, publish, revising
from gamehub.tournaments.terms import refusal

DRAW = "draw"
NOBODY = "nobody"
"""These stand where a winner's name would."""


def replay(connection: Connection, id: int, number: int, reason: str, now: float) -> str:
    """Have a pairing played again. If its match is running, that is broken off."""
    with revising(connection, id, *STARTED) as tournament:
        old = _pairing(connection, tournament, number, reason)
        if old.points is None and old.match_status not in (Status.PLAYING, Status.HELD):
            raise refusal(f"Pairing {number} has yet to be played.")
        what = f"{_describe(tournament, old)} is to be played again"
        text = publish(connection, tournament, what, reason, now)
        amend(connection, tournament, [old.reopened(now, text)], now)
        return text


def replay_forfeits(connection: Connection, id: int, since: str, reason: str, now: float) -> str:
    """Have all the forfeits since a time played, but for those of entrants who are out for good."""
    with revising(connection, id, *STARTED) as tournament:
        time, entrants = terms.parse_time(since, now), tournament.entrants
        _check_reason(reason)
        chosen = [
            pairing
            for pairing in tournaments.forfeits(connection, id)
            if all(entrants[player].expected for player in pairing.players)
            and any(each.time >= time for each in pairing.forfeitures)
        ]
        if not chosen:
            raise refusal(f"Tournament {id} has no forfeit since {timestamp(time)} to play again.")
        for index in {player for pairing in chosen for player in pairing.players}:
            if entrants[index].withdrawn:
                entrants[index] = entrants[index]._replace(withdrawn=None)
                tournaments.put_entrant(connection, id, index, entrants[index])
        count = "The forfeit" if len(chosen) == 1 else f"The {len(chosen):,} forfeits"
        what = f"{count} since {timestamp(time)} will be played"
        text = publish(connection, tournament, what, reason, now)
        amend(connection, tournament, [each.reopened(now, text) for each in chosen], now)
        check_unengaged(connection, tournament, entrants)
        return text


def set_result(
    connection: Connection, id: int, number: int, winner: str, reason: str, now: float
) -> str:
    """Decide a pairing. If its match is running, that is broken off."""
    with revising(connection, id, *STARTED) as tournament:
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
        what = f"{_describe(tournament, old)} counts as {result}"
        text = publish(connection, tournament, what, reason, now)
        reason = terms.checked_text(reason, "reason")
        new = replace(old, verdict=Verdict.RULED, points=points, ranks=(), reason=reason)
        amend(connection, tournament, [new.noting(Event(now, Happening.RULING, detail=text))], now)
        return text


def disqualify(connection: Connection, id: int, name: str, reason: str, now: float) -> str:
    """Its results stay as they are stored, but do not count; so to admit it again undoes this."""
    with revising(connection, id, *STARTED) as tournament:
        _check_reason(reason)
        index = entries.find(tournament, name)
        entrant = tournament.entrants[index]
        if entrant.withdrawn is Withdrawal.DISQUALIFIED:
            raise refusal(f"{entrant.name} has been disqualified already.")
        entries.remove(connection, tournament, index, Withdrawal.DISQUALIFIED)
        amend(connection, tournament, [], now)
        return publish(connection, tournament, f"{entrant.name} was disqualified", reason, now)


def _pairing(connection: Connection, tournament: Tournament, number: int, reason: str) -> Pairing:
    pairing = tournaments.pairing(connection, tournament.id, max(0, number))
    if pairing is None or pairing.verdict is Verdict.BYE:
        raise refusal(f"Tournament {tournament.id} has no pairing {number}.")
    _check_reason(reason)
    return pairing


def _check_reason(reason: str) -> None:
    if not reason.strip():
        raise refusal("Give a reason, which the tournament's page will show.")


def _describe(tournament: Tournament, pairing: Pairing) -> str:
    names = " v ".join(tournament.entrants[each].name for each in pairing.players)
    return f"{names} (pairing {pairing.number})"
