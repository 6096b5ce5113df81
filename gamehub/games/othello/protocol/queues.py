"""The NAMEDQUEUES extension: being paired only with those who name the same queue."""

from gamehub.edge.extensions import Extension
from gamehub.foundation.names import scrub
from gamehub.games.othello.protocol.messages import NamedQueue
from gamehub.games.othello.protocol.server import OthelloServer
from gamehub.hub.players import Player


class NamedQueues(Extension[OthelloServer]):
    name = "NAMEDQUEUES"
    commands = (NamedQueue,)

    async def handle(self, player: Player, command: NamedQueue) -> None:
        await self.connection.toggle_queue(scrub(command.name))
