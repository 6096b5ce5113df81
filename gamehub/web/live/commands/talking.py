"""Chat, and blocking it."""

from typing import Annotated

import msgspec

from gamehub.hub.days.room import DayRoom
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.web.live.commands.base import Answer, Command, InLobby
from gamehub.web.live.tab import Tab

_Line = Annotated[str, msgspec.Meta(min_length=1, max_length=400)]


class Talk(Command):
    """Chat in the match that the tab shows, as its player or as a watcher."""

    text: _Line

    async def run(self, tab: Tab) -> None:
        room, visitor = tab.screen.room, tab.visitor
        if room is not None and visitor.identity not in room.match.players:
            speaker = visitor.as_watcher(tab.connection.address)
            tab.live.match_feeds[room.id].talk_among_watchers(speaker, self.text, room)
        else:
            me, room = tab.seat()
            if isinstance(room, DayRoom):
                await tab.live.hub.days.say(room, me, self.text)
            else:
                tab.lobby(room.game.name).chat.to_room(me, self.text, room)


class Say(InLobby):
    takes_over = False

    text: _Line
    to: int | None = None

    async def act(self, tab: Tab, lobby: Lobby, me: Player) -> Answer:
        if self.to is None:
            lobby.chat.to_lobby(me, self.text)
            return None
        lobby.chat.whisper(me, self.text, recipient := lobby.players.get(self.to))
        held = recipient and tab.live.visitors.hold_back(recipient, me.identity)
        return {"held": True} if held else None


class Blocked(Command):
    """List those whom the visitor blocks."""

    async def run(self, tab: Tab) -> Answer:
        return {"names": tab.live.hub.moderation.blocked(tab.visitor.identity)}


class Block(Blocked):
    name: _Line

    async def run(self, tab: Tab) -> Answer:
        visitor = tab.visitor
        await tab.live.hub.moderation.block(visitor.identity, self.name)
        for game, me in list(visitor.players.items()):
            for table in me.tables:
                if me in table.invited and me.blocks(table.host):
                    tab.lobby(game).invitations.decline(me, table)
        await tab.live.hub.day_tables.decline_blocked(tab.by_day())
        return await super().run(tab)


class Unblock(Blocked):
    name: _Line

    async def run(self, tab: Tab) -> Answer:
        await tab.live.hub.moderation.unblock(tab.visitor.identity, self.name)
        return await super().run(tab)
