"""The way on to the IRC server for a service in this process, and what only such a one can do."""

from typing import Protocol, cast

from twisted.internet.interfaces import IProtocol, IReactorTime
from twisted.internet.protocol import connectionDone
from twisted.python.failure import Failure

from gamehub.edge.framing import Framer, Lines
from gamehub.hub.players import Player
from gamehub.irc import line as ircline
from gamehub.irc.network import Network
from gamehub.irc.pipe import Pipe
from gamehub.irc.queries import QueryingSession


def make_framer() -> Framer:
    return Lines(ircline.LONGEST_LINE, cut=True, ending=ircline.ENDING)


class LocalClient(Protocol):
    """What the protocol of a service in this process has, besides `IProtocol`."""

    def attach(self, server: "LocalSession") -> None:
        """This is called before the connection is made."""

    async def caught_up(self, nick: str) -> bool:
        """Wait until a user has been answered. True exempts its last command from the rate."""

    def player(self, nick: str) -> Player | None:
        """Return the player as whom the holder of ``nick`` is logged in."""

    def displace(self, player: Player) -> None:
        """Let a player whose name its owner wants finish its matches, and start no more."""

    def whisper(self, sender: str, recipient: str, text: str) -> None:
        """Pass a private message on to the player behind a pseudo-client, or raise `Refused`."""


class LocalSession(QueryingSession):
    """Many players talk through a service, so no limit applies to it."""

    def __init__(self, clock: IReactorTime, network: Network, client: LocalClient) -> None:
        super().__init__(network)
        self.trusted = True
        self.client = client
        client.attach(self)
        self._framer = make_framer()
        self._pipe = Pipe(clock, self, cast(IProtocol, client))

    async def answered(self, nick: str) -> bool:
        """Wait for the service to answer a user, so that a flood pauses its sender alone."""
        await self._pipe.crossed()
        free = await self.client.caught_up(nick)
        await self._pipe.crossed()
        return free

    def quote(self, speaker: str, target: str, text: str) -> None:
        """Pass on chat from another protocol, to those who do not block it and can keep up."""
        if channel := self.network.channel(target):
            self.chat(channel.members.keys() - {self}, f"PRIVMSG {channel.name}", text, speaker)
        elif user := self.network.user(target):
            self.chat([user], f"PRIVMSG {user.nick}", text, speaker)

    def send(self, data: bytes) -> None:
        assert self.transport is not None
        self.transport.write(data)

    def close(self) -> None:
        assert self.transport is not None
        self.transport.loseConnection()

    def dataReceived(self, data: bytes) -> None:
        self._framer.feed(data)
        while frame := self._framer.next():
            if (line := ircline.parse(frame)) and self.accepts(line):
                self.obey(line)

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        self.depart("Connection closed")
