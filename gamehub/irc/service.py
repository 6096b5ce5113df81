"""The ``ircd`` component."""

from typing import Any

from twisted.internet.defer import Deferred, succeed
from twisted.internet.interfaces import IProtocol

from gamehub.config import Endpoints, Section
from gamehub.edge.listener import Listener
from gamehub.hub.service import Hub
from gamehub.irc.local import LocalSession
from gamehub.irc.pipe import ADDRESS
from gamehub.irc.server import IRCFactory


class Settings(Section, frozen=True):
    listen: Endpoints = "tcp:6667:interface=127.0.0.1"
    service_password: str = ""


class IRCServer(Listener):
    """Also the endpoint by which a service in this process joins, whatever ``listen`` is."""

    factory: IRCFactory

    def connect(self, protocolFactory: Any) -> Deferred[IProtocol]:
        client = protocolFactory.buildProtocol(ADDRESS)
        LocalSession(self.factory.hub.reactor, self.factory.network, client)
        return succeed(client)


def make_service(hub: Hub, settings: Settings) -> IRCServer:
    hub.ircd = server = IRCServer(hub, settings.listen, IRCFactory(hub, settings))
    return server
