"""A connection that is one player in one game's lobby."""

from collections.abc import Callable
from typing import ClassVar, TypeVar

from gamehub.edge.connection import Connection, ConnectionFactory
from gamehub.edge.framing import Framer, Lines
from gamehub.errors import Reason, Refused
from gamehub.hub.events import Closure, Ended, Event, Left, TableClosed
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.table import Table
from gamehub.interfaces import Move
from gamehub.store.records import Departure

_T = TypeVar("_T")


class PlayerConnection(Connection):
    """A protocol sets `game`, and defines `handle`, `refuse` and `notify`. Frames are lines."""

    game: ClassVar[str]

    def __init__(self, factory: ConnectionFactory) -> None:
        super().__init__(factory)
        self.lobby = self.hub.lobbies[self.game]
        self.player: Player | None = None

    def make_framer(self) -> Framer:
        return Lines(self.hub.limits.line_length)

    def notify(self, event: Event) -> None:
        """Translate an event for the client. Here, the mishaps become the protocol's errors."""
        match event:
            case Left(room, seat, Departure.TIMEOUT) if room.seats[seat] is self.player:
                self.expel(Refused(Reason.TOO_SLOW, "You took too long over your move."))
            case Ended(room) if room.match.result is None:
                # Any message that ends a match would claim a result. Every client knows this way.
                self.expel(Refused(Reason.UNAVAILABLE, "The server has broken the match off."))
            case TableClosed(table, Closure.FAILED) if self.player in table.seats:
                self._refuse(Refused(Reason.UNAVAILABLE, "Your match could not be started."))

    @property
    def me(self) -> Player:
        """The player. Before the login, this raises `Refused`."""
        if self.player is None:
            raise Refused(Reason.NOT_PLAYING, "Log in first.")
        return self.player

    @property
    def room(self) -> Room:
        """The player's match. If there is none, this raises `Refused`."""
        if not (rooms := self.me.rooms):
            raise Refused(Reason.NOT_PLAYING, "You are not in a match.")
        return rooms[0]

    @property
    def queued_at(self) -> Table | None:
        """The public table at which the player waits. Before the login, this raises `Refused`."""
        return next((table for table in self.me.tables if table.public and not table.full), None)

    def listing(self, make: Callable[[list[Player]], _T]) -> _T:
        """Return `Roster.listing` of the lobby. Before the login, raise `Refused`."""
        if self.player is None:
            raise Refused(Reason.NOT_PLAYING, "Log in first.")
        return self.lobby.players.listing(make)

    async def log_in(
        self, name: str, abilities: Ability = Ability.NONE, public_key: bytes | None = None
    ) -> Player:
        """Enter the lobby as ``name``, or raise `Refused`."""
        if self.player is not None:
            raise Refused(Reason.BUSY, "You are logged in already.")
        self.lobby.check_name_free(name)
        identity = await self.hub.accounts.identify(self.game, name, public_key)
        self.player = self.lobby.enter(identity, self.notify, abilities)
        self.logged_in()
        return self.player

    async def await_start(self) -> None:
        """If the player's table has filled, wait until it has been told how the start went."""
        while self.player is not None and self.player.rooms and not self.room.live:
            await self.room.lock.free()

    async def play(self, move: Move) -> None:
        """Make a move in the player's match, or raise `Refused`."""
        await self.room.play(self.me, move)
        self.charged = False

    def closed(self) -> None:
        if self.player is not None:
            self.lobby.leave(self.player)
