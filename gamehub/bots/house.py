"""A house bot: a player in one game's lobby, who accepts every invitation that it can."""

from __future__ import annotations

from typing import Any

from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.task import deferLater
from twisted.logger import Logger

from gamehub.bots.levels import strategy_for
from gamehub.bots.pool import Pool, WorkerFailed
from gamehub.errors import Reason, Refused
from gamehub.hub.events import Ended, Event, Invited, Left, Moved, Started
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.table import Table
from gamehub.interfaces import IState, Move
from gamehub.names import Identity, Kind

RETRY_AFTER = 1.0
_ATTEMPTS = 3
_ABILITIES = Ability.CHALLENGE | Ability.REMATCH | Ability.RETURN

_log = Logger()


class HouseBot:
    def __init__(self, lobby: Lobby, name: str, pool: Pool, capacity: int) -> None:
        self.level = name.removeprefix("House").lower()
        self._lobby = lobby
        self._pool = pool
        self._turns: dict[Room, _Turns] = {}
        identity = Identity.of(Kind.BOT, name)
        self.player = lobby.enter(identity, self._hear, _ABILITIES, capacity=capacity)

    def leave(self) -> None:
        for turns in self._turns.values():
            turns.stop()
        self._turns.clear()
        self._lobby.leave(self.player)

    def _hear(self, event: Event) -> None:
        match event:
            case Invited(table=table):
                Deferred.fromCoroutine(self._accept(table))
            case Started(room=room):
                self._turns[room] = _Turns(room, self.player, self.level, self._pool)
                self._turns[room].prompt()
            case Moved(room=room) | Left(room=room) if room in self.player.rooms:
                self._turns[room].prompt()
            case Left(room=room) | Ended(room=room) if room in self._turns:
                self._turns.pop(room).stop()

    async def _accept(self, table: Table) -> None:
        # The host's protocol must first be able to confirm that the invitation was sent.
        await deferLater(self._pool.reactor, 0)
        try:
            await self._lobby.invitations.accept(self.player, table)
        except Refused:
            self._lobby.invitations.decline(self.player, table)


class _Turns:
    """One bot's play in one room."""

    def __init__(self, room: Room, player: Player, level: str, pool: Pool) -> None:
        self._room = room
        self._player = player
        self._level = level
        self._pool = pool
        self._strategy = strategy_for(room.game)
        self._playing = False
        self._awaited: Deferred[Any] | None = None

    def prompt(self) -> None:
        if not self._playing:
            Deferred.fromCoroutine(self._play())

    def stop(self) -> None:
        """Give up a thought or a pause. A move on its way to the store is left to arrive."""
        if self._awaited is not None:
            self._awaited.cancel()

    async def _wait(self, awaited: Deferred[Any]) -> Any:
        self._awaited = awaited
        try:
            return await awaited
        finally:
            self._awaited = None

    async def _pause(self) -> None:
        await self._wait(deferLater(self._pool.reactor, RETRY_AFTER))

    async def _play(self) -> None:
        room = self._room
        self._playing = True
        try:
            while room.live and room.seats[room.state.turn] is self._player:
                await self._take_turn(room.state)
        except CancelledError:
            pass
        except Exception:
            _log.failure("a bot failed in match {id}", id=room.id)
        self._playing = False

    async def _take_turn(self, state: IState) -> None:
        """Act until the room is past ``state``, by our move or by somebody else's doing."""
        room = self._room
        # Where a match goes on without those who leave, nobody is waiting for its end.
        only_bots = all(player.is_house_bot for player in room.players)
        move = None if only_bots else await self._choose(state)
        while room.live and room.state is state:
            try:
                await (room.resign(self._player) if only_bots else room.play(self._player, move))
            except Refused as refusal:
                if room.live and room.state is state:
                    if refusal.reason is Reason.ILLEGAL_MOVE:
                        move = next(state.moves())
                    await self._pause()

    async def _choose(self, state: IState) -> Move:
        if (move := self._strategy.formality(state)) is not None:
            return move
        game = self._room.game
        request = {"game": game.name, "level": self._level, "state": game.encode_state(state)}
        for _ in range(_ATTEMPTS):
            try:
                return game.decode_move(await self._wait(self._pool.ask(request)))
            except WorkerFailed as error:
                _log.warn("a worker failed in match {id}: {error}", id=self._room.id, error=error)
                await self._pause()
        # A poor move is better than an opponent who is kept waiting for ever.
        return next(state.moves())
