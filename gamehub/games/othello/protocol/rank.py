"""The RANK extension: the leaderboard."""

from gamehub.edge.extensions import Extension
from gamehub.games.othello.protocol.messages import AskRank, Ranking
from gamehub.games.othello.protocol.server import OthelloServer
from gamehub.hub.players import Player
from gamehub.store import ratings


class Ranks(Extension[OthelloServer]):
    name = "RANK"
    commands = (AskRank,)

    async def handle(self, player: Player, command: AskRank) -> None:
        hub, game = self.connection.hub, self.connection.game
        board = await hub.browsing.read(
            self.connection.address, ratings.leaderboard, game, hub.limits.leaderboard_length
        )
        name_of = self.connection.name_for_client
        self.connection.say(Ranking(tuple((name_of(each.player), each.rating) for each in board)))
