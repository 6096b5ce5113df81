"""The client's side of Othello's protocol, with the CHALLENGE extension."""

from gamehub import __version__
from gamehub.edge.client import OUT_OF_TIME
from gamehub.edge.framing import ProtocolError
from gamehub.edge.streamclient import StreamClient
from gamehub.foundation.names import HUB, printable
from gamehub.games.othello.protocol import messages as m
from gamehub.games.othello.rules import GAME, State

_CHALLENGE = "CHALLENGE"


class OthelloClient(StreamClient[m.Command]):
    game = GAME
    port = 4444
    has_challenges = True
    _logged_in = False
    _move_crossed = False
    """Whether a move crossed the last match's end, so that the next error is about that."""

    def fault_in_name(self, name: str) -> str | None:
        if not name.strip() or "~" in name or printable(name) != name:
            return "a name is printable and has no tilde"
        return None

    def encode(self, message: m.Command) -> bytes:
        return m.encode(message)

    def greet(self) -> None:
        extensions = (_CHALLENGE, "CHAT") if self.plan.timed else (_CHALLENGE,)
        self.say(m.Hello(f"gamehub {__version__}", extensions))

    def seek(self) -> None:
        self.say(m.Queue() if self.plan.against is None else m.Challenge(self.plan.against))

    def send_move(self, move: int) -> None:
        self.say(m.Move(move))

    def receive(self, frame: bytes) -> None:
        try:
            reply = m.parse_reply(frame)
        except ProtocolError:
            # A bad line gets no ERROR: that is optional, and some servers would answer it in turn.
            if self._logged_in:
                return
            raise
        if self._logged_in:
            self._follow(reply)
        else:
            self._shake_hands(reply)

    def _shake_hands(self, reply: m.Reply) -> None:
        match reply:
            case m.Hello(_, extensions) if self.plan.against and _CHALLENGE not in extensions:
                self.fail("this server has no challenges, so no opponent can be named")
            case m.Hello():
                self.say(m.Login(self.name))
            case m.LoggedIn():
                self._logged_in = True
                self.announce()
                self.seek()
            case m.AlreadyLoggedIn():
                self.fail(f"the name {self.name} is taken")
            case m.Error():
                # The specification forbids showing an error's description to the user.
                self.fail(f"the server will not let {self.name} in")

    def _follow(self, reply: m.Reply) -> None:
        match = self.match
        match reply:
            case m.Move(square) if match and match.state.outcome is None:
                self.advance(match, match.state.turn, square)
                self.prompt()
            case m.NewGame(black, white) if not match and self.name in (black, white):
                self._move_crossed = False
                self.begin(State(), int(self.name != black), (black, white))
                self.prompt()
            case m.NewGame():
                self.say(m.Error("That is no match that I can play."))
            case m.GameOver(_, winner) if match:
                self._move_crossed = self.awaits_echo
                self.finish(None if winner is None else int(winner != match.names[0]))
            case m.Whisper(sender, text) | m.Chatted(sender, text) if sender == HUB:
                self.hear_clock(text)
            case m.Challenge(name):
                self.say(m.Accept(name) if not match and self.welcomes(name) else m.Reject(name))
            case m.Error(text) if match and text.startswith(OUT_OF_TIME):
                self.lose_on_time()
            case m.Error() if match:
                self.resend_move()
            case m.Error() if self._move_crossed:
                # To queue again would be to leave the queue.
                self._move_crossed = False
            case m.Error():
                self.turned_down()
            case m.Reject(name) if name == self.plan.against:
                self.turned_down()
