"""Connect Four's protocol, for a hosted client. It has nobody to chat with or to challenge."""

from gamehub.bots.standin import StandIn, Transition
from gamehub.foundation.errors import Refused
from gamehub.games.connect4.protocol import messages as m
from gamehub.games.connect4.protocol.server import error_for
from gamehub.interfaces import Outcome


class ConnectFourStandIn(StandIn):
    port = 4445

    def handle(self, frame: bytes) -> None:
        match None if frame.isspace() else m.parse_command(frame):
            case m.Move(x, y):
                self.play((x, y))
            case m.Connect(name):
                self.log_in(name)
                self._say(m.Confirm("012"))
            case m.Ready():
                self.ready = True
            case m.AskPlayers(choice):
                self._say(m.Players(choice, tuple(self.names)))
            case m.AskLeaderboard() | m.AskScores():
                self._say(m.Leaderboard(()))

    def refuse(self, refusal: Refused) -> None:
        self._say(error_for(refusal))

    def begin(self) -> None:
        self._say(m.GameStart(*self.names))

    def tell(self, transition: Transition) -> None:
        seat, move, _, after = transition
        if move is not None:
            following = None if after.outcome else self.names[after.turn]
            self._say(m.Played(self.names[seat], move[0], move[1], following))
        elif seat != self.seat:
            self._say(m.Error(m.Code.OPPONENT_LEFT))

    def end(self, outcome: Outcome) -> None:
        self._say(m.GameEnd(None if outcome.winner is None else self.names[outcome.winner]))

    def _say(self, reply: m.Reply) -> None:
        self.outbox.append(m.encode(reply))
