"""What a page can ask for on its socket. Each command is answered, with ``done`` or ``refused``."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Any, ClassVar

import msgspec

from gamehub.errors import Reason, Refused
from gamehub.hub.admission import origin
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.table import Table
from gamehub.web.live import messages

if TYPE_CHECKING:
    from gamehub.web.live.tab import Tab

_Line = Annotated[str, msgspec.Meta(min_length=1, max_length=400)]
_Password = Annotated[str, msgspec.Meta(max_length=64)]


class Command(msgspec.Struct, tag_field="do", tag=str.lower, kw_only=True):
    costly: ClassVar[bool] = False
    """Whether it may take milliseconds of the reactor's time, and so is rationed."""

    async def run(self, tab: Tab) -> int | None:
        """Act, or raise `Refused`. Return the id of a match for the page to go to."""
        raise NotImplementedError


class View(Command):
    """Show one match, one game's lobby, every lobby, or nothing."""

    costly = True

    match: int | None = None
    game: str | None = None
    overview: bool = False

    async def run(self, tab: Tab) -> None:
        tab.look_away()
        # By this the page tells what was about its last view from what is about this one.
        tab.send(messages.frame("view"))
        if self.match is not None:
            await tab.show_match(self.match)
        elif self.game is not None:
            tab.show_lobby(self.game)
        elif self.overview:
            tab.show_overview()


class Move(Command):
    move: Any

    async def run(self, tab: Tab) -> None:
        me, room = tab.seat()
        await room.play(me, room.game.decode_move(self.move))
        tab.connection.charged = False


class Query(Command):
    costly = True

    query: Any

    async def run(self, tab: Tab) -> None:
        _, room = tab.seat()
        tab.live.match_feeds[room.id].answer(tab, room, self.query)


class Resign(Command):
    async def run(self, tab: Tab) -> None:
        me, room = tab.seat()
        await room.resign(me)


class Rematch(Command):
    async def run(self, tab: Tab) -> None:
        me, room = tab.seat()
        await tab.lobby(room.game.name).invitations.rematch(me, room)


class Talk(Command):
    """Chat in the match that the tab shows."""

    text: _Line

    async def run(self, tab: Tab) -> None:
        me, room = tab.seat()
        tab.lobby(room.game.name).chat.to_room(me, self.text, room)


class _InLobby(Command):
    game: str

    async def run(self, tab: Tab) -> int | None:
        return await self.act(tab, tab.lobby(self.game), tab.enter(self.game))

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> int | None:
        raise NotImplementedError


class Say(_InLobby):
    text: _Line
    to: int | None = None

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> None:
        if self.to is None:
            lobby.chat.to_lobby(me, self.text)
        else:
            lobby.chat.whisper(me, self.text, lobby.players.get(self.to))


class Queue(_InLobby):
    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> int:
        options = lobby.tables.check_options({})
        for table in me.tables:
            if table.public and table.password is None and table.options == options:
                return table.id
        return (await lobby.tables.queue(me)).id


class Open(_InLobby):
    """Open a table. With ``bot``, that house bot takes every other seat."""

    options: dict[str, Any] = {}
    password: _Password = ""
    bot: str | None = None

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> int:
        bot = None if self.bot is None else _house_bot(lobby, self.bot)
        password = self.password.encode() or None
        table = await lobby.tables.open(me, self.options, password=password)
        try:
            while bot is not None and not table.full:
                await lobby.tables.join(bot, table, password)
        except Refused:
            lobby.tables.withdraw(me, table)
            raise
        return table.id


class Challenge(_InLobby):
    player: int
    options: dict[str, Any] = {}
    first: bool = True

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> None:
        opponent = lobby.players.get(self.player)
        if opponent is None:
            raise Refused(Reason.UNREACHABLE, "That player has left.")
        await lobby.invitations.challenge(me, opponent, self.options, 0 if self.first else 1)


class Resume(_InLobby):
    costly = True

    match: Annotated[int, msgspec.Meta(ge=1)]

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> None:
        # This replays the match, which is real work.
        async with tab.live.replays.lock:
            if tab.live.hub.rooms.get(self.match) not in me.rooms:
                await lobby.invitations.resume(me, self.match)


class _AtTable(_InLobby):
    table: int

    def find(self, lobby: Lobby) -> Table:
        table = lobby.tables.get(self.table)
        if table is None:
            raise Refused(Reason.NO_SUCH_TABLE, "That table is no longer waiting.")
        return table


class Join(_AtTable):
    password: _Password = ""

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> int:
        table = self.find(lobby)
        guesses, guesser = tab.live.guesses, (table.id, origin(tab.connection.address))
        locked = table.password is not None
        if locked and not guesses.take(guesser, tab.live.hub.reactor.seconds()):
            raise Refused(Reason.RATE_LIMITED, "Too many wrong passwords; wait a minute.")
        await lobby.tables.join(me, table, self.password.encode() if locked else None)
        guesses.refund(guesser)
        return table.id


class Fill(_AtTable):
    """Give the next seat at one's table to a house bot."""

    bot: str

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> None:
        table = self.find(lobby)
        if me not in table.seats:
            raise Refused(Reason.NOT_PLAYING, "Sit down at the table first.")
        await lobby.tables.join(_house_bot(lobby, self.bot), table, table.password)


class Accept(_AtTable):
    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> int:
        table = self.find(lobby)
        await lobby.invitations.accept(me, table)
        return table.id


class Withdraw(_AtTable):
    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> None:
        table = self.find(lobby)
        if me in table.invited:
            lobby.invitations.decline(me, table)
        else:
            lobby.tables.withdraw(me, table)


def _house_bot(lobby: Lobby, name: str) -> Player:
    bot = next((each for each in lobby.players.alike(name) if each.is_house_bot), None)
    if bot is None:
        raise Refused(Reason.UNREACHABLE, "That computer player is not here.")
    if bot.busy:
        raise Refused(Reason.OPPONENT_BUSY, f"{bot.name} is busy.")
    return bot


ANY: Any = (
    (View | Move | Query | Resign | Rematch | Talk)
    | (Say | Queue | Open | Challenge | Resume)
    | (Join | Fill | Accept | Withdraw)
)
