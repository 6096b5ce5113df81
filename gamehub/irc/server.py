"""A client on a socket: the hub's limits, bans and accounts, applied to its session."""

from collections.abc import Iterator
from contextlib import suppress
from hmac import compare_digest
from secrets import randbelow
from typing import Any

from sqlalchemy import Connection as Transaction
from twisted.internet.interfaces import IProtocolNegotiationFactory
from twisted.words.protocols import irc
from zope.interface import implementer

from gamehub.edge.connection import Connection, ConnectionFactory
from gamehub.edge.framing import Framer
from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import Identity, Kind, Login, is_token
from gamehub.foundation.timing import wall_time
from gamehub.hub.admission import origin
from gamehub.hub.chat import Chat
from gamehub.hub.moderation import Judge
from gamehub.hub.players import Player
from gamehub.hub.rates import Attempts, Bucket
from gamehub.hub.roster import Roster
from gamehub.hub.service import Hub
from gamehub.irc import line as ircline
from gamehub.irc.capabilities import Capabilities
from gamehub.irc.local import LocalSession, make_framer
from gamehub.irc.network import SERVER_NAME, Network, PseudoClient
from gamehub.irc.queries import QueryingSession
from gamehub.irc.session import sentence, targets
from gamehub.store import accounts

# Each of these may cost a line for every user, so they go no faster than chat.
_COSTLY = {"JOIN", "LIST", "NAMES", "NICK", "WHO"}


