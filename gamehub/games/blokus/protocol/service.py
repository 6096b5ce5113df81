"""The ``[blokus]`` section and its listener."""

from gamehub.config import Endpoints, Section
from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.listener import Listener
from gamehub.games.blokus.protocol.lists import Lists
from gamehub.games.blokus.protocol.server import BlokusServer
from gamehub.hub.service import Hub


class Settings(Section, frozen=True):
    listen: Endpoints = "tcp:4446:interface=127.0.0.1"
    show_addresses: bool = False


class BlokusFactory(ConnectionFactory):
    protocol = BlokusServer

    def __init__(self, hub: Hub, settings: Settings) -> None:
        super().__init__(hub, settings)
        self.lists = Lists(hub.lobbies[BlokusServer.game])


def make_service(hub: Hub, settings: Settings) -> Listener:
    return Listener(hub, settings.listen, BlokusFactory(hub, settings))
