"""What a player does in the match that its page shows."""

from typing import Any

from gamehub.bots.analysis import analysis_of
from gamehub.foundation.errors import Reason, Refused
from gamehub.web.live.commands.base import Answer, Command, Count
from gamehub.web.live.tab import Tab


class Move(Command):
    move: Any
    ply: Count | None = None

    async def run(self, tab: Tab) -> None:
        me, room = tab.seat()
        before = len(room.steps)
        await room.play(me, room.game.decode_move(self.move), self.ply)
        # A move is free, but to repeat one is not.
        tab.connection.charged = len(room.steps) == before


class Query(Command):
    costly = True

    query: Any

    async def run(self, tab: Tab) -> None:
        _, room = tab.seat()
        tab.live.match_feeds[room.id].answer(tab.screen, room, self.query)


class Resign(Command):
    async def run(self, tab: Tab) -> None:
        me, room = tab.seat()
        await room.resign(me)


class Abort(Command):
    async def run(self, tab: Tab) -> None:
        me, room = tab.seat()
        await room.abort(me)


class Rematch(Command):
    async def run(self, tab: Tab) -> None:
        me, room = tab.seat()
        if room.match.clock.by_day:
            raise Refused(Reason.BAD_OPTIONS, "That was a match by the day.")
        await tab.lobby(room.game.name).invitations.rematch(me, room)


class TakeBack(Command):
    costly = True
    ply: Count | None = None

    async def run(self, tab: Tab) -> None:
        me, room = tab.seat()
        await room.take_back(me, tab.live.hub.builders, self.ply)


class Hint(Command):
    async def run(self, tab: Tab) -> Answer:
        me, room = tab.seat()
        return dict(await analysis_of(tab.live.hub).hint(room, me))
