"""The ``thud`` component: the service that keeps GameServ on its IRC server."""

import re
from contextlib import suppress
from typing import Any

from twisted.application.internet import ClientService, backoffPolicy
from twisted.application.service import Service
from twisted.internet.defer import CancelledError, Deferred
from twisted.internet.defer import TimeoutError as DeferredTimeout
from twisted.internet.error import ConnectionClosed
from twisted.internet.interfaces import IProtocol, IStreamClientEndpoint
from twisted.internet.protocol import Factory
from twisted.logger import Logger
from twisted.python.failure import Failure
from zope.interface import implementer

from gamehub.edge.failures import describe
from gamehub.foundation.errors import SetupError
from gamehub.foundation.lock import Lock
from gamehub.foundation.timing import Timer
from gamehub.games.thud.protocol.gameserv.bot import GameServ
from gamehub.games.thud.protocol.gameserv.dispatcher import Dispatcher
from gamehub.games.thud.protocol.gameserv.endpoint import outside
from gamehub.games.thud.protocol.settings import LinkSettings, Settings
from gamehub.hub.service import Hub
from gamehub.irc import line as ircline

_log = Logger()
_BACK_OFF = backoffPolicy(initialDelay=0.25, maxDelay=30, factor=2)
_FAREWELL_TIME = 4.0
# Some networks take many seconds to welcome a client, and would do so for a standby too.
_JOINING_TIME = 30.0
_RIVAL_INTERVAL = 0.5
_SERVER = re.compile(r"(tcp|tls|ssl):(?:host=)?([^:=]+):(?:port=)?(\d+)")


@implementer(IStreamClientEndpoint)
class GameServService(Service):
    """It is its own ClientService's endpoint, so that it learns why an attempt failed."""

    def __init__(self, hub: Hub, settings: Settings) -> None:
        self.link: GameServ | None = None
        self._hub = hub
        self._settings = settings
        self._link_settings: LinkSettings = settings
        self._dispatcher = Dispatcher(hub, settings.matches_per_player)
        self._trouble: str | None = None
        self._failures = 0
        self._switching = Lock()
        self._role = f"thud {settings.network or settings.server} {ircline.lower(settings.channel)}"
        self._elected_at = 0.0
        self._rival_check = Timer(hub.reactor)
        if settings.server:
            self._connect = outside(hub.reactor, settings.server, settings.ca_file).connect
        elif hub.ircd is not None:
            self._connect = hub.ircd.connect
            self._link_settings = LinkSettings(
                settings.nick, settings.channel, send_rate=0, link_timeout=0
            )
        else:
            raise SetupError("thud.server is needed, as there is no embedded IRC server")
        factory: Any = Factory.forProtocol(self._make_link)
        factory.noisy = False
        self._client = ClientService(self, factory, self._delay, hub.reactor)
        hub.health["gameserv"] = self._health

    def __repr__(self) -> str:
        return self._settings.server or "the embedded IRC server"

    def address_for_clients(self) -> dict[str, object] | None:
        settings = self._settings
        if not settings.server and self._hub.ircd:
            address = self._hub.ircd.address_for_clients()
        elif found := _SERVER.match(settings.server):
            address = {"host": found[2], "port": int(found[3]), "tls": found[1] != "tcp"}
        else:
            return None
        return address | {"channel": settings.channel, "nick": settings.nick} if address else None

    def startService(self) -> None:
        super().startService()
        settings = self._settings
        if not settings.server:
            self._client.startService()
            return
        self._hub.store.campaign(self._role, self._elected, self._is_fit)
        if not self._client.running:
            _log.info("GameServ stands by until no other hub serves {at}", at=settings.channel)

    def stopService(self) -> Deferred[None]:
        super().stopService()
        self._rival_check.cancel()
        return self._switch(False)

    def connect(self, protocolFactory: Any) -> Deferred[IProtocol]:
        def failed(failure: Failure) -> Failure:
            if self._client.running:
                self._report(_cause(failure))
            return failure

        connecting: Deferred[IProtocol] = self._connect(protocolFactory)
        return connecting.addErrback(failed)

    def link_joined(self) -> None:
        self._failures, self._trouble = 0, None
        _log.info("GameServ joined {at} on {server}", at=self._settings.channel, server=repr(self))

    def link_lost(self, link: GameServ, reason: Failure) -> None:
        self.link = None
        if self._client.running:
            self._report(link.trouble or _cause(reason))

    def rival_seen(self) -> None:
        """Give way at once to a standby that has taken over while this hub was cut off.

        A hub that is merely unsure of its role serves on, as the database may be restarting.
        """
        link, store = self.link, self._hub.store
        if not (self.running and self._settings.server and link and link.has_rival):
            return
        if store.holds(self._role):
            self._rival_check.set(_RIVAL_INTERVAL, self.rival_seen)
            return
        _log.warn("another hub serves {at}; GameServ stands by", at=self._settings.channel)
        store.campaign(self._role, self._elected, self._is_fit)
        self._switch(False)

    def _is_fit(self) -> bool:
        """Tell whether to keep the role. A hub that has lost its IRC server lets a standby try."""
        link = self.link
        if not self._client.running or (link is not None and link.on_channel):
            return True
        return not self._trouble and self._hub.reactor.seconds() < self._elected_at + _JOINING_TIME

    def _make_link(self) -> GameServ:
        self.link = GameServ(self._hub, self._link_settings, self._dispatcher, self)
        return self.link

    def _elected(self, serving: bool) -> None:
        if self.running:
            self._switch(serving)

    def _switch(self, serving: bool) -> Deferred[None]:
        return Deferred.fromCoroutine(self._follow(serving))

    async def _follow(self, serving: bool) -> None:
        async with self._switching:
            if serving and not self._client.running:
                self._failures, self._trouble = 0, None
                self._elected_at = self._hub.reactor.seconds()
                self._client.startService()
            elif self._client.running and not serving:
                # Once the role has gone, its next holder is waiting for the nick.
                if (link := self.link) is not None and not self.running:
                    farewell = Deferred.fromCoroutine(link.sign_off())
                    with suppress(DeferredTimeout, CancelledError):
                        await farewell.addTimeout(_FAREWELL_TIME, self._hub.reactor)
                if (link := self.link) is not None and link.connected:
                    link.quit("GameServ is going; matches are on hold")
                await self._client.stopService()

    def _delay(self, attempt: int) -> float:
        # ClientService counts from the last connection, even one that the server then refused.
        self._failures += 1
        return _BACK_OFF(self._failures)

    def _report(self, trouble: str) -> None:
        if trouble != self._trouble:
            _log.warn("GameServ has no link to {server}: {why}", server=repr(self), why=trouble)
        self._trouble = trouble

    def _health(self) -> str | None:
        """Say what is wrong with the link, if anything. A hub that stands by needs none."""
        link = self.link
        if not self._client.running or (link is not None and link.on_channel):
            return None
        why = (link and link.trouble) or self._trouble or "it is connecting"
        return f"GameServ is not on {self._settings.channel}: {why}"


def _cause(failure: Failure) -> str:
    assert failure.value is not None
    return "the connection closed" if failure.check(ConnectionClosed) else describe(failure.value)


def make_service(hub: Hub, settings: Settings) -> GameServService:
    return GameServService(hub, settings)
