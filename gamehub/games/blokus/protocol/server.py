"""The server's side of the Blokus protocol."""

from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.framing import Framer, ProtocolError, decode_text
from gamehub.edge.player import PlayerConnection
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.lookalikes import drawn
from gamehub.foundation.names import HUB, Identity, Kind, Login, holds_token, printable, scrub
from gamehub.games.blokus.protocol import lines
from gamehub.games.blokus.protocol import messages as m
from gamehub.games.blokus.protocol.lists import HIDDEN, Lists
from gamehub.games.blokus.protocol.octets import CountedLines, to_octets, to_text
from gamehub.games.blokus.protocol.updates import Listed, Updates
from gamehub.hub import events
from gamehub.hub.events import Closure, Event, Scope
from gamehub.hub.players import Ability, Player
from gamehub.hub.room import Room
from gamehub.store.records import Departure

_MARK = b" (guest)"
_LONGEST_MARKED = m.LONGEST_NAME - len(_MARK)
_NAMELESS = "Anonymous"
# The protocol has no error line. These are no fault of the client's, so its user gets a ``MSG``.
_EXPLAINED = (Reason.BANNED, Reason.LOGGED_OUT, Reason.NAME_TAKEN)

_FAULTS = {
    "played": m.PlayFault.ALREADY_PLAYED,
    "off-board": m.PlayFault.OFF_BOARD,
    "overlap": m.PlayFault.OVERLAP,
    "no-corner": m.PlayFault.NO_CORNER,
    "edge": m.PlayFault.EDGE,
    "home": m.PlayFault.NOT_HOME,
    "transform": m.PlayFault.BAD_TRANSFORM,
    "piece": m.PlayFault.BAD_PIECE,
}
_JOIN_STATUSES = {
    Reason.NOT_PLAYING: m.JoinStatus.NOT_MEETING,
    Reason.BUSY: m.JoinStatus.NOT_MEETING,
    Reason.BAD_PASSWORD: m.JoinStatus.WRONG_PASSWORD,
}


