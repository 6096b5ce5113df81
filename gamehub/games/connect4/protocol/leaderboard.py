"""Extension 2: the leaderboard."""

from gamehub.edge.extensions import Extension
from gamehub.games.connect4.protocol.messages import AskLeaderboard, AskScores, Leaderboard, Scores
from gamehub.games.connect4.protocol.server import ConnectFourServer
from gamehub.hub.players import Player
from gamehub.store import ratings


class Leaderboards(Extension[ConnectFourServer]):
    name = "2"
    commands = (AskLeaderboard, AskScores)

    async def handle(self, player: Player, command: AskLeaderboard | AskScores) -> None:
        hub, game = self.connection.hub, self.connection.game
        if isinstance(command, AskScores):
            name = self.connection.name_from_client(command.name)
            board = await hub.browsing.read(self.connection.address, ratings.standings, name, game)
        else:
            board = await hub.browsing.read(
                self.connection.address, ratings.leaderboard, game, hub.limits.leaderboard_length
            )
        name_of = self.connection.name_for_client
        entries = (Scores(name_of(s.player), s.rating, s.wins, s.draws, s.losses) for s in board)
        self.connection.say(Leaderboard(tuple(entries)))
