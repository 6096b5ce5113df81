"""One game's waiting tables: opening them, sitting down, getting up, and starting the full ones."""

from collections.abc import Callable, Iterator, Sequence
from secrets import randbelow, token_bytes, token_urlsafe
from typing import Protocol

from sqlalchemy import Connection
from twisted.internet.defer import Deferred

from gamehub.config import Limits
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, scrub
from gamehub.foundation.timecontrol import TimeControl
from gamehub.foundation.timing import Timer
from gamehub.hub.admission import origin
from gamehub.hub.claims import Claims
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
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.rooms import Rooms
from gamehub.hub.table import USUAL, Table, Terms
from gamehub.interfaces import IGame, Malformed, Options
from gamehub.store.records import Status

_KEPT_FOR = 24 * 60 * 60


class IMatchmaker(Protocol):
    """What the tables need to know of their game's tournaments."""

    def entered(self, player: Player) -> int | None:
        """Return the tournament for which the player's asking for a match means ready."""

    def engaged(self, player: Player) -> bool:
        """Whether opponents count on the player, so that nobody else is to invite it."""

    def ready(self, player: Player) -> None:
        """The player has sat down at its ready table."""


class Tables:
    """A call that fills a table returns once its players have been told how the start went."""

    def __init__(
        self, game: IGame, rooms: Rooms, ids: MatchIds, limits: Limits, observers: set[Listener]
    ) -> None:
        self.game = game
        self.claims = Claims(game, rooms, observers)
        self.matchmaker: IMatchmaker | None = None
        self.limits = rooms.table_limits
        self._rooms = rooms
        self._ids = ids
        self._most_tables = limits.tables_per_player
        self._most_kept = limits.connections_per_address
        self._observers = observers
        self._tables: dict[int, Table] = {}
        # Everybody may ask for a different clock: a queue is not to search them all.
        self._by_terms: dict[Terms, dict[Table, None]] = {}
        self._kept: dict[Table, Timer] = {}
        self._clock = rooms.config.clock(game.name)

    def __iter__(self) -> Iterator[Table]:
        """Yield the tables that have a free seat, public or not, the oldest first."""
        return iter(self._tables.values())

    def get(self, table_id: int) -> Table | None:
        return self._tables.get(table_id)

    def kept_for(self, identity: Identity) -> list[Table]:
        """Return the private tables that wait for their host to `join` them again."""
        return [table for table in self._kept if table.host.identity == identity]

    def entered(self, player: Player) -> int | None:
        """Return the tournament in which `queue` would have the player wait to be paired."""
        return self.matchmaker.entered(player) if self.matchmaker else None

    def engaged(self, player: Player) -> bool:
        return self.matchmaker is not None and self.matchmaker.engaged(player)

    def ready_table(self, player: Player) -> Table | None:
        return next((table for table in player.tables if table.tournament is not None), None)

    def _means_ready(self, player: Player) -> bool:
        """Whether to open or join a table is the nearest that an entrant can come to `queue`."""
        return Ability.ON_CALL in player.abilities and self.entered(player) is not None

    async def open(
        self,
        player: Player,
        options: Options,
        *,
        title: str = "",
        password: bytes | None = None,
        terms: Terms = USUAL,
        seat: int | None = 0,
        private: bool = False,
    ) -> Table:
        """Open a table and sit down at it. The player is to have ``seat``, or with None any."""
        if self._means_ready(player):
            return await self.queue(player)
        options = self.check_options(options)
        if seat is not None and not 0 <= seat < self.game.seats(options):
            raise Refused(Reason.BAD_OPTIONS, "The table has no such seat.")
        self.limits.check_visit(player)
        table = self.lay(await self._ids.take(), player, options, terms)
        table.title = "" if player.muted else scrub(title)
        table.password, table.host_seat = password, seat
        if private:
            table.key = token_urlsafe(12)
            table.password = table.key.encode()
        await self.seat(player, table, [0])
        return table

    async def queue(
        self, player: Player, queue: str = "", options: Options | None = None, terms: Terms = USUAL
    ) -> Table:
        """Sit down at the oldest open table that has these options and terms, or open one.

        An entrant sits down at its ready table instead, whatever it has asked for.
        """
        options, terms = self.check_options(options or {}), self._in_full(terms)
        table = self._oldest(player, options, terms, queue)
        if table is None or self.entered(player) is not None:
            table_id = await self._ids.take()
            if (tournament := self.entered(player)) is not None:
                return await self._get_ready(player, table_id, queue, tournament)
            # Somebody else may have opened one while we waited.
            if table := self._oldest(player, options, terms, queue):
                self._ids.give_back(table_id)
            else:
                table = self.lay(table_id, player, options, terms)
            table.queue = queue
            table.queued |= not table.players
        await self.join(player, table)
        return table

    async def _get_ready(self, player: Player, table_id: int, queue: str, tournament: int) -> Table:
        if (table := self.ready_table(player)) is None:
            table = self.lay(table_id, player, self.check_options({}), USUAL)
            # To the protocols it is a table like any other, which nobody happens to join.
            table.seats, table.password = [None, None], token_bytes()
        table.queue, table.tournament = queue, tournament
        await self.seat(player, table, [0])
        if self.matchmaker:
            self.matchmaker.ready(player)
        return table

    async def pair(
        self,
        players: Sequence[Player],
        options: Options,
        terms: Terms,
        tournament: int,
        record: Callable[[Connection, int], object],
    ) -> Room | None:
        """Start a tournament's match, or raise `Refused` if one of its players is not free.

        If the start fails this returns None, and the players are still ready.
        """
        table_id = await self._ids.take()
        for player in players:
            self.check_free(player)
        table = Table(table_id, self.game, options, players[0], list(players), terms)
        table.reserved, table.tournament, table.record = list(players), tournament, record
        room = self._rooms.reserve(table, self._observers)
        for player in players:
            for other in player.tables:
                if player.busy and other.tournament is None:
                    self.withdraw(player, other, Closure.BUSY)

        def close(why: Closure) -> None:
            for player in players:
                if why is Closure.STARTED and (ready := self.ready_table(player)):
                    self.close(ready, Closure.BUSY, player)

        await self._rooms.open(room, table, close)
        return room if room.live or room.match.status is not Status.PLAYING else None

    def _oldest(self, player: Player, options: Options, terms: Terms, queue: str) -> Table | None:
        for table in self._by_terms.get(terms, ()):
            fits = table.password is None and table.queue == queue and table.options == options
            if fits and table.public and player not in table.seats:
                return table
        return None

    async def join(self, player: Player, table: Table, password: bytes | None = None) -> None:
        """Take the next seat at a public table. Only a house bot can take a second one."""
        if self._means_ready(player):
            await self.queue(player)
            return
        if not table.public or self.get(table.id) is not table or table.tournament is not None:
            raise Refused(Reason.NO_SUCH_TABLE, "That table is no longer waiting.")
        returning = table.key is not None and table.host.identity == player.identity
        if not returning:
            self.limits.check_password(player, table, password)
        if player in table.seats and not player.is_house_bot:
            player.tell(Seated(table))
            return
        self.check_free(player)
        if player.vet is not None:
            player.vet(table.host, table.options)
        if table.players and table.seats.count(None) > 1:
            self.limits.check_visit(player)
        if table in self._kept:
            if returning:
                self._kept.pop(table).cancel()
                table.host = player
            elif table.seats.count(None) == 1:
                raise Refused(Reason.BUSY, f"The last seat is kept for {table.host.name}.")
        if table.host is not player and not player.is_house_bot:
            # Else two clients could keep any number open: one opens and leaves, the other stays.
            self._check_count(sum(each.host not in each.seats for each in player.tables))
        await self.seat(player, table, [table.seats.index(None)])

    def _check_count(self, tables: int) -> None:
        if tables >= self._most_tables:
            raise Refused(Reason.TOO_MANY_TABLES, "You have too many tables open.")

    def withdraw(self, player: Player, table: Table, why: Closure = Closure.WITHDRAWN) -> None:
        """Get up from a table, or turn down its invitation. It is too late once it is full."""
        if table not in player.tables or table.full:
            return
        others = [each for each in table.players if each is not player]
        if table.public and table.tournament is None and (others or not table.queued):
            self.limits.count_visit(player)
        if table.key is None:
            stays = table.public and not all(each.is_house_bot for each in others)
        else:
            stays = player is not table.host or self._keep(table, why)
        if not stays:
            self.close(table, why, player)
            return
        table.seats = [*others, *[None] * (len(table.seats) - len(others))]
        player.vacate(table)
        self._tell(table, TableChanged(table))

    def _keep(self, table: Table, why: Closure) -> bool:
        """Keep a private table for a host who has gone off, perhaps to send somebody its link."""
        if why not in (Closure.LEFT, Closure.BUSY):
            return False
        # It holds no connection, so the hub's own limit does not count it.
        home = origin(table.host.address)
        neighbours = sum(origin(each.host.address) == home for each in self._kept)
        if neighbours >= self._most_kept:
            return False
        self._kept[table] = timer = Timer(self._rooms.reactor)
        timer.set(_KEPT_FOR, self.close, table, Closure.LEFT, table.host)
        return True

    def close(self, table: Table, why: Closure, by: Player | None = None) -> None:
        if table in self._kept:
            self._kept.pop(table).cancel()
        if not table.public:
            self.limits.count_invitation(table, why, by)
        self._remove(table)
        self._dismiss(table, why, by)

    def _remove(self, table: Table) -> None:
        alike = self._by_terms[table.terms]
        del self._tables[table.id], alike[table]
        if not alike:
            del self._by_terms[table.terms]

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

    def check_clock(self, spelling: str) -> TimeControl:
        try:
            return TimeControl.parse(spelling)
        except Malformed as error:
            raise Refused(Reason.BAD_OPTIONS, str(error)) from None

    def _in_full(self, terms: Terms) -> Terms:
        return Terms(self._clock, terms.rated) if terms.clock is None else terms

    def check_free(self, player: Player) -> None:
        self._rooms.check_open()
        if not player.present:
            raise Refused(Reason.NOT_PLAYING, "You are not in the lobby.")
        if player.busy:
            raise Refused(Reason.BUSY, "You are already playing.")
        player.check_may_play()

    def lay(self, table_id: int, host: Player, options: Options, terms: Terms) -> Table:
        """List an empty table. The caller must `seat` the host without waiting for anything."""
        self.check_free(host)
        hosted = sum(table.host is host for table in host.tables)
        self._check_count(hosted + len(self.kept_for(host.identity)))
        if table_id in self._tables or table_id in self._rooms:
            raise Refused(Reason.NO_SUCH_TABLE, "That match is already under way.")
        seats: list[Player | None] = [None] * self.game.seats(options)
        table = Table(table_id, self.game, options, host, seats, self._in_full(terms))
        self._tables[table_id] = table
        self._by_terms.setdefault(table.terms, {})[table] = None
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
            self._remove(table)
            _place_host(table)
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
        if any(player.is_house_bot for player in room.seats):
            Deferred.fromCoroutine(self.claims.sweep())

    def _tell(self, table: Table, event: Event) -> None:
        party = table.party if isinstance(event, TableClosed) else dict.fromkeys(table.players)
        observers = self._observers if table.listed else table.watchers
        tell([*[player.listener for player in party], *observers], event)


def _place_host(table: Table) -> None:
    """People wait in the order in which they came. A host who got up has lost its choice."""
    if table.public and (table.seats[0] is table.host or table.key is not None):
        seat = randbelow(len(table.seats)) if table.host_seat is None else table.host_seat
        table.seats.remove(table.host)
        table.seats.insert(seat, table.host)
