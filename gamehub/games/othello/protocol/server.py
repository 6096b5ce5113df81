"""The server's side of Othello's base protocol."""

from typing import Protocol

from gamehub import __version__
from gamehub.edge.extensions import ExtensibleConnection
from gamehub.foundation.errors import Reason, Refused
from gamehub.games.othello.protocol import messages as m
from gamehub.hub.events import Ended, Event, Moved, Started
from gamehub.hub.players import Player
from gamehub.hub.room import Room


class Cipher(Protocol):
    """What an extension may put between the lines and the socket."""

    public_key: bytes | None
    """The key that the client has proved to be its own."""

    def wrap(self, line: bytes) -> bytes:
        """Return what to send for a line."""

    def unwrap(self, frame: bytes) -> bytes:
        """Return the line that a frame carries: empty if it carries none."""


class OthelloServer(ExtensibleConnection):
    game = "othello"
    cipher: Cipher | None = None
    _greeted = False

    def send(self, data: bytes) -> None:
        super().send(data if self.cipher is None else self.cipher.wrap(data))

    def say(self, reply: m.Reply) -> None:
        self.send(m.encode(reply))

    async def handle(self, frame: bytes) -> None:
        if self.cipher is not None and not (frame := self.cipher.unwrap(frame)):
            return
        match command := m.parse_command(frame):
            case m.Move():
                await self.play(command.square)
            case m.Hello():
                await self._greet(command)
            case m.Login(name):
                await self._log_in(name)
            case m.AskList():
                self._list_players()
            case m.Queue():
                await self.toggle_queue("")
            case m.Error():
                pass
            case _:
                await self.delegate(command)

    async def _greet(self, hello: m.Hello) -> None:
        if self._greeted:
            raise Refused(Reason.BUSY, "You have said HELLO already.")
        await self.sleep(self.factory.settings.reply_delay)
        await self.agree(hello.extensions)
        self._greeted = True
        self.say(m.Hello(f"gamehub {__version__}", tuple(each.name for each in self.extensions)))

    async def _log_in(self, name: str) -> None:
        if not self._greeted:
            raise Refused(Reason.NOT_PLAYING, "Say HELLO first.")
        # The wait comes first: once in the lobby, the client could hear chat before its LOGIN.
        await self.sleep(self.factory.settings.reply_delay)
        if "~" in name and self.player is None:
            raise Refused(Reason.BAD_NAME, "A name cannot have a tilde in it.")
        await self.log_in(name, self.abilities, self.cipher.public_key if self.cipher else None)
        self.say(m.LoggedIn())

    def _list_players(self) -> None:
        line = self.listing(_list_line)
        if self.typed_token:
            # All clients share the line. An account's name is ASCII, and is in it only once.
            own, typed = (b"~%b~" % each.encode() for each in (self.me.name, self.typed_token))
            line = (line[:-1] + b"~").replace(own, typed, 1)[:-1] + b"\n"
        self.send(line)

    async def toggle_queue(self, name: str) -> None:
        """Leave that queue if the player is in it. Else wait there, and for nothing else."""
        await self.await_start()
        player, tables, before = self.me, self.lobby.tables, self.queued_at
        for table in player.tables:
            if player in table.seats:
                tables.withdraw(player, table)
        if before is None or before.queue != name:
            await tables.queue(player, name)

    def refuse(self, refusal: Refused) -> None:
        # ALREADYLOGGEDIN is the only answer on which some clients ask their user for another name.
        if refusal.reason in (Reason.NAME_TAKEN, Reason.BAD_NAME) and self.player is None:
            self.say(m.AlreadyLoggedIn())
        else:
            self.say(m.Error(str(refusal)))

    def notify(self, event: Event) -> None:
        match event:
            case Moved():
                self.send(m.MOVE_LINES[event.move])
            case Started(room):
                self.say(m.NewGame(*map(self.name_for_client, room.match.players)))
                self.tell_clock(room)
            case Ended(room) if room.match.result is not None:
                self.say(self._game_over(room, room.match.result.outcome.winner))
            case _:
                super().notify(event)

    def _game_over(self, room: Room, winner: int | None) -> m.GameOver:
        if winner is None:
            return m.GameOver(m.Ending.DRAW)
        # On VICTORY clients count their own board, and one crashes if that is unfinished.
        ending = m.Ending.DISCONNECT if room.steps[-1].departure else m.Ending.VICTORY
        return m.GameOver(ending, self.name_for_client(room.match.players[winner]))


def _list_line(players: list[Player]) -> bytes:
    return m.encode(m.Players(tuple(player.name for player in players)))
