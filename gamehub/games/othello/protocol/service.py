"""The ``[othello]`` section and its listener."""

from gamehub.config import Endpoints, Seconds, Section
from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.listener import Listener
from gamehub.games.othello.protocol.challenge import Challenges
from gamehub.games.othello.protocol.chat import Chatting
from gamehub.games.othello.protocol.encryption import Encryption
from gamehub.games.othello.protocol.queues import NamedQueues
from gamehub.games.othello.protocol.rank import Ranks
from gamehub.games.othello.protocol.server import OthelloServer
from gamehub.hub.service import Hub


class Settings(Section, frozen=True):
    listen: Endpoints = "tcp:4444:interface=127.0.0.1"
    # Some clients hang if HELLO or LOGIN is answered before they have begun to wait for it.
    reply_delay: Seconds = 0.1


class OthelloFactory(ConnectionFactory):
    protocol = OthelloServer
    extensions = (Chatting, Ranks, Challenges, NamedQueues, Encryption)


def make_service(hub: Hub, settings: Settings) -> Listener:
    return Listener(hub, settings.listen, OthelloFactory(hub, settings))
