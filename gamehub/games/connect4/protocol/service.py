"""The ``[connect4]`` section and its listener."""

from gamehub.config import Endpoints, Section
from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.listener import Listener
from gamehub.games.connect4.protocol.challenge import Challenges
from gamehub.games.connect4.protocol.chat import Chatting
from gamehub.games.connect4.protocol.leaderboard import Leaderboards
from gamehub.games.connect4.protocol.server import ConnectFourServer
from gamehub.hub.players import Player
from gamehub.hub.service import Hub


class Settings(Section, frozen=True):
    listen: Endpoints = "tcp:4445:interface=127.0.0.1"


class ConnectFourFactory(ConnectionFactory):
    protocol = ConnectFourServer
    extensions = (Challenges, Chatting, Leaderboards)

    def __init__(self, hub: Hub, settings: Settings) -> None:
        super().__init__(hub, settings)
        self.declared: dict[Player, frozenset[str]] = {}
        """The extensions that each client listed, whether or not the server has them."""

    def extensions_of(self, player: Player) -> frozenset[str]:
        """Return those that a client declared, or that fit a player who came by another way."""
        if player in self.declared:
            return self.declared[player]
        return frozenset(each.name for each in self.extensions if each.abilities & player.abilities)

    def with_extensions(self, players: list[Player]) -> list[tuple[str, frozenset[str]]]:
        return [(player.name, self.extensions_of(player)) for player in players]


def make_service(hub: Hub, settings: Settings) -> Listener:
    return Listener(hub, settings.listen, ConnectFourFactory(hub, settings))
