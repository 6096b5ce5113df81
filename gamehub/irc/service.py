"""The ``ircd`` component."""

from typing import Any

from twisted.internet.defer import Deferred, succeed
from twisted.internet.interfaces import IProtocol, IStreamClientEndpoint
from zope.interface import implementer

from gamehub.config import Endpoints, Section
from gamehub.edge.listener import Listener
from gamehub.hub.service import Hub
from gamehub.irc.local import LocalSession
from gamehub.irc.pipe import ADDRESS
from gamehub.irc.server import IRCFactory


class Settings(Section, frozen=True):
    listen: Endpoints = "tcp:6667:interface=127.0.0.1"
    service_password: str = ""


@implementer(IStreamClientEndpoint)
class IRCServer(Listener):
    """Also the endpoint by which a service in this process joins, whatever ``listen`` is."""

    def connect(self, protocolFactory: Any) -> Deferred[IProtocol]:
        client = protocolFactory.buildProtocol(ADDRESS)
        LocalSession(self.factory.hub.reactor, self.factory.network, client)
        return succeed(client)


def make_service(hub: Hub, settings: Settings) -> IRCServer:
    return IRCServer(hub, settings.listen, IRCFactory(hub, settings))
