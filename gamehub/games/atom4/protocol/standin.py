"""The ATOM-4 protocol, for a hosted client."""

from gamehub.bots.standin import StandIn, Transition
from gamehub.edge.framing import Framer
from gamehub.foundation.errors import Reason, Refused
from gamehub.games.atom4.protocol import messages as m
from gamehub.games.atom4.protocol import tableview, words
from gamehub.games.atom4.protocol.server import MINOR
from gamehub.games.atom4.rules import SIDE
from gamehub.interfaces import Outcome


class Atom4StandIn(StandIn):
    port = 4704

    def make_framer(self) -> Framer:
        return words.make_framer()

    def opened(self) -> None:
        self._say(m.ServerHello())

    def handle(self, frame: bytes) -> None:
        match m.parse_client(frame):
            case m.Move(x, y):
                self.play((x, y))
            case m.ClientHello():
                self._say(m.Welcome("Welcome to gamehub."))
                self._say(self._name(self.seat))
                self.outbox += self._board(), tableview.OFFER
            case m.Play():
                self.ready = True
                self._say(m.PlayerNumber(self.seat + 1))
            case m.SetName(nick):
                self.log_in(nick)
                self._say(self._name(self.seat))
            case m.RequestBoard():
                self.outbox.append(tableview.rows(self.state))
            case m.Who():
                self._say(self._name(0), self._name(1))
            case m.Resign() if self.take:
                self.take(None)

    def refuse(self, refusal: Refused) -> None:
        self._say(m.Grr(MINOR.get(refusal.reason, m.Code.NOT_UNDERSTOOD), str(refusal)))
        if refusal.reason is Reason.ILLEGAL_MOVE:
            self._tell_turn()

    def begin(self) -> None:
        self._say(m.Connected(str(2 - self.seat)), self._name(0), self._name(1))
        self.outbox.append(self._board())
        self._tell_turn()

    def tell(self, transition: Transition) -> None:
        if transition.move is not None:
            self.outbox.append(tableview.changes(transition.after, transition.move))
            self._tell_turn()

    def end(self, outcome: Outcome) -> None:
        self._say(m.Draw() if outcome.winner is None else m.Win(outcome.winner + 1))

    def _name(self, seat: int) -> m.Name:
        return m.Name(str(seat + 1), seat + 1 if self.ready else m.WATCHER, self.names[seat])

    def _board(self) -> bytes:
        return m.encode(m.BoardSize(SIDE, SIDE)) + tableview.rows(self.state)

    def _tell_turn(self) -> None:
        if self.state.outcome is None:
            self._say(m.Turn(self.state.turn + 1, self.state.piece))

    def _say(self, *messages: m.Message) -> None:
        self.outbox += map(m.encode, messages)
