"""What another package imports to give its game a wire protocol.

These names are public, with the members that ``docs/adding-a-game.rst`` lists.
"""

from gamehub.config import Endpoints, Section
from gamehub.edge.connection import ConnectionFactory
from gamehub.edge.framing import ProtocolError
from gamehub.edge.listener import Listener
from gamehub.edge.player import PlayerConnection
from gamehub.errors import Refused
from gamehub.hub.events import Ended, Event, Left, Moved, Started
from gamehub.hub.service import Hub

__all__ = [
    "ConnectionFactory",
    "Ended",
    "Endpoints",
    "Event",
    "Hub",
    "Left",
    "Listener",
    "Moved",
    "PlayerConnection",
    "ProtocolError",
    "Refused",
    "Section",
    "Started",
]
