"""Challenges: a player's commands, and what it hears of its tables."""

import re

from gamehub.errors import Reason, Refused
from gamehub.games.thud.protocol import messages as m
from gamehub.games.thud.protocol.gameserv.logins import Logins
from gamehub.games.thud.protocol.gameserv.position import side_of
from gamehub.games.thud.protocol.gameserv.user import User
from gamehub.games.thud.rules import State
from gamehub.hub.events import Closure, TableClosed
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.table import Table
from gamehub.interfaces import Options
from gamehub.irc.line import LONGEST_NICK, as_nick
from gamehub.names import fold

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
        opponent = self._opponent(command.opponent)
        table = await self._lobby.invitations.challenge(
            user.me, opponent, _options(command.board), _FIRST_SEAT.get(command.side, 0)
        )
        shape = m.Continuing if table.continues else m.Challenging
        user.say(shape(as_nick(opponent.name), table.id))

    async def accept(self, user: User, command: m.AcceptChallenge) -> None:
        table = _table(user.me, command.id, command.opponent)
        seat = _FIRST_SEAT.get(command.side, table.reserved.index(user.me))
        options = _options(command.board) if command.board else table.options
        await self._lobby.invitations.accept_afresh(user.me, table, seat, options)

    async def accept_continue(self, user: User, command: m.AcceptContinue) -> None:
        table = _table(user.me, command.id, command.opponent)
        if table.continues is None:
            raise Refused(Reason.NO_SUCH_TABLE, f"Match {table.id} is new: send ACCEPTCHALLENGE.")
        await self._lobby.invitations.accept(user.me, table)

    def reject(self, user: User, command: m.RejectChallenge | m.RejectContinue) -> None:
        """Turn a challenge down, or take one's own back."""
        table = _table(user.me, command.id, command.opponent)
        why = Closure.WITHDRAWN if table.host is user.me else Closure.DECLINED
        self._lobby.tables.withdraw(user.me, table, why)

    def _opponent(self, name: str) -> Player:
        if (other := self._logins.find(name)) is not None:
            # Otherwise a stream of challenges could keep its moves waiting for ever.
            if other.congested:
                raise Refused(Reason.OPPONENT_BUSY, f"{other.me.name} is busy; try again soon.")
            return other.me
        for player in self._lobby.players.alike(name):
            return player
        raise Refused(Reason.UNREACHABLE, f"Nobody called {_quoted(name)} is logged in.")


def tell_invited(user: User, table: Table) -> None:
    held = table.continues
    side = side_of(held.state if held else State.new(), table.reserved.index(table.host))
    shape = m.ContinueFrom if held else m.ChallengeFrom
    user.say(shape(table.id, as_nick(table.host.name), side, table.options["board"]))


def tell_closed(user: User, event: TableClosed) -> None:
    table, why, mine = event.table, event.why, event.by is user.me
    other = as_nick(_other(table, user.me).name)
    if why is Closure.STARTED or (why is Closure.REPLACED and mine):
        return
    if why is not Closure.DECLINED:
        reason = _CLOSURES.get(why, "The match could not be started.")
        user.note(reason.format(user.me.name if mine else other))
        user.say(m.CancelChallenge(other))
    elif table.continues is None:
        user.say(m.RejectedChallenge(other))
    elif not mine:
        user.say(m.RejectedContinue(other))


def _options(board: str) -> Options:
    if not re.fullmatch(r"[!-~]{1,32}", board):
        raise Refused(Reason.BAD_OPTIONS, "A board is a word of 1 to 32 ASCII characters.")
    return {"board": board}


def _quoted(name: str) -> str:
    """Cut a name that a user typed, so that the rest of the sentence fits."""
    return name[:LONGEST_NICK]


def _other(table: Table, player: Player) -> Player:
    return next(each for each in table.party if each is not player)


def _table(player: Player, table_id: int, opponent: str) -> Table:
    for table in player.tables:
        named = fold(as_nick(_other(table, player).name)) == fold(opponent)
        if table.id == table_id and named and not table.full:
            return table
    raise Refused(Reason.NO_SUCH_TABLE, f"{_quoted(opponent)} has no open challenge {table_id}.")
