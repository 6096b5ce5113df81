"""The game-room service: it loads rooms, knows the live ones, and unloads them at the end."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from twisted.application.service import Service
from twisted.internet.defer import Deferred, gatherResults
from twisted.internet.defer import TimeoutError as DeferredTimeout
from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger

from gamehub.config import Config
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.threads import Threads
from gamehub.hub.absence import can_return
from gamehub.hub.clock import Timekeeper
from gamehub.hub.events import Closure, Listener, Started, tell
from gamehub.hub.players import Player
from gamehub.hub.recorder import Recorder
from gamehub.hub.room import Room
from gamehub.hub.spec import MatchSpec
from gamehub.interfaces import IState, Options
from gamehub.store.records import Status
from gamehub.store.service import Store

_log = Logger()


class Rooms(Service):
    name = "rooms"

    def __init__(
        self, reactor: IReactorTime, store: Store, builders: Threads, config: Config
    ) -> None:
        self.recorder = Recorder(reactor, store, config.storage.patience)
        self.timekeeper = Timekeeper(reactor, config)
        self._reactor = reactor
        self._store = store
        self._builders = builders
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

    def reserve(
        self, match_id: int, spec: MatchSpec, players: list[Player], observers: set[Listener]
    ) -> Room:
        """Make a match's room, so that its players are busy from now on. Then `open` it."""
        if held := spec.continues:
            match = replace(held.match, status=Status.PLAYING, hold=None)
        else:
            match = spec.new_match(
                match_id,
                [each.identity for each in players],
                all(map(can_return, players)),
                self.recorder.now,
            )
        room = Room(spec, match, players, self.recorder, self.timekeeper, observers, self._discard)
        self._rooms[match.id] = room
        for player in room.players:
            player.rooms += (room,)
        return room

    async def open(
        self,
        room: Room,
        spec: MatchSpec,
        observers: set[Listener],
        close: Callable[[Closure], None],
    ) -> bool:
        """Store a match's start, ``close`` its table with how that went, and tell the players.

        The room's requests wait for all of that. Return whether the match has started.
        """
        try:
            if given := spec.continues or spec.opening:
                state, steps = given.state, list(given.steps)
            else:
                state, steps = await self.first_state(spec), []
            await self.recorder.start(room.match, steps, spec)
            room.begin(state, steps, spec.continues.match.hold if spec.continues else None)
        except Exception as error:
            self._discard(room)
            if not isinstance(error, Refused):
                _log.failure("cannot start a match of {game}", game=room.game.name)
            close(Closure.FAILED)
            return False
        else:
            _log.info(
                "match {id} {verb}: {game}, {names}",
                id=room.id,
                verb="resumed" if spec.continues else "started",
                game=room.game.name,
                names=" v ".join(player.name for player in room.seats),
            )
            close(Closure.STARTED)
            room.tell(started := Started(room, resumed=spec.continues is not None))
            tell(observers, started)
            return True
        finally:
            room.requests.start()

    async def first_state(self, spec: MatchSpec) -> IState:
        """Most matches have the options of the one before, and need no trip to a thread."""
        latest = self._first_states.get(spec.game.name)
        if latest is None or latest[0] != spec.options:
            latest = spec.options, await self._builders.run(spec.game.start, spec.options)
            self._first_states[spec.game.name] = latest
        return latest[1]

    def _discard(self, room: Room) -> None:
        del self._rooms[room.id]
        for player in room.players:
            player.vacate(room)
        if not self._rooms and not self.running:
            room.settled().addCallback(lambda _: self.stop_draining())

    def stop_draining(self) -> None:
        """Wait no longer for running matches to finish."""
        self._drain = 0
        if drained := self._drained:
            self._drained = None
            drained.callback(None)

    def stopService(self) -> Deferred[None]:
        super().stopService()
        return Deferred.fromCoroutine(self._stop())

    async def _stop(self) -> None:
        if self._rooms and self._drain:
            _log.info("waiting up to {s:g} s for {n} matches", s=self._drain, n=len(self._rooms))
            self._drained = Deferred()
            with suppress(DeferredTimeout):
                await self._drained.addTimeout(self._drain, self._reactor)
            self._drained = None
        self._store.stop_waiting()
        await self._in_each(Room.unload)

    async def _in_each(self, request: Callable[[Room], Deferred[None]]) -> None:
        await gatherResults([request(room) for room in list(self._rooms.values())])
