"""One game's waiting tables: opening them, sitting down, getting up, and starting the full ones."""

from collections.abc import Iterator
from hmac import compare_digest

from gamehub.config import Limits
from gamehub.errors import Reason, Refused
from gamehub.hub.events import (
    Closure,
    Event,
    Listener,
    Seated,
    TableChanged,
    TableClosed,
    tell,
)
from gamehub.hub.ids import MatchIds
from gamehub.hub.players import Player
from gamehub.hub.rooms import Rooms
from gamehub.hub.table import Table
from gamehub.interfaces import IGame, Malformed, Options


class Tables:
    """A call that fills a table returns once its players have been told how the start went."""

    def __init__(
        self, game: IGame, rooms: Rooms, ids: MatchIds, limits: Limits, observers: set[Listener]
    ) -> None:
        self.game = game
        self._rooms = rooms
        self._ids = ids
        self._limits = limits
        self._observers = observers
        self._tables: dict[int, Table] = {}

    def __iter__(self) -> Iterator[Table]:
        """Yield the tables that have a free seat, public or not, the oldest first."""
        return iter(self._tables.values())

    def get(self, table_id: int) -> Table | None:
        return self._tables.get(table_id)

    async def open(
        self,
        player: Player,
        options: Options,
        *,
        title: str = "",
        password: bytes | None = None,
    ) -> Table:
        """Open a public table and sit down at it."""
        table = self.lay(await self._ids.take(), player, self.check_options(options))
        table.title, table.password = title, password
        await self.seat(player, table, [0])
        return table

    async def queue(self, player: Player, queue: str = "", options: Options | None = None) -> Table:
        """Sit down at the oldest open table that has these options, or open one."""
        options = self.check_options(options or {})
        table = self._oldest(player, options, queue)
        if table is None:
            table_id = await self._ids.take()
            # Somebody else may have opened one while we waited.
            table = self._oldest(player, options, queue) or self.lay(table_id, player, options)
            table.queue = queue
        await self.join(player, table)
        return table

    def _oldest(self, player: Player, options: Options, queue: str) -> Table | None:
        for table in self:
            fits = table.queue == queue and table.options == options
            if fits and table.public and table.password is None and player not in table.seats:
                return table
        return None

    async def join(self, player: Player, table: Table, password: bytes | None = None) -> None:
        """Take the next seat at a public table. Only a house bot can take a second one."""
        if not table.public or self.get(table.id) is not table:
            raise Refused(Reason.NO_SUCH_TABLE, "That table is no longer waiting.")
        if (password is None) != (table.password is None) or not compare_digest(
            password or b"", table.password or b""
        ):
            raise Refused(Reason.BAD_PASSWORD, "That is not the table's password.")
        if player in table.seats and not player.is_house_bot:
            player.tell(Seated(table))
            return
        self.check_free(player)
        if table.host is not player and not player.is_house_bot:
            # Else two clients could keep any number open: one opens and leaves, the other stays.
            self._check_count(sum(each.host not in each.seats for each in player.tables))
        await self.seat(player, table, [table.seats.index(None)])

    def _check_count(self, tables: int) -> None:
        if tables >= self._limits.tables_per_player:
            raise Refused(Reason.TOO_MANY_TABLES, "You have too many tables open.")

    def withdraw(self, player: Player, table: Table, why: Closure = Closure.WITHDRAWN) -> None:
        """Get up from a table, or turn down its invitation. It is too late once it is full."""
        if table not in player.tables or table.full:
            return
        others = [each for each in table.players if each is not player]
        if not table.public or all(each.is_house_bot for each in others):
            self.close(table, why, player)
            return
        table.seats = [*others, *[None] * (len(table.seats) - len(others))]
        player.vacate(table)
        self._tell(table, TableChanged(table))

    def close(self, table: Table, why: Closure, by: Player | None = None) -> None:
        del self._tables[table.id]
        self._dismiss(table, why, by)

    def _dismiss(self, table: Table, why: Closure, by: Player | None = None) -> None:
        for player in table.party:
            player.vacate(table)
        self._tell(table, TableClosed(table, why, by))

    # What follows is also for `Invitations`.

    def check_options(self, chosen: Options) -> Options:
        try:
            return self.game.options(chosen)
        except Malformed as error:
            raise Refused(Reason.BAD_OPTIONS, str(error)) from None

    def check_free(self, player: Player) -> None:
        self._rooms.check_open()
        if not player.present:
            raise Refused(Reason.NOT_PLAYING, "You are not in the lobby.")
        if player.busy:
            raise Refused(Reason.BUSY, "You are already playing.")

    def lay(self, table_id: int, host: Player, options: Options) -> Table:
        """List an empty table. The caller must `seat` the host without waiting for anything."""
        self.check_free(host)
        self._check_count(sum(table.host is host for table in host.tables))
        if table_id in self._tables or table_id in self._rooms:
            raise Refused(Reason.NO_SUCH_TABLE, "That match is already under way.")
        seats: list[Player | None] = [None] * self.game.seats(options)
        table = self._tables[table_id] = Table(table_id, self.game, options, host, seats)
        return table

    def renumber(self, table: Table, table_id: int) -> None:
        self._tables[table_id] = self._tables.pop(table.id)
        table.id = table_id

    async def seat(self, player: Player, table: Table, seats: list[int]) -> None:
        for seat in seats:
            table.seats[seat] = player
        if table not in player.tables:
            player.tables += (table,)
        if table.full:
            del self._tables[table.id]
        player.tell(Seated(table))
        if table.full:
            await self._start(table)
        else:
            self._tell(table, TableChanged(table))

    async def _start(self, table: Table) -> None:
        room = self._rooms.reserve(table, self._observers)
        others = [(p, other) for p in table.party if p.busy for other in p.tables]
        # Hosts first: two who challenged each other have each withdrawn, not refused.
        for player, other in sorted(others, key=lambda pair: pair[1].host is not pair[0]):
            self.withdraw(player, other, Closure.BUSY)
        await self._rooms.open(room, table, lambda why: self._dismiss(table, why))

    def _tell(self, table: Table, event: Event) -> None:
        party = table.party if isinstance(event, TableClosed) else dict.fromkeys(table.players)
        observers = self._observers if table.public else ()
        tell([*[player.listener for player in party], *observers], event)
