"""Who is in a tournament: finding people by name, and letting them in and out.

Like `organiser`'s, each function is one transaction, which a `Refused` undoes.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection

from gamehub.bots.service import Settings as BotSettings
from gamehub.config import Config
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import (
    HOUSE_BOTS,
    Identity,
    Kind,
    fold,
    holds_token,
    is_guest_name,
    printable,
    scrub,
)
from gamehub.store import accounts, tournaments
from gamehub.store.tournament_records import Entrant, Format, Ruling, Stage, Tournament, Withdrawal
from gamehub.tournaments import formats, terms
from gamehub.tournaments.terms import refusal


@contextmanager
def revising(connection: Connection, id: int, *stages: Stage) -> Iterator[Tournament]:
    """Give a tournament that is in one of ``stages``, and afterwards store its terms.

    It comes without its pairings: to read thousands in the writer would hold up every move.
    """
    tournaments.take_turn(connection)
    tournaments.revise(connection, id)
    tournament = tournaments.existing(connection, id, with_pairings=False)
    if tournament.stage not in stages:
        state = "has not started" if tournament.stage is Stage.OPEN else f"is {tournament.stage}"
        raise refusal(f"Tournament {id} {state}.")
    yield tournament
    tournaments.put_terms(connection, tournament)


def publish(
    connection: Connection, tournament: Tournament, what: str, reason: str, now: float
) -> None:
    """Put what an organiser has done on the tournament's page."""
    reason = terms.checked_text(reason, "reason")
    ruling = Ruling(now, f"{what}: {reason}" if reason else f"{what}.")
    tournaments.add_ruling(connection, tournament, ruling)


def identify(connection: Connection, game: str, name: str, config: Config) -> Identity:
    """Return the house bot, the account, the key's holder or the plain name that is meant."""
    if holds_token(name):
        raise refusal("An entrant is given by its name, not by its token.")
    if not name.strip() or printable(name) != name or len(name) > config.limits.name_length:
        raise refusal(f"A name is 1 to {config.limits.name_length} printable characters.")
    bots: BotSettings = config.sections.get("bots", BotSettings())
    for bot in (*HOUSE_BOTS, *(each.name for each in bots.engines if each.game == game)):
        if fold(bot) == fold(name):
            if not bots.enabled:
                raise refusal(f"{bot} cannot play: this hub's house bots are turned off.")
            return Identity.of(Kind.BOT, bot)
    if account := accounts.find(connection, name):
        return account.identity
    if accounts.is_bound(connection, game, name):
        return Identity.of(Kind.KEY, name)
    if config.accounts.required or is_guest_name(name):
        raise refusal(f"There is no account called {name}.")
    return accounts.identify(connection, game, name)


def keys(identity: Identity) -> tuple[str, str]:
    """Return the owners under which it may be entered: a plain name is whoever's has it now."""
    return identity.owner, Identity.of(Kind.UNVERIFIED, identity.name).owner


def index_of(tournament: Tournament, identity: Identity) -> int | None:
    owners = keys(identity)
    found = (n for n, each in enumerate(tournament.entrants) if each.identity.owner in owners)
    return next(found, None)


def named(tournament: Tournament, name: str) -> int | None:
    found = (n for n, each in enumerate(tournament.entrants) if each.identity.answers_to(name))
    return next(found, None)


def find(tournament: Tournament, name: str) -> int:
    if (index := named(tournament, name)) is None:
        shown = printable(scrub(name))[:64]
        raise refusal(f"Tournament {tournament.id} has no entrant called {shown}.")
    return index


def check_unengaged(
    connection: Connection, tournament: Tournament, entrants: list[Entrant]
) -> None:
    """Asking for a match can mean ready in only one tournament of a game."""
    for terms_only, _ in tournaments.search(
        connection, (Stage.RUNNING, Stage.PAUSED), tournament.game
    ):
        other = tournaments.load(connection, terms_only.id, with_pairings=False)
        if other is None or other.id == tournament.id:
            continue
        theirs = {keys(each.identity)[1] for each in other.entrants if each.expected}
        yardsticks = Format.LADDER in (tournament.format, other.format)
        for entrant in entrants:
            shared = entrant.expected and keys(entrant.identity)[1] in theirs
            if shared and not (yardsticks and entrant.is_house_bot):
                raise refusal(f"{entrant.name} is in tournament {other.id}, which is under way.")


