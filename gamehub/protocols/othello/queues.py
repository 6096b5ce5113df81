"""The NAMEDQUEUES extension: being paired only with those who name the same queue."""

from gamehub.edge.extensions import Extension
from gamehub.hub.players import Player
from gamehub.protocols.othello.messages import NamedQueue
from gamehub.protocols.othello.server import OthelloServer


class NamedQueues(Extension[OthelloServer]):
    name = "NAMEDQUEUES"
    commands = (NamedQueue,)

    async def handle(self, player: Player, command: NamedQueue) -> None:
        await self.connection.toggle_queue(command.name)
