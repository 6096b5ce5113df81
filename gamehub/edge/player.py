"""A connection that is one player in one game's lobby."""

from collections.abc import Callable
from typing import ClassVar, TypeVar

from gamehub.edge.connection import Connection, ConnectionFactory
from gamehub.edge.framing import Framer, Lines
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Login, is_token, scrub
from gamehub.hub.events import Closure, Ended, Event, Left, TableClosed
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.hub.table import Table
from gamehub.interfaces import Move
from gamehub.store.records import Departure

_T = TypeVar("_T")
# With less than this for a move, reading a backlog of chat could use it up.
_AMPLE_TIME = 60


class PlayerConnection(Connection):
    """A protocol sets `game`, and defines `handle`, `refuse` and `notify`. Frames are lines."""

    game: ClassVar[str]
    typed_token: str | None = None
    """What the client gave as its name, if that was a token. Only it may ever see this."""
    _blocks_as: Identity | None = None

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
                why = f"You took too long over your move.{room.explain_time_out(seat)}"
                self.expel(Refused(Reason.TOO_SLOW, why))
            case Ended(room) if room.match.result is None:
                # Any message that ends a match would claim a result. Every client knows this way.
                self.expel(Refused(Reason.UNAVAILABLE, "The server has broken the match off."))
            case TableClosed(table, Closure.FAILED) if self.player in table.seats:
                self._refuse(Refused(Reason.UNAVAILABLE, "Your match could not be started."))

    def _refuse(self, refusal: Refused) -> None:
        # What cannot be read may hold a password, so only the hub's answer to it is kept.
        unread = refusal.reason in (Reason.MALFORMED, Reason.ILLEGAL_MOVE) and not refusal.rule
        if unread and (me := self.player):
            for room in me.rooms:
                if room.live and room.seats[room.state.turn] is me:
                    room.note_refusal(me, refusal)
        super()._refuse(refusal)

    def inform(self, text: str) -> None:
        """Give the user a sentence from the hub, if the protocol has a line for plain text."""

    def tell_clock(self, room: Room) -> None:
        if clock := room.match.clock:
            self.inform(f"The clock is {clock}: {clock.describe()}.")

    @property
    def on_the_clock(self) -> bool:
        if self.player is None or not self.player.rooms:
            return False
        return bool(self.room.match.clock) or self.hub.limits.move_timeout < _AMPLE_TIME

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
        """Enter the lobby as ``name``, or as the account whose token it is; or raise `Refused`."""
        if self.player is not None:
            raise Refused(Reason.BUSY, "You are logged in already.")
        self.lobby.check_name_free(name)
        return self.enter(await self.identify(name, public_key), name, abilities)

    async def identify(self, name: str, public_key: bytes | None = None) -> Login:
        """Return who gives ``name``, or raise `Refused`. A wrong token is a name that is taken."""
        accounts = self.hub.accounts
        if not is_token(name):
            return Login(await accounts.identify(self.game, name, public_key, self.address))
        try:
            return await accounts.by_token(name)
        except Refused as refusal:
            if refusal.reason in (Reason.BAD_PASSWORD, Reason.LOGGED_OUT):
                raise Refused(Reason.NAME_TAKEN, str(refusal)) from None
            raise

    def enter(self, login: Login, typed: str, abilities: Ability, *, unique: bool = True) -> Player:
        self.player = self.lobby.enter(
            login.identity,
            self.notify,
            abilities,
            unique=unique,
            address=self.address,
            credential=login.credential,
            expel=self.expel_player,
        )
        self.typed_token = typed if login.credential else None
        self.logged_in()
        return self.player

    def expel_player(self, refusal: Refused) -> None:
        """The hub is putting the player out of the lobby."""
        self.expel(refusal)

    def knows_by_token(self, identity: Identity) -> bool:
        """Tell whether that is the client itself, and it knows itself by a token."""
        return self.typed_token is not None and identity == self.me.identity

    def name_for_client(self, identity: Identity) -> str:
        """Clients find their seats by comparing names, so each sees its own as it typed it."""
        token = self.typed_token
        return token if token and self.knows_by_token(identity) else identity.name

    def name_from_client(self, name: str) -> str:
        """Return the name that the client means, with no token in it."""
        return self.me.name if name == self.typed_token else scrub(name)

    def name_to_echo(self, name: str) -> str:
        """Return how to repeat to the client a name that came from `name_from_client`."""
        return self.typed_token if self.typed_token and name == self.me.name else name

    async def obey_slash(self, text: str) -> str | None:
        """Act on ``/block NAME`` or ``/unblock NAME`` typed as chat, and return the answer.

        None of the protocols has a command for it. Other text gives None.
        """
        verb, _, name = text.strip().partition(" ")
        if verb not in ("/block", "/unblock"):
            return None
        moderation, identity, name = self.hub.moderation, self.me.identity, name.strip()
        if verb == "/block":
            await moderation.block(identity, name)
            if identity != self._blocks_as:
                self._forget_blocks()
                self._blocks_as = identity
        else:
            await moderation.unblock(identity, name)
        return f"You have {verb[1:]}ed {name}."

    def _forget_blocks(self) -> None:
        if self._blocks_as is not None:
            self.hub.moderation.forget_blocks(self._blocks_as)

    async def await_start(self) -> None:
        """If the player's table has filled, wait until it has been told how the start went."""
        while self.player is not None and self.player.rooms and not self.room.live:
            await self.room.settled()

    async def play(self, move: Move) -> None:
        """Make a move in the player's match, or raise `Refused`."""
        await self.room.play(self.me, move)
        self.charged = False

    def closed(self) -> None:
        self._forget_blocks()
        if self.player is not None:
            self.lobby.leave(self.player)
