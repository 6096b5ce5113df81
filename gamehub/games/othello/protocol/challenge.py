"""The CHALLENGE extension: a match against an opponent of one's choice."""

from gamehub.edge.challenges import ChallengeExtension
from gamehub.foundation.errors import Reason, Refused
from gamehub.games.othello.protocol.messages import Accept, Challenge, Reject
from gamehub.games.othello.protocol.server import OthelloServer
from gamehub.hub.players import Player

_DENIALS = {Reason.UNREACHABLE, Reason.OPPONENT_BUSY, Reason.ALREADY_INVITED}


class Challenges(ChallengeExtension[OthelloServer]):
    name = "CHALLENGE"
    commands = (Challenge, Accept, Reject)

    async def handle(self, player: Player, command: Challenge | Accept | Reject) -> None:
        match command:
            case Challenge() if self.connection.queued_at:
                raise Refused(Reason.BUSY, "Leave the queue before you challenge somebody.")
            case Challenge(name):
                await self.challenge(player, name, _DENIALS)
            case Accept(name):
                await self.answer(player, name, accept=True)
            case Reject(name):
                await self.answer(player, name, accept=False)

    def challenged_by(self, name: str) -> None:
        self.connection.say(Challenge(name))

    def turned_down_by(self, name: str) -> None:
        self.connection.say(Reject(name))
