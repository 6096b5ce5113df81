"""Othello's base protocol, for a hosted client."""

from gamehub.bots.standin import StandIn, Transition
from gamehub.foundation.errors import Refused
from gamehub.games.othello.protocol import messages as m
from gamehub.interfaces import Outcome

# Some clients hang on an instant answer to HELLO or LOGIN.
_REPLY_DELAY = 0.1


class OthelloStandIn(StandIn):
    port = 4444

    def handle(self, frame: bytes) -> None:
        match m.parse_command(frame):
            case m.Move(square):
                self.play(square)
            case m.Hello():
                self.outbox += _REPLY_DELAY, m.encode(m.Hello("gamehub"))
            case m.Login(name):
                self.log_in(name)
                self.outbox += _REPLY_DELAY, m.encode(m.LoggedIn())
            case m.AskList():
                self._say(m.Players(tuple(self.names)))
            case m.Queue() | m.NamedQueue():
                self.ready = True

    def refuse(self, refusal: Refused) -> None:
        self._say(m.Error(str(refusal)))

    def begin(self) -> None:
        self._say(m.NewGame(*self.names))

    def tell(self, transition: Transition) -> None:
        if transition.move is not None:
            self._say(m.Move(transition.move))

    def end(self, outcome: Outcome) -> None:
        if outcome.winner is None:
            self._say(m.GameOver(m.Ending.DRAW))
        else:
            ending = m.Ending.VICTORY if self.state.outcome else m.Ending.DISCONNECT
            self._say(m.GameOver(ending, self.names[outcome.winner]))

    def _say(self, reply: m.Reply) -> None:
        self.outbox.append(m.encode(reply))
