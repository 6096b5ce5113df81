"""The RANK extension: the leaderboard."""

from gamehub.edge.extensions import Extension
from gamehub.hub.players import Player
from gamehub.protocols.othello.messages import AskRank, Ranking
from gamehub.protocols.othello.server import OthelloServer
from gamehub.store import ratings


class Ranks(Extension[OthelloServer]):
    name = "RANK"
    commands = (AskRank,)

    async def handle(self, player: Player, command: AskRank) -> None:
        hub, game = self.connection.hub, self.connection.game
        board = await hub.store.read(ratings.leaderboard, game, hub.limits.leaderboard_length)
        self.connection.say(Ranking(tuple((each.player.name, each.rating) for each in board)))
