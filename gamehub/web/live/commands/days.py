"""The ways into a match by the day. Each but `DayWithdraw` answers with the match's id."""

from typing import Annotated

import msgspec

from gamehub.foundation.errors import Reason, Refused
from gamehub.hub.spec import MatchSpec
from gamehub.web.live.commands.base import Command, Password
from gamehub.web.live.commands.seating import OnTerms
from gamehub.web.live.tab import Tab

_Name = Annotated[str, msgspec.Meta(min_length=1, max_length=200)]


class DayOpen(OnTerms):
    """Open a table, or challenge whoever is named in ``against``."""

    costly = True
    private: bool = False
    against: _Name | None = None

    async def run(self, tab: Tab) -> int:
        lobby, tables = tab.lobby(self.game), tab.live.hub.day_tables
        spec = MatchSpec(lobby.game, lobby.tables.check_options(self.options), self.terms(lobby))
        if not (spec.terms.clock and spec.terms.clock.by_day):
            raise Refused(Reason.BAD_OPTIONS, "A clock in days is written as 3d/move or 7d+1d.")
        if self.against is not None:
            return await tables.challenge(tab.by_day(), spec, self.seat, self.against)
        return await tables.open(tab.by_day(), spec, self.seat, private=self.private)


class DayJoin(Command):
    costly = True
    table: int
    password: Password = ""

    async def run(self, tab: Tab) -> int:
        return await tab.live.hub.day_tables.join(tab.by_day(), self.table, self.password)


class DayFill(Command):
    costly = True
    table: int
    bot: _Name

    async def run(self, tab: Tab) -> int:
        return await tab.live.hub.day_tables.fill(tab.by_day(), self.table, self.bot)


class DayRematch(Command):
    costly = True

    async def run(self, tab: Tab) -> int:
        return await tab.live.hub.day_tables.rematch(*tab.seat())


class DayWithdraw(Command):
    costly = True
    table: int

    async def run(self, tab: Tab) -> None:
        await tab.live.hub.day_tables.leave(tab.by_day(), self.table)
