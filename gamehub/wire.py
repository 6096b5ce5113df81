"""What another package imports to give its game a wire protocol, and a client for it.

These names are public, with the members that ``docs/adding-a-game.rst`` lists.
"""

from gamehub.config import Endpoints, Section
from gamehub.edge.client import Match
from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.framing import Lines, ProtocolError
from gamehub.edge.listener import Listener
from gamehub.edge.player import PlayerConnection
from gamehub.edge.streamclient import StreamClient
from gamehub.foundation.errors import Refused
from gamehub.hub.events import Ended, Event, Left, Moved, Started
from gamehub.hub.service import Hub

__all__ = [
    "ConnectionFactory",
    "Ended",
    "Endpoints",
    "Event",
    "Hub",
    "Left",
    "Lines",
    "Listener",
    "Match",
    "Moved",
    "PlayerConnection",
    "ProtocolError",
    "Refused",
    "Section",
    "Started",
    "StreamClient",
]
