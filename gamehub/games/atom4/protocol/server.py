"""The server's side of the ATOM-4 protocol."""

from gamehub import __version__
from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.framing import Framer, ProtocolError
from gamehub.edge.player import PlayerConnection
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Login, holds_token, scrub
from gamehub.games.atom4.protocol import messages as m
from gamehub.games.atom4.protocol.messages import Code
from gamehub.games.atom4.protocol.seating import Seating
from gamehub.games.atom4.protocol.tableview import TableView
from gamehub.games.atom4.protocol.words import make_framer
from gamehub.hub import events
from gamehub.hub.events import Closure, Event, Scope
from gamehub.hub.players import Ability
from gamehub.hub.table import Table

_MOST_STRAY_MOVES = 20
_ERRORS = (m.Grr, m.Err)

_FATAL = {
    Reason.BAD_OPTIONS: Code.INCOMPATIBLE,
    Reason.MALFORMED: Code.GARBLED,
    Reason.FULL: Code.FULL,
    Reason.UNAVAILABLE: Code.INTERNAL,
}
MINOR = {
    Reason.NOT_PLAYING: Code.NOT_PLAYING,
    Reason.NOT_YOUR_TURN: Code.NOT_YOUR_TURN,
    Reason.ILLEGAL_MOVE: Code.BAD_MOVE,
    Reason.BUSY: Code.FINISH_FIRST,
}


