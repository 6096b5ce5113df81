"""The game-room service: it opens rooms, knows the live ones, and shuts them at the end."""

from collections.abc import Callable, Coroutine, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import inf
from typing import Any, NamedTuple

from sqlalchemy import Connection
from twisted.application.service import Service
from twisted.internet.defer import Deferred, gatherResults
from twisted.internet.defer import TimeoutError as DeferredTimeout
from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger

from gamehub.config import Config
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Kind
from gamehub.foundation.threads import Threads
from gamehub.foundation.timecontrol import NONE
from gamehub.foundation.timing import wall_time
from gamehub.hub.events import Closure, Listener, Started
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.stopwatch import Stopwatch
from gamehub.hub.table import Table
from gamehub.hub.tablelimits import TableLimits
from gamehub.interfaces import IGame, IState, Options
from gamehub.store import matches
from gamehub.store.records import Match, Status, Step
from gamehub.store.service import Store, StoreFailed

_log = Logger()


class Rooms(Service):
    name = "rooms"

    def __init__(
        self, reactor: IReactorTime, store: Store, builders: Threads, config: Config
    ) -> None:
        self.reactor = reactor
        self.store = store
        self.builders = builders
        self.config = config
        self.stopwatch = Stopwatch(reactor)
        self.table_limits = TableLimits(reactor, config.limits)
        self.clocks = config.clocks
        self.claim_time = config.clocks.claim_days * 86400
        self.move_timeout = config.limits.move_timeout
        self.patience = config.storage.patience
        self.webhooks: Sequence[str] = ()
        """The targets to which every finished match is owed."""
        self.moves = 0
        self._drain = config.shutdown.drain
        self._rooms: dict[int, Room] = {}
        self._first_states: dict[str, tuple[Options, IState]] = {}
        self._drained: Deferred[None] | None = None
        store.eviction_observers.append(lambda: self._in_each(Room.disown))

    def __len__(self) -> int:
        return len(self._rooms)

    def __contains__(self, match_id: int) -> bool:
        """Whether that match is live or about to be."""
        return match_id in self._rooms

    def get(self, match_id: int) -> Room | None:
        """Return the room of that match, if it is live."""
        room = self._rooms.get(match_id)
        return room if room and room.live else None

    def of(self, game: str) -> list[Room]:
        """Return a game's live rooms, the oldest first."""
        return [room for room in self._rooms.values() if room.live and room.game.name == game]

    def check_open(self) -> None:
        if not self.running:
            raise Refused(Reason.UNAVAILABLE, "The server is stopping, and starts no new match.")

    def reserve(self, table: Table, observers: set[Listener]) -> Room:
        """Make a full table's room, so that its players are busy from now on. Then `open` it."""
        players = table.players
        if (held := table.continues) and held.match.id == table.id:
            match = replace(held.match, status=Status.PLAYING, hold=None)
        else:
            returning = all(Ability.RETURN in player.abilities for player in players)
            match = Match(
                id=table.id,
                game=table.game.name,
                options=table.options,
                players=tuple(player.identity for player in players),
                resumable=returning and table.tournament is None,
                rated=table.terms.rated and _is_rated(players),
                started=wall_time(self.reactor),
                clock=table.terms.clock or NONE,
            )
        room = self._rooms[match.id] = Room(self, table, match, observers)
        for player in room.players:
            player.rooms += (room,)
        return room

    async def open(self, room: Room, table: Table, close: Callable[[Closure], None]) -> None:
        """Store a match's start, ``close`` its table with how that went, and tell the players.

        Whoever waits for the room's lock finds all of that done.
        """
        held, hub = table.continues, self.store.hub
        resumed = held is not None and held.match.id == room.id
        async with room.lock:
            try:
                if held and resumed:
                    await self.store.write(matches.resume, room.id, len(held.steps), hub)
                    room.begin(held.state, list(held.steps), held.match.hold)
                else:
                    if opening := table.opening:
                        state, steps = opening.state, list(opening.steps)
                    else:
                        state, steps = await self._first_state(room.game, table.options), []
                    await self.store.write_in_bulk(
                        _start_all, _Start(room.match, steps, table.record, hub)
                    )
                    room.begin(state, steps)
            except Exception as error:
                self.discard(room)
                if not isinstance(error, Refused):
                    _log.failure("cannot start a match of {game}", game=room.game.name)
                close(Closure.FAILED)
                return
            _log.info(
                "match {id} {verb}: {game}, {names}",
                id=room.id,
                verb="resumed" if resumed else "started",
                game=room.game.name,
                names=" v ".join(player.name for player in room.seats),
            )
            close(Closure.STARTED)
            room.announce(Started(room, resumed))

    async def _first_state(self, game: IGame, options: Options) -> IState:
        """Most matches have the options of the one before, and need no trip to a thread."""
        latest = self._first_states.get(game.name)
        if latest is None or latest[0] != options:
            latest = options, await self.builders.run(game.start, options)
            self._first_states[game.name] = latest
        return latest[1]

    def discard(self, room: Room) -> None:
        del self._rooms[room.id]
        for player in room.players:
            player.vacate(room)
        if not self._rooms and not self.running:
            self.stop_draining()

    def stop_draining(self) -> None:
        """Wait no longer for running matches to finish."""
        self._drain = 0
        if drained := self._drained:
            self._drained = None
            # The last room may have yet to tell its end.
            self.reactor.callLater(0, drained.callback, None)

    def record_stop(self, match: Match) -> None:
        """Store, as soon as the store allows, that a match has been held or interrupted."""

        async def record() -> None:
            # Should the hub stop first, the next start comes to the same status.
            write = partial(self.store.write, matches.suspend, match, self.store.hub)
            with suppress(StoreFailed):
                await self.store.retry(write, inf)

        Deferred.fromCoroutine(record())

    def stopService(self) -> Deferred[None]:
        super().stopService()
        return Deferred.fromCoroutine(self._stop())

    async def _stop(self) -> None:
        if self._rooms and self._drain:
            _log.info("waiting up to {s:g} s for {n} matches", s=self._drain, n=len(self._rooms))
            self._drained = Deferred()
            with suppress(DeferredTimeout):
                await self._drained.addTimeout(self._drain, self.reactor)
            self._drained = None
        self.store.stop_waiting()
        await self._in_each(Room.shut)

    async def _in_each(self, act: Callable[[Room], Coroutine[Any, Any, None]]) -> None:
        rooms = list(self._rooms.values())
        await gatherResults([Deferred.fromCoroutine(act(room)) for room in rooms])


class _Start(NamedTuple):
    match: Match
    steps: list[Step]
    record: Callable[[Connection, int], object] | None
    hub: int


def _start_all(connection: Connection, starts: Sequence[_Start]) -> list[None]:
    matches.start_all(connection, [each.match for each in starts], starts[0].hub)
    for match, steps, record, _ in starts:
        if steps:
            rows = [matches.step_row(match.id, *each) for each in enumerate(steps)]
            matches.append(connection, rows)
        if record is not None:
            record(connection, match.id)
    return [None] * len(starts)


def _is_rated(players: Sequence[Player]) -> bool:
    return (
        len(players) > 1
        and len({player.name for player in players}) == len(players)
        and all(player.identity.kind is not Kind.GUEST for player in players)
    )
