"""What all commands are made of, and those that are about the socket itself."""

from typing import Annotated, ClassVar

import msgspec

from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.interfaces import JSON
from gamehub.web.live import messages
from gamehub.web.live.tab import Tab

Answer = int | dict[str, JSON] | None
"""The id of a match for the page to go to, or what it asked to know."""
Count = Annotated[int, msgspec.Meta(ge=0)]
Password = Annotated[str, msgspec.Meta(max_length=64)]


class Command(msgspec.Struct, tag_field="do", tag=str.lower, kw_only=True):
    costly: ClassVar[bool] = False
    """Whether it may take milliseconds of the reactor's time, and so is rationed."""

    async def run(self, tab: Tab) -> Answer:
        """Act, or raise `Refused`."""
        raise NotImplementedError


class View(Command):
    """Show one match, one game's lobby, every lobby, or nothing."""

    costly = True

    match: int | None = None
    key: Password = ""
    game: str | None = None
    overview: bool = False

    async def run(self, tab: Tab) -> None:
        tab.look_away()
        # By this the page tells what was about its last view from what is about this one.
        tab.screen.send(messages.frame("view"))
        if self.match is not None:
            await tab.show_match(self.match, self.key)
        elif self.game is not None:
            tab.show_lobby(self.game)
        elif self.overview:
            tab.show_overview()


class Ping(Command):
    """A page cannot see the socket's own pings, and so cannot tell a dead link by them."""

    async def run(self, tab: Tab) -> None:
        pass


class InLobby(Command):
    takes_over: ClassVar[bool] = True
    """Whether it puts the account's other client out of the lobby, if that is not playing."""

    game: str

    async def run(self, tab: Tab) -> Answer:
        return await self.act(tab, tab.lobby(self.game), tab.enter(self.game, self.takes_over))

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> Answer:
        raise NotImplementedError
