"""Somebody who plays over HTTP: a member of a lobby who outlives any one request."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import msgspec
from sqlalchemy import Connection
from twisted.internet.defer import Deferred
from twisted.python.failure import Failure

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.lock import Lock
from gamehub.foundation.names import Identity, Login
from gamehub.foundation.timing import Timer, wall_time
from gamehub.hub import events, replay
from gamehub.hub.events import Closure, Event
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Ability
from gamehub.hub.rates import Bucket
from gamehub.hub.replay import Replay
from gamehub.hub.room import Room
from gamehub.hub.service import Hub
from gamehub.hub.table import Table
from gamehub.store import searches
from gamehub.store.records import Status
from gamehub.store.searches import Search
from gamehub.web.api import seeking
from gamehub.web.api.situation import Position, Stage, Wanted
from gamehub.web.request import HttpConnection

_ABILITIES = Ability.CHALLENGE | Ability.RETURN | Ability.OPENING
_Save = Callable[[Connection, Identity, str, Search], None]
_PASSING = (Reason.UNAVAILABLE, Reason.RATE_LIMITED)


class HttpPlayer:
    """One account in one game.

    What it wants and which match it has are stored. Each request first does whatever those call
    for, so a restart of the hub or of the client is no special case.
    """

    def __init__(self, players: HttpPlayers, lobby: Lobby, login: Login, address: str | None):
        self.lobby = lobby
        self.player = lobby.enter(
            login.identity,
            self._hear,
            _ABILITIES,
            address=address,
            credential=login.credential,
            expel=lambda _: self._leave(),
            grace=players.grace,
        )
        self._players = players
        self._hub = hub = players.hub
        self.latest: Room | Replay | None = None
        """Its match, until it asks for another."""
        self.position: Position | None = None
        self.told: tuple[int | None, int | None] = (None, None)
        """The match and ply of its latest answer."""
        self.invitations = 0
        """How many it has had."""
        limits = hub.limits
        self.allowance = Bucket(limits.command_rate, limits.command_burst, hub.reactor.seconds())
        self._wanted: Wanted | None = None
        self._since = 0.0
        self._loaded = self._recalled = False
        self._lock = Lock()
        self._requests: list[HttpConnection] = []
        self._unstored = 0
        """How many changes of its search are on their way to the store."""
        self._patience = Timer(hub.reactor)
        self._waking = Timer(hub.reactor)

    # Coming and going

    def arrive(self, connection: HttpConnection) -> None:
        self._requests.append(connection)
        self.lobby.kept_seats.release(self.player)
        # Another hub may have served this account since its last request here.
        self._loaded &= bool(self.player.rooms)
        self.player.address, self.player.credential = connection.address, connection.credential

    def depart(self, connection: HttpConnection) -> None:
        self._requests.remove(connection)
        if not self._requests:
            self.lobby.kept_seats.keep(self.player)

    def _leave(self) -> None:
        if self.latest is None:
            self._give_up()
        self.dismiss()

    def dismiss(self) -> None:
        """Leave the lobby, and what is stored as it is."""
        self._patience.cancel()
        self._players.forget(self)
        self.lobby.leave(self.player)
        self._wake()

    # Its situation

    @property
    def room(self) -> Room | None:
        """The room in which it is playing."""
        latest = self.latest
        return latest if isinstance(latest, Room) and latest in self.player.rooms else None

    @property
    def stage(self) -> Stage:
        if self.room is not None:
            return "playing"
        if self.player.rooms or (self._wanted and (self.latest is None or self._held)):
            return "waiting"
        return "idle" if self.latest is None else "finished"

    @property
    def has_news(self) -> bool:
        """Whether a request is to be answered without waiting."""
        if room := self.room:
            return room.seats[room.state.turn] is self.player
        return self.stage != "waiting" or not self.player.present

    @property
    def _held(self) -> bool:
        return self.latest is not None and self.latest.match.status is Status.HELD

    def _has_seat(self, match: Room | Replay) -> bool:
        return self.player.identity in Replay(match.match, match.steps, match.state).owners

    @property
    def _is_engaged(self) -> bool:
        return self.lobby.tables.engaged(self.player)

    @property
    def _tables(self) -> list[Table]:
        """Those at which it has sat down."""
        return [table for table in self.player.tables if self.player in table.seats]

    # What a request can do

    async def look_for(self, wanted: Wanted) -> None:
        async with self._lock:
            await self._load()
            if self.latest is not None:
                await self._pursue()
            going_on = self.stage == "waiting" and self.latest is not None
            repeated = wanted == self._wanted and self.latest is None and self._tables
            if self.player.rooms or going_on or repeated:
                return
            seeking.check(self.lobby, self.player, wanted)
            before, since = self.latest, wall_time(self._hub.reactor)
            await self._store(wanted, None, since)
            if self.player.rooms:
                # Its earlier search has been answered meanwhile.
                self._store_soon()
                return
            self._get_up()
            self._wanted, self.latest, self._since = wanted, None, since
            try:
                await self._seek(wanted)
            except Refused:
                self.latest = self.latest or before
                self._give_up()
                raise
            finally:
                self._wake()

    async def stop(self, match_id: int | None) -> bool:
        """Stop looking, or resign; with ``match_id``, only if that is its match.

        Tell whether it was doing either.
        """
        async with self._lock:
            await self._load()
            if match_id is not None and not (self.latest and self.latest.match.id == match_id):
                return False
            was_busy = self.stage in ("waiting", "playing")
            if self.latest and self._held and self._has_seat(self.latest):
                await self.lobby.claims.resign(self.player, self.latest.match.id)
                self.latest = await self._find(self.latest.match.id)
            if self._wanted is not None and not self.player.rooms:
                await self._store(None, self.latest, self._since)
                self._get_up()
                self._wanted = None
                self._wake()
            for room in self.player.rooms:
                try:
                    await room.resign(self.player)
                except Refused as refusal:
                    if refusal.reason is not Reason.NOT_PLAYING:
                        raise
            return was_busy

    async def catch_up(self) -> None:
        """Take up again a search or a match that has been broken off."""
        if self.room is None:
            async with self._lock:
                await self._load()
                await self._pursue()

    async def _load(self) -> None:
        """Take in what is stored, unless this hub knows better."""
        if self._loaded or self._unstored:
            return
        me, known = self.player, (self._wanted, self.latest)
        found = await self._hub.store.read(searches.load, me.identity, self.lobby.game.name)
        latest = self.latest
        if found and found.match_id != (latest.match.id if latest else None):
            latest = await self._find(found.match_id) if found.match_id else None
        if found and known == (self._wanted, self.latest) and not me.rooms:
            wanted = msgspec.json.decode(found.request, type=Wanted) if found.request else None
            if (wanted, latest, found.since) != (self._wanted, self.latest, self._since):
                self._get_up()
                self._wanted, self.latest, self._since = wanted, latest, found.since
        if not self._recalled:
            for row in await self._hub.lobbies.stored.find(me.identity):
                if row.game == self.lobby.game.name and row.key is None:
                    with suppress(Refused):
                        await self.lobby.invitations.recall(me, row)
        self._loaded = self._recalled = True

    async def _find(self, match_id: int) -> Room | Replay | None:
        rooms, found = self._hub.rooms, None
        if not rooms.get(match_id):
            found = await self._hub.store.read(replay.load, self.lobby.game, match_id)
        if room := rooms.get(match_id):
            # Its own departure may be on the way to the store.
            await room.settled()
            return room
        if found and found.match.status is Status.PLAYING and self.player.identity in found.owners:
            message = f"Match {match_id} is running on another hub. Ask again, or ask that one."
            raise Refused(Reason.UNAVAILABLE, message)
        return found

    async def _pursue(self) -> None:
        wanted, me = self._wanted, self.player
        if wanted is None or me.rooms or not me.present:
            return
        try:
            if self.latest and self._held and not self.latest.match.purpose and self._is_engaged:
                # Its opponents there are waiting for it, and the held match can.
                self._get_up()
                self._wanted, self.latest, wanted = Wanted(), None, Wanted()
                self._since = wall_time(self._hub.reactor)
                self._store_soon()
            if self.latest is None:
                if not self._tables or seeking.is_answered(self.lobby, me, wanted):
                    await self._seek(wanted)
            elif self._held and not self._tables:
                await self._resume(self.latest.match.id)
            elif self._held and self.latest.match.purpose:
                # The match ends without a word to its seats if the opponent never comes back.
                before, found = self.latest, await self._find(self.latest.match.id)
                if self.latest is before:
                    self.latest = found
        except Refused as refusal:
            if refusal.reason in _PASSING:
                raise
            self._give_up()

    async def _seek(self, wanted: Wanted) -> None:
        await seeking.seek(self.lobby, self.player, wanted)
        self._check_seated()

    async def _resume(self, match_id: int) -> None:
        self._hub.rooms.check_open()
        try:
            await self.lobby.invitations.resume(self.player, match_id)
        except Refused as refusal:
            if refusal.reason in _PASSING:
                raise
            # It may have been claimed, or continued elsewhere.
            self.latest = await self._find(match_id)
            if self._held and refusal.reason is not Reason.NOT_PLAYING:
                raise Refused(Reason.UNAVAILABLE, f"{refusal} Ask again.") from None
            raise
        if self._tables and not (self._patience.active or self._tables[0].purpose):
            self._patience.set(self._hub.limits.move_timeout, self._give_up)
        self._check_seated()

    def _check_seated(self) -> None:
        if self.stage == "waiting" and not (self.player.rooms or self._tables):
            raise Refused(Reason.UNAVAILABLE, "The match could not be started. Ask again.")

    def _give_up(self) -> None:
        if self._wanted is not None and not self.player.rooms:
            self._wanted = None
            self._get_up()
            self._store_soon(searches.give_up)
            self._wake()

    def _get_up(self) -> None:
        self._patience.cancel()
        for table in self._tables:
            self.lobby.tables.withdraw(self.player, table)

    def _store(
        self,
        wanted: Wanted | None,
        latest: Room | Replay | None,
        since: float,
        query: _Save = searches.save,
    ) -> Deferred[None]:
        def done(result: Failure | None) -> Failure | None:
            self._unstored -= 1
            return result

        request = None if wanted is None else msgspec.json.encode(wanted).decode()
        search = Search(request, latest.match.id if latest else None, since)
        self._unstored += 1
        stored = self._hub.store.write(query, self.player.identity, self.lobby.game.name, search)
        return stored.addBoth(done)

    def _store_soon(self, query: _Save = searches.save) -> None:
        """Nobody waits for this. If it is lost, the next request finds the search before."""
        stored = self._store(self._wanted, self.latest, self._since, query)
        stored.addErrback(lambda failure: failure.trap(Refused) and None)

    # What the hub tells it

    def _hear(self, event: Event) -> None:
        match event:
            case events.Moved() if not self.has_news:
                return
            case events.Started(room):
                self.latest, self._wanted = room, self._wanted or Wanted()
                self._patience.cancel()
                self._store_soon()
            case events.Ended(room) if room.match.result is None:
                # If this hub was taken for dead, another has served the account meanwhile.
                self._loaded = False
            case events.Invited(table):
                self.invitations += 1
                if self._held and self.latest and self.latest.match.id == table.id:
                    self._wanted = self._wanted or Wanted()
                    self._store_soon()
            case events.TableClosed(table, why, by) if self._is_turned_down(table, why):
                if by is not self.player:
                    self._give_up()
        self._wake()

    def _is_turned_down(self, table: Table, why: Closure) -> bool:
        if table.public or self.player not in table.seats:
            return False
        if self._held:
            return why is Closure.DECLINED
        return why in (Closure.DECLINED, Closure.LEFT, Closure.BUSY, Closure.WITHDRAWN)

    def _wake(self) -> None:
        # Once for all the events of one change, such as a move and the end that follows it.
        if self._requests and not self._waking.active:
            self._waking.set(0, self._wake_now)

    def _wake_now(self) -> None:
        for connection in list(self._requests):
            connection.wake()


class HttpPlayers:
    def __init__(self, hub: Hub, grace: float) -> None:
        self.hub = hub
        self.grace = grace
        self._players: dict[tuple[Identity, Lobby], HttpPlayer] = {}

    def __len__(self) -> int:
        return len(self._players)

    def of(self, lobby: Lobby, login: Login, address: str | None) -> HttpPlayer:
        """Return that account's player, entering the lobby if need be. It must then `arrive`."""
        key = (login.identity, lobby)
        if key not in self._players:
            self._players[key] = HttpPlayer(self, lobby, login, address)
        return self._players[key]

    def forget(self, player: HttpPlayer) -> None:
        del self._players[player.player.identity, player.lobby]

    def dismiss_all(self) -> None:
        for player in list(self._players.values()):
            player.dismiss()