class IRCConnection(Connection, QueryingSession):
    """Its ``identity`` is the account that it has proved by PASS or SASL, if any."""

    def __init__(self, factory: "IRCFactory") -> None:
        Connection.__init__(self, factory)
        QueryingSession.__init__(self, factory.network)
        limits, now = self.hub.limits, self.hub.reactor.seconds()
        self.speaker = Player(Identity.of(Kind.GUEST, ""))
        """Stands for its nick where the hub bans, mutes and counts chat. It is in no lobby."""
        self.speaker.restrictions = self.hub.moderation.restrictions
        self._costly = Bucket(limits.chat_rate, limits.chat_burst, now)
        self._capabilities = Capabilities(self, self._log_in)
        self._password = ""
        self._wanted = ""
        """The nick that it is to have at CAP END."""

    def make_framer(self) -> Framer:
        return make_framer()

    async def handle(self, frame: bytes) -> None:
        self.charged = not self.trusted
        if (line := ircline.parse(frame)) is None or not self.accepts(line):
            return
        if line.command in _COSTLY:
            await self.sleep(self._costly.wait(self.hub.reactor.seconds()))
            self._costly.take(self.hub.reactor.seconds())
        if line.command == "JOIN" and not self.trusted:
            await self._pace_arrival()
        if self.closing:
            return
        match line.command:
            case "NICK":
                await self._ask_for(line.params[0] if line.params else "")
            case "CAP":
                self._capabilities.negotiate(line.params)
                if self._wanted and not self._capabilities.negotiating:
                    await self._ask_for(self._wanted)
            case "AUTHENTICATE":
                await self._capabilities.authenticate(line.params[0])
            case _:
                self.obey(line)
        if line.command == "PRIVMSG" and self.nick:
            for service in map(self.network.user, targets(line.params)):
                if isinstance(service, LocalSession) and await service.answered(self.nick):
                    self.charged = False

    async def _pace_arrival(self) -> None:
        """Reconnecting fills a connection's own allowances up again, but not this one."""
        try:
            await self.sleep(self.factory.chat.entry_delay(self.speaker.identity, self.address))
        except Refused as refusal:
            self.expel(refusal)

    def refuse(self, refusal: Refused) -> None:
        if refusal.reason is Reason.BANNED:
            self.reply(irc.ERR_YOUREBANNEDCREEP, sentence(refusal))
        self.sendLine(f"ERROR :{ircline.in_utf8(str(refusal))}")

    def closed(self) -> None:
        self.depart("Connection closed")

    def welcome(self) -> None:
        self._password = ""
        self.logged_in()
        super().welcome()

    def missing_for_welcome(self) -> str:
        return "Send CAP END first" if self._wanted else super().missing_for_welcome()

    # Chat

    def _logins(self) -> Iterator[tuple[LocalSession, Player]]:
        for service in self.network.services:
            if isinstance(service, LocalSession) and (player := service.client.player(self.nick)):
                yield service, player

    @property
    def on_the_clock(self) -> bool:
        return any(room.match.clock for _, player in self._logins() for room in player.rooms)

    def send_optional(self, data: bytes) -> bool:
        # A service must know who is who, and it is the operator's to keep fast enough.
        return (QueryingSession if self.trusted else Connection).send_optional(self, data)

    def blocks(self, name: str) -> bool:
        identities = [self.identity, *(player.identity for _, player in self._logins())]
        return any(self.hub.moderation.blocks(each, name) for each in identities if each)

    def charge(self, text: str) -> None:
        try:
            if not self.trusted:
                self.factory.chat.charge(self.speaker, ircline.decode(text))
        except Refused as refusal:
            self.hub.refusals[refusal.reason] += 1
            raise

    def whisper(self, recipient: PseudoClient, text: str) -> None:
        if isinstance(recipient.owner, LocalSession) and not text.startswith(irc.X_DELIM):
            self.speaker.check_may_address()
            recipient.owner.client.whisper(self.nick, recipient.nick, text)

    # Nicks and accounts

    def irc_PASS(self, prefix: str, params: list[str]) -> None:
        if self.nick:
            self.reply(irc.ERR_ALREADYREGISTRED, "You may not register again")
        else:
            self.trusted = self.factory.admits_service(params[0], self.address)
            self._password = "" if self.trusted else ircline.decode(" ".join(params))

    async def _log_in(self, name: str, secret: str) -> str:
        if is_token(secret):
            login = await self.hub.accounts.by_token(secret)
        else:
            login = accounts.login(await self.hub.accounts.authenticate(name, secret, self.address))
        self.adopt(login)
        return login.identity.name

    def adopt(self, login: Login) -> None:
        self.act_as(*login)

    @property
    def login(self) -> Login | None:
        return Login(self.identity, self.credential) if self.identity else None

    async def _ask_for(self, nick: str) -> None:
        self._wanted = ""
        if not self.check_nick(nick):
            return
        registered = imitation = False
        # While the store is away nobody can prove a name, but anybody may still talk.
        with suppress(Refused):
            registered, imitation = await self.hub.store.read(_standing, nick)
        if imitation and not self.trusted:
            self.reply(irc.ERR_NICKNAMEINUSE, nick, "That nick looks too like a registered name")
        elif self._capabilities.negotiating and (registered or not self.network.user(nick)):
            self._wanted = nick
        elif self._check_not_banned(nick):
            if registered:
                await self._claim(nick)
            if not self.closing:
                self.take_nick(nick)
                self._follow_nick()

    def _check_not_banned(self, nick: str) -> bool:
        try:
            self.hub.moderation.check(Identity.of(Kind.UNVERIFIED, nick))
        except Refused as refusal:
            if not self.nick:
                raise
            self.reply(irc.ERR_ERRONEUSNICKNAME, nick, "That name is banned")
            self.hub.refusals[refusal.reason] += 1
            return False
        return True

    def _follow_nick(self) -> None:
        # A new nick is no way out of a mute.
        if self.nick and not self.trusted and not self.speaker.muted:
            self.speaker.identity = Identity.of(Kind.UNVERIFIED, self.nick)
            self.speaker.address = self.address

    async def _claim(self, nick: str) -> None:
        """Free a registered nick, if this client can prove the account."""
        if self._password and self.identity is None:
            # A wrong one is no error: many clients send a password meant for another server.
            with suppress(Refused):
                await self._log_in(nick, self._password)
        holder = self.network.user(nick)
        proved = self.identity is not None and self.identity.answers_to(nick)
        if proved and isinstance(holder, IRCConnection) and holder is not self:
            await holder.make_way(self.identity)

    async def make_way(self, owner: Identity | None) -> None:
        """Log this client out and rename it, even if it is the ``owner``; but not in a match."""
        old, logins = self.nick, list(self._logins())
        playing = any(player.rooms for _, player in logins)
        if self.trusted or (playing and any(player.identity == owner for _, player in logins)):
            return
        for service, player in logins:
            service.client.displace(player)
            # The service's notice of that must not reach the nick's next holder.
            await service.answered(old)
        if not playing and self.nick == old:
            while self.network.user(nick := f"Anon{10_000 + randbelow(90_000)}"):
                pass
            self.network.rename(self, nick)
            self._follow_nick()
            self.sendLine(f":{SERVER_NAME} NOTICE {nick} :The owner of the name {old} has come.")


def _standing(transaction: Transaction, nick: str) -> tuple[bool, bool]:
    """Return whether a nick is an account's name, and whether it only looks like one."""
    if accounts.find(transaction, nick) is not None:
        return True, False
    try:
        accounts.identify(transaction, "", nick)
    except Refused:
        return False, True
    return False, False


@implementer(IProtocolNegotiationFactory)
class IRCFactory(ConnectionFactory):
    protocol = IRCConnection

    def __init__(self, hub: Hub, settings: Any) -> None:
        super().__init__(hub, settings)
        self.network = Network(lambda: wall_time(hub.reactor))
        self.chat = Chat(hub.reactor, Roster(), hub.limits, set())
        """It only counts: the server relays by itself."""
        self._guesses = Attempts(hub.limits.wrong_passwords, 60)
        hub.moderation.enforcers.append(self._judge_nicks)

    def _judge_nicks(self, judge: Judge) -> None:
        for connection in list(self.connections):
            if connection.nick and not connection.trusted:
                holder = Player(Identity.of(Kind.UNVERIFIED, connection.nick))
                if refusal := judge(holder):
                    connection.expel(refusal)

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
