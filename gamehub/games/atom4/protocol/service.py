"""The ``[atom4]`` section and its listener."""

from gamehub.config import Count, Endpoints, Section
from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.listener import Listener
from gamehub.games.atom4.protocol.seating import Seating
from gamehub.games.atom4.protocol.server import Atom4Server
from gamehub.hub.service import Hub


class Settings(Section, frozen=True):
    listen: Endpoints = "tcp:4704:interface=127.0.0.1"
    tables: Count | None = None


class Atom4Factory(ConnectionFactory):
    protocol = Atom4Server

    def __init__(self, hub: Hub, settings: Settings) -> None:
        super().__init__(hub, settings)
        self.seating = Seating(hub, Atom4Server.game, settings.tables)


def make_service(hub: Hub, settings: Settings) -> Listener:
    return Listener(hub, settings.listen, Atom4Factory(hub, settings))