def admit(
    connection: Connection, id: int, name: str, config: Config, reason: str, now: float
) -> None:
    """Let a newcomer in, or one who was withdrawn back."""
    with revising(connection, id, Stage.OPEN, Stage.RUNNING, Stage.PAUSED) as tournament:
        if (index := named(tournament, name)) is None:
            identity = identify(connection, tournament.game, name, config)
        else:
            identity = tournament.entrants[index].identity
        _enter(connection, tournament, identity)
        if tournament.stage.under_way:
            publish(connection, tournament, f"{identity.name} was admitted", reason, now)


def may_join(tournament: Tournament, identity: Identity) -> bool:
    """Whether somebody may enter, or come back, without an organiser."""
    if tournament.stage.over or identity.kind is Kind.GUEST:
        return False
    if (index := index_of(tournament, identity)) is not None:
        return tournament.entrants[index].withdrawn in (Withdrawal.ABSENT, Withdrawal.LEFT)
    return tournament.format is Format.LADDER or (
        tournament.open_entry and tournament.stage is Stage.OPEN
    )


def join(connection: Connection, id: int, identity: Identity) -> None:
    with revising(connection, id, Stage.OPEN, Stage.RUNNING, Stage.PAUSED) as tournament:
        if may_join(tournament, identity):
            _enter(connection, tournament, identity)
        elif index_of(tournament, identity) not in tournament.active:
            raise Refused(Reason.FORBIDDEN, "Only an organiser can admit you to this tournament.")


def _enter(connection: Connection, tournament: Tournament, identity: Identity) -> None:
    index, under_way = index_of(tournament, identity), tournament.stage.under_way
    if index is None:
        if under_way and tournament.format is Format.KNOCKOUT:
            raise refusal("A knockout admits nobody once it has started.")
        index = len(tournament.entrants)
        tournament.entrants.append(Entrant(identity))
        terms.check_not_too_large(tournament)
        if under_way and tournament.format is Format.ROUND_ROBIN:
            late = formats.late_pairings(
                tournament, index, *tournaments.extent(connection, tournament.id)
            )
            tournaments.put_pairings(connection, tournament.id, late)
    elif not tournament.entrants[index].withdrawn:
        raise refusal(f"{identity.name} is in the tournament already.")
    entrant = Entrant(tournament.entrants[index].identity)
    if under_way:
        check_unengaged(connection, tournament, [entrant])
    tournaments.put_entrant(connection, tournament.id, index, entrant)


def withdraw(connection: Connection, id: int, name: str, reason: str, now: float) -> None:
    """Its results stand, and the matches that it has yet to begin are forfeited."""
    with revising(connection, id, Stage.OPEN, Stage.RUNNING, Stage.PAUSED) as tournament:
        index = find(tournament, name)
        entrant = tournament.entrants[index]
        if entrant.withdrawn is Withdrawal.ORGANISER:
            raise refusal(f"{entrant.name} has been withdrawn already.")
        _remove(connection, tournament, index, Withdrawal.ORGANISER)
        if tournament.stage.under_way:
            publish(connection, tournament, f"{entrant.name} was withdrawn", reason, now)


def leave(connection: Connection, id: int, identity: Identity) -> None:
    with revising(connection, id, Stage.OPEN, Stage.RUNNING, Stage.PAUSED) as tournament:
        index = index_of(tournament, identity)
        if index is not None and tournament.entrants[index].expected:
            _remove(connection, tournament, index, Withdrawal.LEFT)


def _remove(connection: Connection, tournament: Tournament, index: int, why: Withdrawal) -> None:
    if tournament.stage is Stage.OPEN:
        del tournament.entrants[index]
        tournaments.put_entrants(connection, tournament)
    else:
        entrant = tournament.entrants[index]._replace(withdrawn=why)
        tournaments.put_entrant(connection, tournament.id, index, entrant)
