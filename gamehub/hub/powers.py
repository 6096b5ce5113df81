"""What a moderator may not do: act on a moderator, or decide a match or a pairing of its own.

The first keeps one stolen password from ousting the rest. Neither rule binds the operator.
Every deed of a moderator's goes through `Moderation.act`, which calls `check`.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from sqlalchemy import Connection

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind, name_key
from gamehub.hub.admission import parse_address
from gamehub.store import accounts, addresses, history, tournaments
from gamehub.store.records import Status
from gamehub.store.sanctions import network_of
from gamehub.store.tournament_records import Format, Stage, Tournament, Verdict, Withdrawal

Presence = Collection[tuple[Identity, str]]
"""Who is connected to this hub, and from which address."""


class Target(NamedTuple):
    """Whom or what a deed affects. The defaults stand for nothing."""

    name: str = ""
    """A name that is muted, or whose mute or ban is lifted."""
    expelled: str = ""
    """A name, an address or a network that is disconnected, and so leaves its matches."""
    players: Collection[Identity] = ()
    """The players of a match that is broken off."""
    tournament: int = 0
    pairing: int = 0
    """A pairing of ``tournament`` that is ruled on, or is to be played again."""
    withdrawn: str = ""
    """An entrant of ``tournament`` who is to forfeit its pairings."""
    admitted: str = ""
    erased: str = ""
    """An entrant of ``tournament`` whose results are no longer to count, or to count again."""
    forfeits: bool = False
    """Whether the forfeits of ``tournament`` are to be played."""


def check_moderator(connection: Connection, by: Identity) -> None:
    if not accounts.is_moderator(connection, by):
        raise _forbidden("Only a moderator can do that.")


def check(connection: Connection, by: Identity, target: Target, present: Presence) -> None:
    """Raise `Refused` unless ``by`` may act on ``target``. This only reads."""
    check_moderator(connection, by)
    if who := (target.name or target.expelled).strip():
        for moderator in _hit(connection, who, accounts.moderators(connection), present):
            using = f" who uses {who}" if network_of(who) else ""
            raise _forbidden(f"{moderator.name} is a moderator{using}; ask the operator.")
    if who := target.expelled.strip():
        for opponent in _hit(connection, who, _opponents(connection, by), present):
            raise _own(f"disconnect {opponent.name}, who is your opponent")
    if by in target.players or by.bot in target.players:
        raise _own("stop a match of your own")
    if tournament := _entered(connection, by, target.tournament):
        _check_tournament(tournament, by, target)


def _check_tournament(tournament: Tournament, by: Identity, target: Target) -> None:
    own = _indexes(tournament, by)
    if (pairing := tournament.pairings.get(target.pairing)) and own & {*pairing.players}:
        raise _own("rule on a pairing of your own")
    for opponent in _paired_with(tournament, by):
        if target.withdrawn and opponent.answers_to(target.withdrawn):
            raise _own(f"withdraw {opponent.name}, who is your opponent")
    for pairing in tournament.pairings.values():
        if own.isdisjoint(pairing.players):
            continue
        if target.forfeits and pairing.verdict is Verdict.FORFEIT:
            raise _own("have forfeits played, some of which are your own")
        for index in {*pairing.players} - own:
            other = tournament.entrants[index].identity
            if target.erased and other.answers_to(target.erased):
                raise _own(f"change the results of {other.name}, who is your opponent")
    for entrant in (tournament.entrants[index] for index in own):
        imposed = entrant.withdrawn not in (None, Withdrawal.ABSENT, Withdrawal.LEFT)
        if imposed and by.answers_to(target.admitted):
            raise _own("undo your own withdrawal")


def _hit(
    connection: Connection, who: str, people: Collection[Identity], present: Presence
) -> Iterator[Identity]:
    """Yield those of ``people`` whom a sanction of a name, an address or a network would reach."""
    if (network := network_of(who)) is None:
        yield from (each for each in people if name_key(each.name) == name_key(who))
        return
    for identity, address in (*present, *addresses.of(connection, people)):
        if identity in people and (ip := parse_address(address)) and ip in network:
            yield identity


def _opponents(connection: Connection, by: Identity) -> set[Identity]:
    """Return whom ``by`` is playing on any hub, or has yet to play in a tournament."""
    matches = history.unfinished(connection, by.owner, Status.PLAYING, Status.HELD)
    found = {player for match in matches for player in match.players}
    for terms, _ in tournaments.search(connection, (Stage.RUNNING, Stage.PAUSED)):
        # A ladder pairs nobody ahead of time.
        if terms.format is not Format.LADDER and (entered := _entered(connection, by, terms.id)):
            found |= _paired_with(entered, by)
    return found - {by}


def _entered(connection: Connection, by: Identity, id: int) -> Tournament | None:
    """Return a tournament with its pairings, if ``by`` is an entrant of it."""
    roll = tournaments.load(connection, id, with_pairings=False)
    return tournaments.load(connection, id) if roll and _indexes(roll, by) else None


def _indexes(tournament: Tournament, by: Identity) -> set[int]:
    # An entry under a plain name belongs to the account that has taken the name since.
    own = by, by.bot, Identity.of(Kind.UNVERIFIED, by.name)
    return {index for index, each in enumerate(tournament.entrants) if each.identity in own}


def _paired_with(tournament: Tournament, by: Identity) -> set[Identity]:
    own = _indexes(tournament, by)
    return {
        tournament.entrants[index].identity
        for pairing in tournament.pairings.values()
        if pairing.points is None and own.intersection(pairing.players)
        for index in {*pairing.players} - own
    }


def _own(deed: str) -> Refused:
    return _forbidden(f"You cannot {deed}; ask another moderator or the operator.")


def _forbidden(message: str) -> Refused:
    return Refused(Reason.FORBIDDEN, message)
