"""One game's waiting tables: opening them, sitting down, getting up, and starting the full ones."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from secrets import token_urlsafe
from typing import Protocol, TypeVar

from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IReactorTime

from gamehub.config import Config
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, scrub
from gamehub.foundation.timecontrol import TimeControl
from gamehub.foundation.timing import Timer, wall_time
from gamehub.hub.absence import can_continue
from gamehub.hub.admission import origin
from gamehub.hub.claims import Claims
from gamehub.hub.events import Closure, Event, Listener, Seated, TableChanged, TableClosed, tell
from gamehub.hub.ids import MatchIds
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.rooms import Rooms
from gamehub.hub.spec import USUAL, MatchSpec, Terms
from gamehub.hub.storedtables import PRIVATE_TABLE_LIFE, StoredTables, as_table
from gamehub.hub.table import OpenTable, ReadyTable, Table
from gamehub.hub.tablelimits import TableLimits
from gamehub.interfaces import JSON, IGame, Malformed, Options
from gamehub.store.records import Purpose
from gamehub.store.waiting import StoredTable

_T = TypeVar("_T", bound=Table)


class IMatchmaker(Protocol):
    """Whatever arranges matches for players, such as a game's tournaments."""

    def entered(self, player: Player) -> Purpose | None:
        """Return what the player is ready for when it asks for a match."""

    def engaged(self, player: Player) -> bool:
        """Tell whether opponents count on the player, so that nobody else is to invite it."""

    def readiness_changed(self, player: Player) -> None:
        """The player has sat down at its `ReadyTable`, or has got up from it."""

    async def was_ready(self, identity: Identity) -> bool:
        """Tell whether a person was ready when the hub last stopped, and has not been back."""

    def calls(self, identity: Identity) -> list[dict[str, JSON]]:
        """Describe, for a page, the matches that wait for ``identity`` to be ready."""


