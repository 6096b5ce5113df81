"""The client's side of Connect Four's protocol, with extension 0: challenges."""

from gamehub.edge.framing import ProtocolError
from gamehub.edge.streamclient import StreamClient
from gamehub.foundation.names import HUB
from gamehub.games.bitboards import Cell
from gamehub.games.connect4.protocol import messages as m
from gamehub.games.connect4.rules import GAME, State

_CHALLENGES, _CHAT = "0", "1"


class ConnectFourClient(StreamClient[m.Command]):
    game = GAME
    port = 4445
    has_challenges = True
    _confirmed = False

    def encode(self, message: m.Command) -> bytes:
        return m.encode(message)

    def greet(self) -> None:
        self.say(m.Connect(self.name, _CHALLENGES + _CHAT * self.plan.timed))

    def take_leave(self) -> None:
        self.say(m.Disconnect())

    def seek(self) -> None:
        self.say(m.Ready() if self.plan.against is None else m.Challenge(self.plan.against))

    def send_move(self, move: Cell) -> None:
        self.say(m.Move(*move))

    def receive(self, frame: bytes) -> None:
        try:
            reply = m.parse_reply(frame)
        except ProtocolError:
            if self._confirmed or frame.isspace():
                return
            raise
        if not self._confirmed:
            self._shake_hands(reply)
        elif isinstance(reply, m.Error):
            self._handle_error(reply.code)
        else:
            self._follow(reply)

    def _shake_hands(self, reply: m.Reply) -> None:
        match reply:
            case m.Confirm(extensions) if self.plan.against and _CHALLENGES not in extensions:
                self.fail("this server has no challenges, so no opponent can be named")
            case m.Confirm():
                self._confirmed = True
                self.announce()
                self.seek()
            case m.Error(m.Code.NAME_TAKEN):
                self.fail(f"the name {self.name} is taken")
            case m.Error(code) if not code.isdigit():
                raise ProtocolError("Its error has no code.")
            case m.Error(code):
                self.fail(f"the server will not let {self.name} in (error {code})")

    def _follow(self, reply: m.Reply) -> None:
        match = self.match
        match reply:
            case m.Played(_, x, y) if match:
                self.advance(match, match.state.turn, (x, y))
                self.prompt()
            case m.GameStart(first, second) if not match and self.name in (first, second):
                self.begin(State(), int(self.name != first), (first, second))
                self.prompt()
            case m.GameEnd(winner) if match:
                self.finish(None if winner is None else int(winner != match.names[0]))
            case m.Chat(_, sender, text) if sender == HUB:
                self.hear_clock(text)
            case m.Challenge(name):
                self.say(m.Accept(name) if not match and self.welcomes(name) else m.Deny(name))
            case m.Deny(name) if name == self.plan.against:
                self.turned_down()

    def _handle_error(self, code: str) -> None:
        match code:
            case m.Code.OPPONENT_LEFT if self.match:
                # Not every server follows this with GAME END.
                self.finish(self.match.seat)
            case m.Code.TIMEOUT:
                self.lose_on_time()
            case m.Code.UNREACHABLE | m.Code.INTERNAL if not self.match:
                self.turned_down()
            case _:
                self.resend_move(f"error {code}")
