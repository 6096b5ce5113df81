"""The ``[othello]`` section and its listener."""

from gamehub.config import Endpoints, Seconds, Section
from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.listener import Listener
from gamehub.hub.service import Hub
from gamehub.protocols.othello.challenge import Challenges
from gamehub.protocols.othello.chat import Chatting
from gamehub.protocols.othello.encryption import Encryption
from gamehub.protocols.othello.queues import NamedQueues
from gamehub.protocols.othello.rank import Ranks
from gamehub.protocols.othello.server import OthelloServer


class Settings(Section, frozen=True):
    listen: Endpoints = "tcp:4444:interface=127.0.0.1"
    # Some clients hang if HELLO or LOGIN is answered before they have begun to wait for it.
    reply_delay: Seconds = 0.1


class OthelloFactory(ConnectionFactory):
    protocol = OthelloServer
    extensions = (Chatting, Ranks, Challenges, NamedQueues, Encryption)


def make_service(hub: Hub, settings: Settings) -> Listener:
    return Listener(hub, settings.listen, OthelloFactory(hub, settings))
