"""The server's side of the Blokus protocol."""

from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.framing import Framer, ProtocolError, decode_text
from gamehub.edge.player import PlayerConnection
from gamehub.errors import Reason, Refused
from gamehub.games.blokus.protocol import lines
from gamehub.games.blokus.protocol import messages as m
from gamehub.games.blokus.protocol.lists import HIDDEN, Lists
from gamehub.games.blokus.protocol.octets import CountedLines, to_text
from gamehub.hub import events
from gamehub.hub.events import Closure, Event, Scope
from gamehub.hub.players import Player
from gamehub.hub.room import Room
from gamehub.names import Identity, Kind, printable

_MARK = b" (guest)"
_MOST_WITHHELD = 64 * 1024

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
        self._greeted = self._has_played = False
        self._withheld = b""

    def make_framer(self) -> Framer:
        return CountedLines()

    def opened(self) -> None:
        self.say(m.SERVER_MAGIC)

    def closed(self) -> None:
        if self.player is not None:
            self._lists.clients.pop(self.player, None)
        super().closed()

    def say(self, message: m.Message) -> None:
        self.send(m.encode(message))

    def send(self, data: bytes) -> None:
        self._release_updates()
        super().send(data)

    def _release_updates(self) -> None:
        if withheld := self._withheld:
            self._withheld = b""
            super().send(withheld)

    def _update(self, line: bytes) -> None:
        """Pass on a change to the lists. Once its table is full, a client waits for ``BEGIN``.

        It needs the changes after all if the start fails.
        """
        if self.me.busy and len(self._withheld) < _MOST_WITHHELD:
            self._withheld += line
        else:
            self.send(line)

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
                self._chat(to, text)

    async def _register(self, name: bytes) -> None:
        try:
            identity, name = await self._identify(name)
        except Refused as refusal:
            self.expel(refusal)
            return
        shown = self.factory.settings.show_addresses and self.address
        address = shown.encode() if shown else HIDDEN
        self.player = self._lists.enter(identity, self.notify, address, name)
        self.logged_in()
        self.send(m.encode(m.YouAre(lines.id_of(self.player))) + self._lists.everything())
        self._lists.clients[self.player] = self._update

    async def _identify(self, name: bytes) -> tuple[Identity, bytes]:
        """Return who the client is to the hub, and the name that other clients are to see."""
        text = printable(decode_text(name))
        if not text.strip():
            return Identity.of(Kind.GUEST, "Anonymous"), name
        try:
            return await self.hub.accounts.identify(self.game, text), name
        except Refused as refusal:
            if refusal.reason is not Reason.NAME_TAKEN:
                raise
        marked = name[: m.LONGEST_NAME - len(_MARK)] + _MARK
        return Identity.of(Kind.GUEST, printable(decode_text(marked))), marked

    async def _join(self, command: m.JoinOpen | m.JoinClosed | m.Withdraw) -> None:
        player, table = self.me, self._lists.table(command.game)
        if player.busy:
            self.say(m.JoinStat(m.JoinStatus.NOT_MEETING))
        elif table is None:
            self.say(m.JoinStat(m.JoinStatus.NO_SUCH_GAME))
        elif not isinstance(command, m.Withdraw):
            password = command.password if isinstance(command, m.JoinClosed) else None
            await self.lobby.tables.join(player, table, password)
        elif player in table.seats:
            self.say(m.JoinStat(m.JoinStatus.DONE))
            self.lobby.tables.withdraw(player, table)
        else:
            self.say(m.JoinStat(m.JoinStatus.NOT_JOINED))

    def _chat(self, to: bytes, octets: bytes) -> None:
        player, chat, text = self.me, self.lobby.chat, to_text(octets)
        recipient = self._reachable(to)
        if to:
            chat.whisper(player, text, recipient)
        elif player.rooms:
            chat.to_room(player, text, self.room)
        else:
            chat.to_lobby(player, text)
        self.say(m.ChatStat(m.ChatStatus.SENT))
        if not to or recipient is player:
            self.send(lines.chat(player, octets, private=bool(to)))

    def _reachable(self, id: bytes) -> Player | None:
        """Return the player with that ID, if it is in the same match or both are MEETING."""
        if self.me.rooms and self.room.live:
            found = next((each for each in self.room.players if lines.id_of(each) == id), None)
        else:
            found = self._lists.player(id)
        return found if found and found.present else None

    def refuse(self, refusal: Refused) -> None:
        # The protocol has no line for a fatal error, nor for a refused NEWGAME.
        if self.closing:
            return
        match self._command:
            case m.Play():
                self.say(m.PlayFail(_FAULTS.get(refusal.rule or "", m.PlayFault.NOT_YOUR_TURN)))
                if refusal.reason is Reason.UNAVAILABLE and self.player and self.player.rooms:
                    # No code says "try again", but a new TURN does.
                    self.send(lines.turn(self.room.state, self.room.seat_of(self.me)))
            case m.JoinOpen() | m.JoinClosed() | m.Withdraw():
                self.say(m.JoinStat(_JOIN_STATUSES.get(refusal.reason, m.JoinStatus.NO_SUCH_GAME)))
            case m.Chat():
                self.say(m.ChatStat(m.ChatStatus.UNREACHABLE))

    def notify(self, event: Event) -> None:
        match event:
            case events.Moved(room):
                self.send(lines.played(event) + lines.turn(event.after, room.seat_of(self.me)))
            case events.Said():
                self._hear(event)
            case events.Seated() if isinstance(self._command, m.JoinOpen | m.JoinClosed):
                self.say(m.JoinStat(m.JoinStatus.DONE))
            case events.Started(room):
                del self._lists.clients[self.me]
                self._withheld = b""
                seat = room.seat_of(self.me)
                self.send(self._lists.introductions(room) + lines.begin(room, seat))
            case events.Left(room, leaver, _, before) if room.seats[leaver] is not self.player:
                seat = room.seat_of(self.me)
                if (turn := lines.turn(room.state, seat)) != lines.turn(before, seat):
                    self.send(turn)
            case events.Ended(room) if room.outcome is not None:
                self._finish(room)
            case events.TableClosed(why=Closure.FAILED):
                self._release_updates()  # GAME:- is all that can be said.
            case _:
                super().notify(event)

    def _hear(self, said: events.Said) -> None:
        """Relay only what a Blokus client in the sender's place could have said."""
        sender, playing = said.sender, bool(self.me.rooms) and self.room.live
        heard = (Scope.PRIVATE, Scope.ROOM if playing else Scope.LOBBY)
        if said.scope in heard and sender is not self.me and self._reachable(lines.id_of(sender)):
            self.send(lines.said(said))

    def _finish(self, room: Room) -> None:
        player, self.player, self._has_played = self.me, None, True
        self.send(lines.done(room))
        self.lobby.leave(player)
