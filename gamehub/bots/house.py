"""A house bot: a player in one game's lobby, who accepts every invitation that it can."""

import sys
from collections import Counter

from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IReactorTime
from twisted.internet.task import deferLater

from gamehub.bots.gtp import gtp_notation
from gamehub.bots.turns import Brain, Turns
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind
from gamehub.hub.admission import origin
from gamehub.hub.events import Ended, Event, Invited, Left, Moved, Started, TakenBack
from gamehub.hub.lobby import Lobby
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.table import Table
from gamehub.interfaces import Options

IDLE_AFTER = 10
"""A match that has waited so many seconds for somebody else's move does not count as load."""

_SHARES = 5
ABILITIES = Ability.CHALLENGE | Ability.REMATCH | Ability.RETURN | Ability.OPENING


class HouseBot:
    def __init__(
        self, lobby: Lobby, name: str, brain: Brain, matches: int, allowance: float
    ) -> None:
        self._lobby = lobby
        self._brain = brain
        self._matches = matches
        self._allowance = allowance
        self._turns: dict[Room, Turns] = {}
        identity = Identity.of(Kind.BOT, name)
        self.player = lobby.enter(identity, self._hear, ABILITIES, capacity=sys.maxsize)
        self.player.vet = self._vet

    def leave(self) -> None:
        for turns in self._turns.values():
            turns.stop()
        self._turns.clear()
        self._lobby.leave(self.player)

    def _vet(self, host: Player, options: Options) -> None:
        """Refuse a match too many. An address may fill the bot, but only for itself."""
        name = self.player.name
        if self._brain.command and not gtp_notation(self._lobby.game).covers(options):
            raise Refused(Reason.BAD_OPTIONS, f"{name} does not play with those options.")
        active = Counter(source(*room.seats) for room in self.player.rooms if self._is_active(room))
        own, share = active.pop(source(host), 0), max(1, self._matches // _SHARES)
        if own + sum(min(count, share) for count in active.values()) >= self._matches:
            raise Refused(Reason.OPPONENT_BUSY, f"{name} is busy; try again in a moment.")

    def _is_active(self, room: Room) -> bool:
        if room.clock is None:  # It is starting.
            return True
        return room.seats[room.state.turn] is self.player or room.clock.elapsed < IDLE_AFTER

    def _hear(self, event: Event) -> None:
        match event:
            case Invited(table=table):
                Deferred.fromCoroutine(
                    accept(self._brain.pool.reactor, self._lobby, self.player, table)
                )
            case Started(room=room):
                self._turns[room] = Turns(room, self.player, self._brain, self._allowance)
                self._turns[room].prompt()
            case Moved(room=room) | Left(room=room) | TakenBack(room=room) if (
                room in self.player.rooms
            ):
                self._turns[room].prompt()
            case Left(room=room) | Ended(room=room) if room in self._turns:
                self._turns.pop(room).stop()


async def accept(clock: IReactorTime, lobby: Lobby, bot: Player, table: Table) -> None:
    """Answer an invitation for a bot."""
    # The host's protocol must first be able to confirm that the invitation was sent.
    await deferLater(clock, 0)
    try:
        # Many may have been invited in one turn of the reactor, before any match began.
        if bot.vet is not None:
            bot.vet(table.host, table.options)
        await lobby.invitations.accept(bot, table)
    except Refused:
        lobby.invitations.decline(bot, table)


def source(*players: Player) -> str | None:
    """Return where the first of them comes from who is no bot."""
    address = next((each.address for each in players if not each.is_bot), None)
    return origin(address) or address
