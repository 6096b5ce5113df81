"""Challenges: a player's commands, and what it hears of its tables."""

import re
from contextlib import suppress

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import fold, holds_token, scrub
from gamehub.foundation.timecontrol import TimeControl
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.protocol.gameserv.logins import Logins
from gamehub.games.thud.protocol.gameserv.position import describe_terms, side_of
from gamehub.games.thud.protocol.gameserv.presence import can_be_challenged
from gamehub.games.thud.protocol.gameserv.user import User
from gamehub.games.thud.rules import State
from gamehub.hub.events import Closure, TableClosed
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.spec import Terms
from gamehub.hub.table import Invitation, Table
from gamehub.interfaces import Malformed, Options
from gamehub.irc.line import LONGEST_NICK, as_nick

_FIRST_SEAT = {"D": 0, "T": 1}
_CLOSURES = {
    Closure.WITHDRAWN: "{} has withdrawn the challenge.",
    Closure.LEFT: "{} has left.",
    Closure.BUSY: "{} can take on no more matches.",
    Closure.REPLACED: "{} has made a new challenge in place of the last.",
}


class Challenges:
    def __init__(self, lobby: Lobby, logins: Logins) -> None:
        self._lobby = lobby
        self._logins = logins

    async def challenge(self, user: User, command: m.Challenge) -> None:
        opponent, seat = self._opponent(command.opponent), _FIRST_SEAT.get(command.side, 0)
        terms = Terms(self._clock(command), command.rating == "RATED")
        table = await self._lobby.invitations.challenge(
            user.me, opponent, _options(command.board), seat, terms
        )
        shape = m.Continuing if table.spec.continues else m.Challenging
        user.say(shape(as_nick(opponent.name), table.id))

    def _clock(self, command: m.Challenge) -> TimeControl | None:
        if command.clock.lower() != "default":
            return self._lobby.tables.check_clock(command.clock.lower())
        # A board is all that Thud's own clients let their users type.
        with suppress(Malformed):
            return TimeControl.parse_live(command.board.lower()) or None
        return None

    async def get_ready(self, user: User) -> None:
        """Ask for the next arranged match. Only a ladder that is open to all needs asking."""
        if self._lobby.tables.entered(user.me) is None:
            raise Refused(Reason.NO_SUCH_TABLE, "No running tournament has a place for you.")
        table = await self._lobby.tables.queue(user.me)
        user.note(f"You are in {table.purpose}. PLAY comes when you are paired.")

    async def accept(self, user: User, command: m.AcceptChallenge) -> None:
        table = _table(user.me, command.id, command.opponent)
        seat = _FIRST_SEAT.get(command.side, table.reserved.index(user.me))
        options = _options(command.board) if command.board else table.options
        await self._lobby.invitations.accept_afresh(user.me, table, seat, options)

    async def accept_continue(self, user: User, command: m.AcceptContinue) -> None:
        table = _table(user.me, command.id, command.opponent)
        if table.spec.continues is None:
            raise Refused(Reason.NO_SUCH_TABLE, f"Match {table.id} is new: send ACCEPTCHALLENGE.")
        await self._lobby.invitations.accept(user.me, table)

    def reject(self, user: User, command: m.RejectChallenge | m.RejectContinue) -> None:
        """Turn a challenge down, or take one's own back."""
        table = _table(user.me, command.id, command.opponent)
        why = Closure.WITHDRAWN if table.host is user.me else Closure.DECLINED
        self._lobby.tables.withdraw(user.me, table, why)

    def cancel(self, user: User, opponent: str, table_id: int | None) -> None:
        """Close the challenge that a refusal has called cancelled, and tell its other player."""
        # An answer that has crossed a newer challenge was about the old one, which is gone.
        if user.player is not None and table_id not in user.replaced:
            for table in _challenges(user.player, opponent):
                self._lobby.tables.withdraw(user.player, table, Closure.FAILED)

    def _opponent(self, name: str) -> Player:
        if (other := self._logins.find(name)) is not None:
            # Otherwise a stream of challenges could keep its moves waiting for ever.
            if other.congested:
                raise Refused(Reason.OPPONENT_BUSY, f"{other.me.name} is busy; try again soon.")
            return other.me
        if others := self._lobby.players.alike(name):
            return next(filter(can_be_challenged, others), others[0])
        raise Refused(Reason.UNREACHABLE, f"Nobody called {_quoted(name)} is logged in.")


def tell_invited(user: User, table: Invitation) -> None:
    held = table.spec.continues
    side = side_of(held.state if held else State.new(), table.reserved.index(table.host))
    shape = m.ContinueFrom if held else m.ChallengeFrom
    user.say(shape(table.id, as_nick(table.host.name), side, table.options["board"]))
    if terms := describe_terms(table.terms):
        user.note(f"Match {table.id} would be played {terms}.")


def tell_closed(user: User, event: TableClosed) -> None:
    table, why, mine = event.table, event.why, event.by is user.me
    if why is Closure.STARTED or table.public:
        return
    if why is Closure.REPLACED and table.spec.continues is None:
        user.replaced.append(table.id)
    if mine and why in (Closure.REPLACED, Closure.FAILED):
        return
    other = as_nick(_other(table, user.me).name)
    if why is not Closure.DECLINED:
        reason = _CLOSURES.get(why, "The match could not be started.")
        user.note(reason.format(user.me.name if mine else other))
        user.say(m.CancelChallenge(other))
    elif table.spec.continues is None:
        user.say(m.RejectedChallenge(other))
    elif not mine:
        user.say(m.RejectedContinue(other))


def _options(board: str) -> Options:
    if not re.fullmatch(r"[!-~]{1,32}", board):
        raise Refused(Reason.BAD_OPTIONS, "A board is a word of 1 to 32 ASCII characters.")
    if holds_token(board):
        raise Refused(Reason.BAD_OPTIONS, "A token is no board, and others would see it.")
    return {"board": board}


def _quoted(name: str) -> str:
    """Cut a name that a user typed, so that the rest of the sentence fits."""
    return scrub(name)[:LONGEST_NICK]


def _other(table: Table, player: Player) -> Player:
    return next(each for each in table.party if each is not player)


def _challenges(player: Player, opponent: str) -> list[Invitation]:
    tables = (each for each in player.tables if isinstance(each, Invitation) and not each.full)
    return [each for each in tables if fold(as_nick(_other(each, player).name)) == fold(opponent)]


def _table(player: Player, table_id: int, opponent: str) -> Invitation:
    for table in _challenges(player, opponent):
        if table.id == table_id:
            return table
    raise Refused(Reason.NO_SUCH_TABLE, f"{_quoted(opponent)} has no open challenge {table_id}.")