class BlokusServer(PlayerConnection):
    """UNREGISTERED is to have no player, PLAYING is to have a room, and MEETING is the rest."""

    game = "blokus"

    def __init__(self, factory: ConnectionFactory) -> None:
        super().__init__(factory)
        self._lists: Lists = self.factory.lists
        self._command: m.Message | None = None
        self._opened = self._greeted = self._has_played = self._had_company = self._joining = False
        self._updates = Updates(self, self._lists.current)

    def make_framer(self) -> Framer:
        return CountedLines()

    def opened(self) -> None:
        if not self._opened:
            self._opened = True
            self.say(m.SERVER_MAGIC)

    def closed(self) -> None:
        if self.player is not None:
            self._lists.clients.pop(self.player, None)
        super().closed()

    def say(self, message: m.Message) -> None:
        self.send(m.encode(message))

    def inform(self, text: str) -> None:
        sender = lines.id_of(self.player) if self.player else HUB.encode()
        self.send(lines.notice(sender, text, private=True))

    async def handle(self, frame: bytes) -> None:
        await self.await_start()
        try:
            self._command = m.parse_client(frame)
            await self._obey(self._command)
        except ProtocolError as error:
            self.expel(error)

    async def _obey(self, command: m.Message) -> None:
        match command:
            case _ if not self._greeted:
                if command != m.CLIENT_MAGIC:
                    raise ProtocolError("The first line must be a client's MAGIC, version 1.")
                self._greeted = True
            case m.Ping(data):
                self.say(m.Pong(data))
            case m.Register(name) if self.player is None:
                await self._register(name)
            case m.Magic() | m.Pong() | m.Register():
                raise ProtocolError(f"That {type(command).__name__} line is out of place.")
            # What was on its way when a match ended is refused, but is no error.
            case _ if self.player is None and not self._has_played:
                raise ProtocolError("Register first.")
            case m.Play():
                await self.play(lines.move_of(command))
            case m.NewGame(_, seats, size, name, password):
                options, title = {"players": seats, "size": size}, to_text(name)
                await self.lobby.tables.open(self.me, options, title=title, password=password)
            case m.JoinOpen() | m.JoinClosed() | m.Withdraw():
                await self._join(command)
            case m.Chat(to, text):
                await self._chat(to, to_text(text))

    async def _register(self, typed: bytes) -> None:
        shown = self.factory.settings.show_addresses and self.address
        address = shown.encode() if shown else HIDDEN
        text = printable(decode_text(typed))
        try:
            login, name = await self._identify(text, typed)
            await self._await_entry(login.identity)
            self._lists.label(self.notify, address, name)
            # Names are only labels, but a token takes over from clients that are not playing.
            playing = any(each.rooms for each in self.lobby.players.of(login.identity))
            unique = bool(login.credential) and not playing
            player = self.enter(login, text, Ability.CHAT | Ability.ON_CALL, unique=unique)
        except Refused as refusal:
            self._lists.unlabel(self.notify)
            self.expel(refusal)
            return
        own = m.PlayerListed(lines.id_of(player), address, b"", typed if login.credential else name)
        self.send(m.encode(m.YouAre(own.id)) + self._lists.everything(own))
        self._lists.clients[player] = self._updates
        if holds_token(text) and not login.credential:
            self.inform("That is no valid token, so you are here as a guest.")

    async def _await_entry(self, identity: Identity) -> None:
        """Slow a client that comes and goes, but not one that plays, nor a crowd of one name."""
        if not self._had_company:
            counted = None if self.lobby.players.named(identity.name) else identity
            await self.sleep(self.lobby.chat.entry_delay(counted, self.address))

    async def _identify(self, text: str, name: bytes) -> tuple[Login, bytes]:
        """Return who the client is to the hub, and the name that other clients are to see."""
        if not drawn(text):
            return Login(Identity.of(Kind.GUEST, _NAMELESS)), name
        try:
            login = await self.identify(text)
        except Refused as refusal:
            if refusal.reason is not Reason.NAME_TAKEN:
                raise
        else:
            return login, login.identity.name.encode() if login.credential else name
        marked = (_NAMELESS.encode() if holds_token(text) else name[:_LONGEST_MARKED]) + _MARK
        return Login(Identity.of(Kind.GUEST, printable(decode_text(marked)))), marked

    async def _join(self, command: m.JoinOpen | m.JoinClosed | m.Withdraw) -> None:
        player, table = self.me, self._lists.table(command.game)
        if player.busy:
            self.say(m.JoinStat(m.JoinStatus.NOT_MEETING))
        elif table is None:
            self.say(m.JoinStat(m.JoinStatus.NO_SUCH_GAME))
        elif not isinstance(command, m.Withdraw):
            password = command.password if isinstance(command, m.JoinClosed) else None
            self._joining = True
            try:
                await self.lobby.tables.join(player, table, password)
            finally:
                self._joining = False
        elif player in table.seats:
            self.say(m.JoinStat(m.JoinStatus.DONE))
            self.lobby.tables.withdraw(player, table)
        else:
            self.say(m.JoinStat(m.JoinStatus.NOT_JOINED))

    async def _chat(self, to: bytes, text: str) -> None:
        if answer := await self.obey_slash(text):
            self.say(m.ChatStat(m.ChatStatus.SENT))
            self.inform(answer)
            return
        player, chat = self.me, self.lobby.chat
        recipient = self._reachable(to)
        if to:
            chat.whisper(player, text, recipient)
        elif player.rooms:
            chat.to_room(player, text, self.room)
        else:
            chat.to_lobby(player, text)
        self.say(m.ChatStat(m.ChatStatus.SENT))
        if not to or recipient is player:
            self.send(lines.chat(player, to_octets(scrub(text)), private=bool(to)))

    def _reachable(self, id: bytes) -> Player | None:
        """Return the player with that ID, if it is in the same match or both are MEETING."""
        if self.me.rooms and self.room.live:
            found = next((each for each in self.room.players if lines.id_of(each) == id), None)
        else:
            found = self._lists.player(id)
        return found if found and found.present else None

    def refuse(self, refusal: Refused) -> None:
        if self.closing:
            if refusal.reason in _EXPLAINED:
                self.opened()  # A banned address is turned away before that.
                self.inform(str(refusal))
            return
        match self._command:
            case m.Play():
                self.say(failure_for(refusal))
                if refusal.reason is Reason.UNAVAILABLE and self.player and self.player.rooms:
                    # No code says "try again", but a new TURN does.
                    self.send(lines.turn(self.room.state, self.room.seat_of(self.me)))
            case m.JoinOpen() | m.JoinClosed() | m.Withdraw():
                self.say(m.JoinStat(_JOIN_STATUSES.get(refusal.reason, m.JoinStatus.NO_SUCH_GAME)))
            case m.Chat():
                self.say(m.ChatStat(m.ChatStatus.UNREACHABLE))
        if refusal.reason is Reason.FORBIDDEN:
            self.inform(str(refusal))

    def notify(self, event: Event) -> None:
        match event:
            case events.Moved(room):
                self.send(lines.played(event) + lines.turn(event.after, room.seat_of(self.me)))
            case events.Said():
                self._hear(event)
            case events.Seated() if self._joining:
                self.say(m.JoinStat(m.JoinStatus.DONE))
            case events.Started(room):
                del self._lists.clients[self.me]
                introductions = self._lists.introductions(room, self._updates)
                self._updates.stop()
                ids = tuple(lines.by_id(room.id, room.seats))
                self.send(introductions + lines.begin(room.state, room.seat_of(self.me), ids))
                self.tell_clock(room)
            case events.Left(room, leaver, _, before) if room.seats[leaver] is not self.player:
                seat = room.seat_of(self.me)
                self.send(lines.departure(event))
                if (turn := lines.turn(room.state, seat)) != lines.turn(before, seat):
                    self.send(turn)
            case events.Left(room, seat, Departure.TIMEOUT) if room.match.clock:
                self.inform(f"You have run out of time.{room.explain_time_out(seat)}")
                super().notify(event)
            case events.Ended(room) if room.outcome is not None:
                self._finish(room)
            case events.TableClosed(why=Closure.FAILED):
                self._updates.catch_up()  # GAME:- is all that can be said.
            case _:
                super().notify(event)

    def _hear(self, said: events.Said) -> None:
        """Relay only what a Blokus client in the sender's place could have said."""
        sender, playing = said.sender, bool(self.me.rooms) and self.room.live
        heard = (Scope.PRIVATE, Scope.ROOM if playing else Scope.LOBBY)
        key = lines.id_of(sender)
        known = playing or self._updates.knows((Listed.PLAYER, key))
        if said.scope in heard and sender is not self.me and known and self._reachable(key):
            self.send_optional(lines.said(said))

    def _finish(self, room: Room) -> None:
        player, self.player, self._has_played = self.me, None, True
        self.typed_token, self._had_company = None, len(room.seats) > 1
        self.send(lines.done(room))
        self.lobby.leave(player)


def failure_for(refusal: Refused) -> m.PlayFail:
    return m.PlayFail(_FAULTS.get(refusal.rule or "", m.PlayFault.NOT_YOUR_TURN))
