"""The two ways on to the IRC server: a socket, within the hub's limits, and the inside."""

import re
from hmac import compare_digest
from typing import Any, Protocol, cast

from twisted.internet.interfaces import IProtocol, IProtocolNegotiationFactory, IReactorTime
from twisted.internet.protocol import connectionDone
from twisted.python.failure import Failure
from zope.interface import implementer

from gamehub.edge.connection import Connection, ConnectionFactory
from gamehub.edge.framing import Framer, Lines
from gamehub.errors import Reason, Refused
from gamehub.hub.admission import origin
from gamehub.hub.rates import Attempts, Bucket
from gamehub.hub.service import Hub
from gamehub.irc import line as ircline
from gamehub.irc.network import Network
from gamehub.irc.pipe import Pipe
from gamehub.irc.queries import QueryingSession
from gamehub.irc.session import receivers

_ENDING = re.compile(rb"[\r\n]+")
# Each of these may cost a line for every user, so they go no faster than chat.
_COSTLY = {"JOIN", "LIST", "NAMES", "NICK", "WHO"}


def _lines() -> Framer:
    return Lines(ircline.LONGEST_LINE, cut=True, ending=_ENDING)


class IRCConnection(Connection, QueryingSession):
    def __init__(self, factory: "IRCFactory") -> None:
        Connection.__init__(self, factory)
        QueryingSession.__init__(self, factory.network)
        limits, now = self.hub.limits, self.hub.reactor.seconds()
        self._chat = Bucket(limits.chat_rate, limits.chat_burst, now)
        self._costly = Bucket(limits.chat_rate, limits.chat_burst, now)

    def make_framer(self) -> Framer:
        return _lines()

    async def handle(self, frame: bytes) -> None:
        self.charged = not self.trusted
        if (line := ircline.parse(frame)) is None:
            return
        if line.command in _COSTLY:
            await self.sleep(self._costly.wait(self.hub.reactor.seconds()))
            self._costly.take(self.hub.reactor.seconds())
        self.obey(line)
        if line.command == "PRIVMSG" and self.nick:
            for service in map(self.network.user, receivers(line.params)):
                if isinstance(service, LocalSession) and await service.answered(self.nick):
                    self.charged = False

    def refuse(self, refusal: Refused) -> None:
        self.sendMessage("ERROR", f":{refusal}")

    def closed(self) -> None:
        self.depart("Connection closed")

    def welcome(self) -> None:
        self.logged_in()
        super().welcome()

    def may_chat(self) -> bool:
        allowed = self.trusted or self._chat.take(self.hub.reactor.seconds())
        if not allowed:
            self.hub.refusals[Reason.RATE_LIMITED] += 1
        return allowed

    def irc_PASS(self, prefix: str, params: list[str]) -> None:
        # Any other password is ignored: many clients send one that is meant for another server.
        if not self.nick:
            self.trusted = self.factory.admits_service(params[0], self.address)


class LocalClient(Protocol):
    """What the protocol of a service in this process has, besides `IProtocol`."""

    async def caught_up(self, nick: str) -> bool:
        """Wait until a user has been answered. True exempts its last command from the rate."""


class LocalSession(QueryingSession):
    """A service in this process. Many players talk through it, so no limit applies to it."""

    def __init__(self, clock: IReactorTime, network: Network, client: LocalClient) -> None:
        super().__init__(network)
        self.trusted = True
        self._framer = _lines()
        self._client = client
        self._pipe = Pipe(clock, self, cast(IProtocol, client))

    async def answered(self, nick: str) -> bool:
        """Wait for the service to answer a user, so that a flood pauses its sender alone."""
        await self._pipe.crossed()
        free = await self._client.caught_up(nick)
        await self._pipe.crossed()
        return free

    def send(self, data: bytes) -> None:
        assert self.transport is not None
        self.transport.write(data)

    def close(self) -> None:
        assert self.transport is not None
        self.transport.loseConnection()

    def dataReceived(self, data: bytes) -> None:
        self._framer.feed(data)
        while frame := self._framer.next():
            if line := ircline.parse(frame):
                self.obey(line)

    def connectionLost(self, reason: Failure = connectionDone) -> None:
        self.depart("Connection closed")


@implementer(IProtocolNegotiationFactory)
class IRCFactory(ConnectionFactory):
    protocol = IRCConnection

    def __init__(self, hub: Hub, settings: Any) -> None:
        super().__init__(hub, settings)
        self.network = Network()
        self._guesses = Attempts(hub.limits.wrong_passwords, 60)

    def acceptableProtocols(self) -> list[bytes]:
        # Twisted fails a TLS handshake in which it can accept nothing that ALPN offers.
        return [b"irc"]

    def admits_service(self, password: str, address: str | None) -> bool:
        secret, guesser = self.settings.service_password, origin(address)
        if not secret or not self._guesses.take(guesser, self.hub.reactor.seconds()):
            return False
        right = compare_digest(password.encode("latin-1"), secret.encode())
        if right:
            self._guesses.refund(guesser)
        return right