class Tables:
    """A call that fills a table returns once its players have been told how the start went."""

    def __init__(
        self,
        game: IGame,
        clock: IReactorTime,
        config: Config,
        rooms: Rooms,
        ids: MatchIds,
        limits: TableLimits,
        stored: StoredTables,
        claims: Claims,
        observers: set[Listener],
    ) -> None:
        self.game = game
        self.matchmaker: IMatchmaker | None = None
        self.limits = limits
        self.stored = stored
        self._clock = clock
        self._rooms = rooms
        self._ids = ids
        self._claims = claims
        self._most_tables = config.limits.tables_per_player
        self._most_kept = config.limits.connections_per_address
        self._usual_clock = config.clock(game.name)
        self._observers = observers
        self._tables: dict[int, Table] = {}
        # Everybody may ask for a different clock: a queue is not to search them all.
        self._by_terms: dict[Terms, dict[OpenTable, None]] = {}
        self._kept: dict[OpenTable, Timer] = {}
        """The private tables whose hosts have gone off."""

    def __iter__(self) -> Iterator[Table]:
        """Yield the tables that have a free seat, public or not, the oldest first."""
        return iter(self._tables.values())

    def get(self, table_id: int) -> Table | None:
        return self._tables.get(table_id)

    def kept_for(self, identity: Identity) -> list[OpenTable]:
        """Return the private tables that wait for their host to `join` them again."""
        return [table for table in self._kept if table.host.identity == identity]

    # Open tables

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
        spec = self.make_spec(options, terms)
        if seat is not None and not 0 <= seat < self.game.seats(spec.options):
            raise Refused(Reason.BAD_OPTIONS, "The table has no such seat.")
        self.limits.check_visit(player)
        table = self.create(OpenTable, await self._ids.take(), player, spec)
        table.title = "" if player.muted else scrub(title)
        table.password, table.host_seat = password, seat
        if private:
            table.key = token_urlsafe(12)
            table.password = table.key.encode()
        saved = self.stored.save(table) if private else None
        await self.seat(player, table, [0])
        if saved:
            await saved
        return table

    async def queue(
        self, player: Player, queue: str = "", options: Options | None = None, terms: Terms = USUAL
    ) -> Table:
        """Sit down at the oldest open table that has these options and terms, or open one.

        One whom the matchmaker has `entered` sits down at its ready table instead.
        """
        spec = self.make_spec(options or {}, terms)
        table = self._oldest(player, spec, queue)
        if table is None or self.entered(player) is not None:
            table_id = await self._ids.take()
            if (purpose := self.entered(player)) is not None:
                return await self._get_ready(player, table_id, queue, purpose)
            # Somebody else may have opened one while we waited.
            if table := self._oldest(player, spec, queue):
                self._ids.give_back(table_id)
            else:
                table = self.create(OpenTable, table_id, player, spec)
            table.queue = queue
            table.queued |= not table.players
        await self.join(player, table)
        return table

    def _oldest(self, player: Player, spec: MatchSpec, queue: str) -> OpenTable | None:
        for table in self._by_terms.get(spec.terms, ()):
            fits = table.password is None and table.queue == queue and table.options == spec.options
            if fits and player not in table.seats:
                return table
        return None

    async def join(self, player: Player, table: Table, password: bytes | None = None) -> None:
        """Take the next seat at an open table. Only a bot can take a second one."""
        if self._means_ready(player):
            await self.queue(player)
            return
        if not isinstance(table, OpenTable) or self.get(table.id) is not table:
            raise Refused(Reason.NO_SUCH_TABLE, "That table is no longer waiting.")
        returning = table.key is not None and table.host.identity == player.identity
        if not (returning or player.is_bot):
            self.limits.check_password(player, table, password)
        if player in table.seats and not player.is_bot:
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
        if table.host is not player and not player.is_bot:
            # Else two clients could keep any number open: one opens and leaves, the other stays.
            self._check_count(sum(each.host not in each.seats for each in player.tables))
        await self.seat(player, table, [table.seats.index(None)])

    async def fill(self, table: Table, bot: Player) -> None:
        """Give a bot every free seat of a table that has just been opened, or close that."""
        try:
            while not table.full:
                await self.join(bot, table)
        except Refused:
            self.withdraw(table.host, table)
            raise

    # Matches that a matchmaker arranges

    def entered(self, player: Player) -> Purpose | None:
        return self.matchmaker.entered(player) if self.matchmaker else None

    def engaged(self, player: Player) -> bool:
        return self.matchmaker is not None and self.matchmaker.engaged(player)

    def ready_table(self, player: Player) -> Table | None:
        return next((table for table in player.tables if isinstance(table, ReadyTable)), None)

    def _means_ready(self, player: Player) -> bool:
        """Whether to open or join a table is the nearest that an entrant can come to `queue`."""
        return Ability.ON_CALL in player.abilities and self.entered(player) is not None

    async def _get_ready(
        self, player: Player, table_id: int, queue: str, purpose: Purpose
    ) -> Table:
        spec = replace(self.make_spec({}, USUAL), purpose=purpose)
        table = self.ready_table(player) or self.create(ReadyTable, table_id, player, spec)
        table.spec, table.queue, table.seats = spec, queue, [None, None]
        await self.seat(player, table, [0])
        if self.matchmaker:
            self.matchmaker.readiness_changed(player)
        return table

    async def pair(self, players: Sequence[Player], spec: MatchSpec) -> Room | None:
        """Start an arranged match, or raise `Refused` if one of its players is not free.

        A held match goes on if these players can take it up, and is else played afresh. It has its
        opening if all can be told one. If the start fails this returns None, and they stay ready.
        """
        if spec.continues and can_continue(spec.continues, players):
            match_id = spec.continues.match.id
        else:
            match_id, spec = await self._ids.take(), replace(spec, continues=None)
        if spec.continues or not all(Ability.OPENING in each.abilities for each in players):
            spec = replace(spec, opening=None)
        for player in players:
            self.check_free(player)
        room = self._rooms.reserve(match_id, spec, list(players), self._observers)
        for player in players:
            for other in player.tables:
                if player.busy and not isinstance(other, ReadyTable):
                    self.withdraw(player, other, Closure.BUSY)

        def close(why: Closure) -> None:
            for player in players:
                if why is Closure.STARTED and (ready := self.ready_table(player)):
                    self.close(ready, Closure.BUSY, player)

        return room if await self._rooms.open(room, spec, self._observers, close) else None

    # Getting up, and closing

    def withdraw(self, player: Player, table: Table, why: Closure = Closure.WITHDRAWN) -> None:
        """Get up from a table, or turn down its invitation. It is too late once it is full."""
        if table not in player.tables or table.full:
            return
        others, stays = [each for each in table.players if each is not player], False
        if isinstance(table, OpenTable):
            if others or not table.queued:
                self.limits.count_visit(player)
            if table.key is None:
                stays = not all(each.is_bot for each in others)
            else:
                stays = player is not table.host or self._keep_for_host(table, why)
        if not stays:
            self.close(table, why, player)
            return
        table.seats = [*others, *[None] * (len(table.seats) - len(others))]
        player.vacate(table)
        self._tell(table, TableChanged(table))

    def _keep_for_host(self, table: OpenTable, why: Closure) -> bool:
        """Keep a private table for a host who has gone off, perhaps to send somebody its link."""
        # It holds no connection, so the hub's own limit does not count it.
        home = origin(table.host.address)
        neighbours = sum(origin(each.host.address) == home for each in self._kept)
        if why not in (Closure.LEFT, Closure.BUSY) or neighbours >= self._most_kept:
            return False
        self.stored.save(table)
        self._keep(table, PRIVATE_TABLE_LIFE)
        return True

    def _keep(self, table: OpenTable, seconds: float) -> None:
        self._kept[table] = timer = Timer(self._clock)
        timer.set(seconds, self.close, table, Closure.LEFT, table.host)

    def close(self, table: Table, why: Closure, by: Player | None = None) -> None:
        if not table.public:
            self.limits.count_invitation(table, why, by)
        self._remove(table)
        self._dismiss(table, why, by)
        if self.matchmaker and isinstance(table, ReadyTable):
            self.matchmaker.readiness_changed(table.host)

    def unload(self) -> None:
        """The hub is stopping. What is stored waits for its next start, and the rest is closed."""
        for table in list(self):
            if not table.stored:
                self.close(table, Closure.FAILED)
                continue
            self._remove(table)
            for player in table.party:
                player.vacate(table)

    def restore(self, row: StoredTable) -> Table | None:
        """Return a stored table, loading it if need be; None if its match has begun."""
        if row.id not in self._tables and row.id not in self._rooms and self._rooms.running:
            self._tables[row.id] = table = as_table(row, self.game)
            if isinstance(table, OpenTable):
                self._keep(table, max(0, row.expires - wall_time(self._clock)))
        return self.get(row.id)

    def _remove(self, table: Table) -> None:
        del self._tables[table.id]
        if isinstance(table, OpenTable):
            if table in self._kept:
                self._kept.pop(table).cancel()
            (alike := self._by_terms.get(table.terms, {})).pop(table, None)
            if not alike:
                self._by_terms.pop(table.terms, None)

    def _dismiss(self, table: Table, why: Closure, by: Player | None = None) -> None:
        self.stored.remove(table)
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

    def make_spec(self, options: Options, terms: Terms) -> MatchSpec:
        """Fill in what a player has left to the game and the hub, or raise `Refused`."""
        if terms.clock and terms.clock.by_day:
            raise Refused(Reason.BAD_OPTIONS, "Play by the day in the browser, or over HTTP.")
        terms = Terms(self._usual_clock, terms.rated) if terms.clock is None else terms
        return MatchSpec(self.game, self.check_options(options), terms)

    def check_free(self, player: Player) -> None:
        self._rooms.check_open()
        if not player.present:
            raise Refused(Reason.NOT_PLAYING, "You are not in the lobby.")
        if player.busy:
            raise Refused(Reason.BUSY, "You are already playing.")
        player.check_may_play()

    def _check_count(self, tables: int) -> None:
        if tables >= self._most_tables:
            raise Refused(Reason.TOO_MANY_TABLES, "You have too many tables open.")

    def create(self, kind: type[_T], table_id: int, host: Player, spec: MatchSpec) -> _T:
        """Add an empty table. The caller must `seat` the host without waiting for anything."""
        self.check_free(host)
        hosted = sum(table.host is host for table in host.tables)
        self._check_count(hosted + len(self.kept_for(host.identity)))
        if table_id in self._tables or table_id in self._rooms:
            raise Refused(Reason.NO_SUCH_TABLE, "That match is already under way.")
        table = kind(table_id, spec, host, [None] * self.game.seats(spec.options))
        self._tables[table_id] = table
        if isinstance(table, OpenTable):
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
            if isinstance(table, OpenTable):
                table.place_host()
        player.tell(Seated(table))
        if table.full:
            await self._start(table)
        else:
            self._tell(table, TableChanged(table))

    async def _start(self, table: Table) -> None:
        spec, observers = table.spec, self._observers
        room = self._rooms.reserve(table.id, spec, table.players, observers)
        others = [(p, other) for p in table.party if p.busy for other in p.tables]
        # Hosts first: two who challenged each other have each withdrawn, not refused.
        for player, other in sorted(others, key=lambda pair: pair[1].host is not pair[0]):
            self.withdraw(player, other, Closure.BUSY)
        await self._rooms.open(room, spec, observers, lambda why: self._dismiss(table, why))
        if any(player.is_bot for player in room.seats):
            Deferred.fromCoroutine(self._claims.sweep())

    def _tell(self, table: Table, event: Event) -> None:
        party = table.party if isinstance(event, TableClosed) else dict.fromkeys(table.players)
        observers = self._observers if table.listed else table.watchers
        tell([*[player.listener for player in party], *observers], event)
