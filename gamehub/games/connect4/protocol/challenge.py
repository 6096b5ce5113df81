"""Extension 0: a match against an opponent of one's choice."""

from gamehub.edge.challenges import ChallengeExtension
from gamehub.foundation.errors import Reason, Refused
from gamehub.games.connect4.protocol.messages import Accept, Challenge, Deny
from gamehub.games.connect4.protocol.server import ConnectFourServer
from gamehub.hub.players import Player


class Challenges(ChallengeExtension[ConnectFourServer]):
    name = "0"
    commands = (Challenge, Accept, Deny)

    async def handle(self, player: Player, command: Challenge | Accept | Deny) -> None:
        if isinstance(command, Challenge):
            await self.challenge(player, command.name, {Reason.OPPONENT_BUSY})
        elif not await self.answer(player, command.name, accept=isinstance(command, Accept)):
            raise Refused(Reason.NO_SUCH_TABLE, "There is no such challenge.")

    def challenged_by(self, name: str) -> None:
        self.connection.say(Challenge(name))

    def turned_down_by(self, name: str) -> None:
        self.connection.say(Deny(name))