class Atom4Server(PlayerConnection):
    """The connected state is to have a player. The view tells the client about the match."""

    game = "atom4"

    def __init__(self, factory: ConnectionFactory) -> None:
        super().__init__(factory)
        self.about = ""
        self._seating: Seating = self.factory.seating
        self._verb: type[m.Message] | None = None
        """The kind of the command in hand, even if its arguments are wrong."""
        self._stray_moves = 0
        self._needs_account = False
        """Whether it was refused a seat for want of one, and so is owed another offer."""

    @property
    def view(self) -> TableView:
        return self._seating[self.me]

    def make_framer(self) -> Framer:
        return make_framer()

    def opened(self) -> None:
        self.say(m.ServerHello())

    def closed(self) -> None:
        if self.player is not None:
            self._seating.leave(self.player)
        super().closed()

    def expel_player(self, refusal: Refused) -> None:
        self.expel(refusal)
        self._seating.leave(self.me)

    def inform(self, text: str) -> None:
        self.say(m.Info(text))

    def say(self, message: m.Message) -> None:
        self.send(m.encode(message))

    async def handle(self, frame: bytes) -> None:
        await self.await_start()
        try:
            command = m.parse_client(frame)
        except ProtocolError as error:
            self._verb = error.kind if isinstance(error, m.BadArguments) else None
            if self._verb in _ERRORS:
                return
            if self.player is not None:
                raise
            self.expel(error)
            return
        if command is None or isinstance(command, _ERRORS) or self.closing:
            return
        self._verb = type(command)
        if self.player is None:
            await self._greet(command)
        elif isinstance(command, m.Move):
            await self._move(command)
        else:
            self._stray_moves = 0
            await self._obey(command)

    async def _greet(self, hello: m.Message) -> None:
        if not isinstance(hello, m.ClientHello):
            self.expel(ProtocolError("The first line must be ATOM4 CLNT and two versions."))
        elif not hello.compatible:
            problem = "This server speaks game 2.x or 4.x, and protocol 2.x."
            self.expel(Refused(Reason.BAD_OPTIONS, problem))
        else:
            try:
                await self.sleep(self.lobby.chat.entry_delay(None, self.address))
            except Refused as refusal:
                self.expel(refusal)
            if not self.closing:
                guest = self._seating.new_guest()
                player = self.enter(Login(guest), guest.name, Ability.CHAT | Ability.REMATCH)
                self.say(m.Welcome(f"Welcome to gamehub {__version__}."))
                self._seating.welcome(player, self)

    async def _obey(self, command: m.Message) -> None:
        match command:
            case m.Play():
                await self._take_seat()
            case m.Next():
                await self._ask_for_next_round()
            case m.Watch():
                self._watch()
            case m.Resign():
                await self.room.resign(self.me)
            case m.RequestBoard():
                self.send(self.view.rows())
            case m.Who():
                self.send(self.view.who(self.me))
            case m.SetName(nick, about):
                await self._rename(nick, about)
            case m.Say(text):
                if answer := await self.obey_slash(text):
                    self.inform(answer)
                else:
                    self._chat(text)
            case m.Quit():
                self.close()
            case _:
                raise ProtocolError("The handshake is over.")

    async def _move(self, move: m.Move) -> None:
        strays, self._stray_moves = self._stray_moves, 0
        try:
            if self.me in self.view.seats and self.view.room is None:
                raise Refused(Reason.NOT_YOUR_TURN, "You have no opponent yet.")
            await self.play((move.x, move.y))
        except Refused as refusal:
            if refusal.reason in (Reason.NOT_PLAYING, Reason.NOT_YOUR_TURN):
                self._stray_moves = strays + 1
            if self._stray_moves < _MOST_STRAY_MOVES:
                raise
            self.expel(Refused(Reason.RATE_LIMITED, "You keep moving when it is not your turn."))

    async def _take_seat(self) -> None:
        player, view = self.me, self.view
        if self.lobby.tables.ready_table(player):
            return
        if player not in view.seats:
            try:
                self.lobby.tables.limits.check_visit(player)
                if await self._seating.find_seat(player):
                    return
            except Refused as refusal:
                self._needs_account = refusal.reason is Reason.FORBIDDEN
                self.say(m.Info(str(refusal)))
            self.say(m.PlayerNumber(m.WATCHER))
        elif view.room is not None and not view.live:
            await self._ask_for_next_round()
        else:
            self.say(m.PlayerNumber(view.number(player)))

    async def _ask_for_next_round(self) -> None:
        player, view = self.me, self.view
        if player not in view.seats and self.lobby.tables.entered(player) is not None:
            await self._take_seat()
            return
        room, asked = view.room, view.table is not None and player in view.table.seats
        if room is None or room.live or player not in view.seats or asked:
            return
        try:
            await self.lobby.invitations.rematch(player, room)
        except Refused as refusal:
            if view.room is room and not player.busy:
                self.say(m.Info(str(refusal)))
                self._seating.clear(view)

    def _watch(self) -> None:
        if self.me.busy:
            raise Refused(Reason.BUSY, "Finish the match first, or give it up with RSGN.")
        self.say(m.PlayerNumber(m.WATCHER))
        self._seating.stand_down(self.me)
        if self.me in self.view.seats:
            # To the hub it is leaving a queue, which is free; but here the watchers are told.
            if self.view.room is None:
                self.lobby.tables.limits.count_visit(self.me)
            self._seating.clear(self.view, but=self.me)

    async def _rename(self, nick: str, about: str) -> None:
        # A stray space would make a nick of one half of a token, and a text of the other.
        if not holds_token(nick) and not scrub(both := f"{nick} {about}").startswith(nick):
            nick = both
        identity, credential = await self.identify(nick)
        player = self.me
        # Else its match would go on for the account after a ban, or with a revoked token.
        if player.rooms and player.credential and identity != player.identity:
            raise Refused(Reason.BUSY, "Finish the match before you take another name.")
        self.lobby.chat.charge_rename(player, identity)
        self.lobby.rename(player, identity, credential)
        self.typed_token = nick if credential else None
        self.about = "" if player.muted else scrub(about)
        self.view.announce(player, optional=True)
        if self._needs_account and identity.verified:
            self._needs_account = False
            self.say(m.PlayOrWatch())

    def _chat(self, text: str) -> None:
        view, chat = self.view, self.lobby.chat
        if text and view.room is not None and view.live:
            chat.to_room(self.me, text, view.room)
        elif text:
            chat.to_group(self.me, text, view.people)

    def refuse(self, refusal: Refused) -> None:
        reason, text = refusal.reason, str(refusal)
        if self.closing:
            garbled = self.player is None and reason not in (Reason.BANNED, Reason.RATE_LIMITED)
            otherwise = Code.GARBLED if garbled else Code.MISBEHAVIOUR
            self.say(m.Err(_FATAL.get(reason, otherwise), text))
            return
        code = MINOR.get(reason, Code.NOT_UNDERSTOOD)
        if self._verb is m.SetName:
            code = Code.BAD_NICK
        elif self._verb is m.Move and reason is Reason.UNAVAILABLE:
            code = Code.BAD_MOVE
        self.say(m.Grr(code, text))
        # A client sends one MOVE for each TURN, so whatever was wrong, it needs another.
        view = self.view
        if self._verb is m.Move and view.live and view.seats[view.state.turn] is self.player:
            self.send(view.turn())

    def notify(self, event: Event) -> None:
        match event:
            case events.Left():
                super().notify(event)
            case events.Started(room):
                self.tell_clock(room)
            case events.Seated(table):
                self._seating.seated(self.me, table)
                if table.purpose is not None:
                    self.inform(
                        f"You get a seat when the {table.purpose.kind} has a match for you."
                    )
            case events.Invited(table) if table.party != self.view.seats:
                self.lobby.invitations.decline(self.me, table)
            case events.TableClosed(table, why) if why is not Closure.STARTED:
                self._lose_table(table, why)
            # What is said in a live room comes through the view.
            case events.Said(sender, _, scope, room) if not (room and room.live):
                if scope is not Scope.LOBBY and sender in self.view:
                    self.send_optional(self.view.chat(event))

    def _lose_table(self, table: Table, why: Closure) -> None:
        view = self.view
        if table.purpose is not None and why is Closure.FAILED:
            self.say(m.PlayerNumber(m.WATCHER))
        elif view.table is table:
            if why is Closure.FAILED:
                view.send(m.encode(m.Abort("The match could not be started.")))
            self._seating.clear(view)
