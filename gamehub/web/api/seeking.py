"""Turning a request for a match into a seat at a table."""

from secrets import token_bytes

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import printable
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.spec import Terms
from gamehub.hub.table import Table
from gamehub.interfaces import Options
from gamehub.web.api.situation import Wanted


def check(lobby: Lobby, me: Player, wanted: Wanted) -> None:
    """Refuse what can be seen to be hopeless, before anything is changed or stored."""
    check_terms(lobby, wanted)
    if wanted.against is not None:
        _opponent(lobby, me, wanted.against)


def check_terms(lobby: Lobby, wanted: Wanted) -> None:
    seats = lobby.game.seats(lobby.tables.check_options(wanted.options))
    terms_of(lobby, wanted)
    if wanted.seat and wanted.against is None:
        raise Refused(Reason.BAD_OPTIONS, 'To choose a seat, name an opponent in "against".')
    if wanted.seat and wanted.seat >= seats:
        raise Refused(Reason.BAD_OPTIONS, f'"seat" is 0 to {seats - 1}, or null for any.')


async def seek(lobby: Lobby, me: Player, wanted: Wanted) -> None:
    """Queue, challenge, accept or play a house bot; or raise `Refused`."""
    terms = terms_of(lobby, wanted)
    if wanted.against is None:
        await lobby.tables.queue(me, options=wanted.options, terms=terms)
        return
    opponent = _opponent(lobby, me, wanted.against)
    if table := _challenge_by(me, wanted.against):
        if not suits(lobby, table.options, table.terms, wanted):
            message = f"{opponent.name} has challenged you on other terms. To accept, send only "
            raise Refused(Reason.ALREADY_INVITED, message + '"against".')
        await lobby.invitations.accept(me, table)
    elif opponent.is_bot:
        # The password keeps others from the table in the moment that it is open.
        table = await lobby.tables.open(
            me, wanted.options, password=token_bytes(), terms=terms, seat=wanted.seat
        )
        await lobby.tables.fill(table, opponent)
    else:
        await lobby.invitations.challenge(me, opponent, wanted.options, wanted.seat, terms)


def challenges(me: Player) -> list[Table]:
    return [table for table in me.tables if me in table.invited]


def is_answered(lobby: Lobby, me: Player, wanted: Wanted) -> bool:
    """Whether the wanted opponent has challenged ``me`` in turn, so that `seek` would accept."""
    table = _challenge_by(me, wanted.against) if wanted.against else None
    return table is not None and suits(lobby, table.options, table.terms, wanted)


def _challenge_by(me: Player, name: str) -> Table | None:
    return next((each for each in challenges(me) if each.host.identity.answers_to(name)), None)


def suits(lobby: Lobby, options: Options, terms: Terms, wanted: Wanted) -> bool:
    """Tell whether a challenge is as wanted. Whatever is left out, the challenger decides."""
    asked = lobby.tables.check_options(wanted.options)
    return (
        all(options.get(key) == asked.get(key) for key in wanted.options)
        and terms_of(lobby, wanted).clock in (None, terms.clock)
        and (wanted.rated or not terms.rated)
    )


def terms_of(lobby: Lobby, wanted: Wanted) -> Terms:
    clock = None if wanted.clock is None else lobby.tables.check_clock(wanted.clock)
    return Terms(clock, wanted.rated)


def _opponent(lobby: Lobby, me: Player, name: str) -> Player:
    if me.identity.answers_to(name):
        raise Refused(Reason.BAD_OPTIONS, '"against" must name somebody other than yourself.')
    if table := _challenge_by(me, name):
        return table.host
    named = (each for each in lobby.players.alike(name) if each.identity.answers_to(name))
    # In some protocols a name is a mere label, which anybody may wear.
    opponent = max(named, key=lambda each: each.identity.verified, default=None)
    if opponent is None:
        message = f"{printable(name)} is not in the {lobby.game.title} lobby."
        raise Refused(Reason.UNREACHABLE, f"{message} Try again later, or send {{}} for anybody.")
    return opponent
