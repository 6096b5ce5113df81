"""Seating a house bot at the tables that nobody else comes to."""

from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IDelayedCall, IReactorTime

from gamehub.bots.turns import RETRY_AFTER
from gamehub.foundation.errors import Refused
from gamehub.hub.events import Event, TableChanged, TableClosed
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Player
from gamehub.hub.table import OpenTable, Table


class AutoFill:
    """Observes a lobby, and deals ``bots`` the free seats of a table that has waited ``delay``."""

    def __init__(
        self, reactor: IReactorTime, lobby: Lobby, bots: list[Player], delay: float
    ) -> None:
        self._reactor = reactor
        self._lobby = lobby
        self._bots = bots
        self._delay = delay
        self._timers: dict[Table, IDelayedCall] = {}
        lobby.observers.add(self._observe)

    def leave(self) -> None:
        self._lobby.observers.discard(self._observe)
        for table in list(self._timers):
            self._forget(table)

    def _observe(self, event: Event) -> None:
        match event:
            case TableChanged(table=OpenTable() as table) if table not in self._timers:
                # A password or a queue's name means that somebody in particular is expected.
                if table.password is None and not table.queue:
                    self._come_back(table, self._delay)
            case TableClosed(table=table) if table in self._timers:
                self._forget(table)

    def _come_back(self, table: Table, delay: float) -> None:
        self._timers[table] = self._reactor.callLater(
            delay, lambda: Deferred.fromCoroutine(self._fill(table))
        )

    def _forget(self, table: Table) -> None:
        timer = self._timers.pop(table)
        if timer.active():
            timer.cancel()

    async def _fill(self, table: Table) -> None:
        try:
            while not table.full:
                # With a different player in each seat, a match is rated.
                await self._lobby.tables.join(min(self._bots, key=table.seats.count), table)
        except Refused:
            if table in self._timers:
                self._come_back(table, RETRY_AFTER)
