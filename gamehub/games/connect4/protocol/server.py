"""The server's side of Connect Four's base protocol."""

from gamehub.edge.extensions import ExtensibleConnection, NotAgreed
from gamehub.foundation.errors import Reason, Refused
from gamehub.games.connect4.protocol import messages as m
from gamehub.hub.events import Ended, Event, Left, Moved, Started, once_per_event

_CODES: dict[object, m.Code] = {
    m.UnknownCommand: m.Code.UNKNOWN_COMMAND,
    NotAgreed: m.Code.NOT_AGREED,
    Reason.UNAVAILABLE: m.Code.INTERNAL,
    Reason.FULL: m.Code.INTERNAL,
    Reason.MALFORMED: m.Code.SYNTAX,
    Reason.BAD_NAME: m.Code.SYNTAX,
    Reason.TOO_SLOW: m.Code.TIMEOUT,
    Reason.NOT_YOUR_TURN: m.Code.ILLEGAL_MOVE,
    Reason.ILLEGAL_MOVE: m.Code.ILLEGAL_MOVE,
    Reason.NAME_TAKEN: m.Code.NAME_TAKEN,
    Reason.UNREACHABLE: m.Code.UNREACHABLE,
}
# An error is a bare number. These reasons have no number, so they are also explained in words.
_UNCODED = (Reason.BANNED, Reason.LOGGED_OUT, Reason.FORBIDDEN)


class ConnectFourServer(ExtensibleConnection):
    game = "connect4"

    def say(self, reply: m.Reply) -> None:
        self.send(m.encode(reply))

    async def handle(self, frame: bytes) -> None:
        if frame.isspace():
            return
        match command := m.parse_command(frame):
            case m.Move():
                await self._move(command)
            case m.Connect():
                await self._connect(command)
            case m.Disconnect():
                self.close()
                # At once, so that nobody is paired with it while the socket closes.
                self.closed()
            case m.Ready():
                await self._get_ready()
            case m.Unready():
                await self._stand_down()
            case m.AskPlayers(choice):
                self._list_players(choice)
            case m.Error():
                pass
            case _:
                await self.delegate(command)

    async def _connect(self, command: m.Connect) -> None:
        if self.player is not None:
            raise Refused(Reason.BUSY, "You are connected already.")
        await self.agree(command.extensions)
        player = await self.log_in(command.name, self.abilities)
        self.factory.declared[player] = frozenset(command.extensions)
        self.say(m.Confirm("".join(each.name for each in self.factory.extensions)))

    async def _move(self, move: m.Move) -> None:
        try:
            await self.play((move.x, move.y))
        except Refused as refusal:
            if refusal.reason is Reason.NOT_PLAYING and self.player is not None:
                raise Refused(Reason.ILLEGAL_MOVE, str(refusal)) from None
            raise

    async def _get_ready(self) -> None:
        await self.await_start()
        if self.queued_at:
            raise Refused(Reason.BUSY, "You are ready already.")
        await self.lobby.tables.queue(self.me)

    async def _stand_down(self) -> None:
        await self.await_start()
        if (table := self.queued_at) is None:
            raise Refused(Reason.NOT_PLAYING, "You are not ready.")
        self.lobby.tables.withdraw(self.me, table)

    def _list_players(self, choice: str) -> None:
        wanted = frozenset("" if choice == m.ALL else choice)
        everybody = self.listing(self.factory.with_extensions)
        names = [name for name, has in everybody if wanted <= has]
        if self.typed_token and self.me.name in names:
            names[names.index(self.me.name)] = self.typed_token
        self.say(m.Players(choice, tuple(names)))

    def refuse(self, refusal: Refused) -> None:
        if refusal.reason in _UNCODED or (self.closing and refusal.reason is Reason.NAME_TAKEN):
            self.inform(str(refusal))
        self.say(error_for(refusal))

    def notify(self, event: Event) -> None:
        match event:
            case Moved():
                players, after = event.room.match.players, event.after
                following = None if after.outcome else self.name_for_client(players[after.turn])
                self.send(_played(event, self.name_for_client(players[event.seat]), following))
            case Started(room):
                self.say(m.GameStart(*map(self.name_for_client, room.match.players)))
                self.tell_clock(room)
            case Left(room, seat) if room.seats[seat] is not self.player:
                self.say(m.Error(m.Code.OPPONENT_LEFT))
            case Ended(room) if room.match.result is not None:
                winner = room.match.result.outcome.winner
                who = None if winner is None else self.name_for_client(room.match.players[winner])
                self.say(m.GameEnd(who))
            case _:
                super().notify(event)

    def closed(self) -> None:
        super().closed()
        self.factory.declared.pop(self.player, None)


def error_for(refusal: Refused) -> m.Error:
    return m.Error(_CODES.get(type(refusal)) or _CODES.get(refusal.reason, m.Code.NOT_NOW))


@once_per_event
def _played(event: Moved, mover: str, following: str | None) -> bytes:
    x, y = event.move
    return m.encode(m.Played(mover, x, y, following))
