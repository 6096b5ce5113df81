"""The client's side of Connect Four's protocol, with extension 0: challenges."""

from gamehub.edge.framing import Framer, Lines, ProtocolError
from gamehub.edge.streamclient import StreamClient
from gamehub.foundation.names import HUB, printable
from gamehub.games.bitboards import Cell
from gamehub.games.connect4.protocol.messages import (
    Accept,
    Challenge,
    Chat,
    Code,
    Command,
    Confirm,
    Connect,
    Deny,
    Disconnect,
    Error,
    GameEnd,
    GameStart,
    Move,
    Played,
    Ready,
    Reply,
    encode,
    parse_reply,
)
from gamehub.games.connect4.rules import GAME, State

_CHALLENGES, _CHAT = "0", "1"
_LONGEST_LINE = 65536


class ConnectFourClient(StreamClient[Command]):
    game = GAME
    port = 4445
    has_challenges = True
    _confirmed = False

    def fault_in_name(self, name: str) -> str | None:
        return None if printable(name).split() == [name] else "a name is one word"

    def make_framer(self) -> Framer:
        return Lines(_LONGEST_LINE, cut=True)

    def encode(self, message: Command) -> bytes:
        return encode(message)

    def greet(self) -> None:
        self.say(Connect(self.name, _CHALLENGES + _CHAT * self.plan.timed))

    def take_leave(self) -> None:
        self.say(Disconnect())

    def seek(self) -> None:
        self.say(Ready() if self.plan.against is None else Challenge(self.plan.against))

    def send_move(self, move: Cell) -> None:
        self.say(Move(*move))

    def receive(self, frame: bytes) -> None:
        try:
            reply = parse_reply(frame)
        except ProtocolError:
            if self._confirmed or frame.isspace():
                return
            raise
        if not self._confirmed:
            self._shake_hands(reply)
        elif isinstance(reply, Error):
            self._handle_error(reply.code)
        else:
            self._follow(reply)

    def _shake_hands(self, reply: Reply) -> None:
        match reply:
            case Confirm(extensions) if self.plan.against and _CHALLENGES not in extensions:
                self.fail("this server has no challenges, so no opponent can be named")
            case Confirm():
                self._confirmed = True
                self.announce()
                self.seek()
            case Error(Code.NAME_TAKEN):
                self.fail(f"the name {self.name} is taken")
            case Error(code) if not code.isdigit():
                raise ProtocolError("Its error has no code.")
            case Error(code):
                self.fail(f"the server will not let {self.name} in (error {code})")

    def _follow(self, reply: Reply) -> None:
        match = self.match
        match reply:
            case Played(_, x, y) if match:
                self.advance(match, match.state.turn, (x, y))
                self.prompt()
            case GameStart(first, second) if not match and self.name in (first, second):
                self.begin(State(), int(self.name != first), (first, second))
                self.prompt()
            case GameEnd(winner) if match:
                self.finish(None if winner is None else int(winner != match.names[0]))
            case Chat(_, sender, text) if sender == HUB:
                self.hear_clock(text)
            case Challenge(name):
                self.say(Accept(name) if not match and self.welcomes(name) else Deny(name))
            case Deny(name) if name == self.plan.against:
                self.turned_down()

    def _handle_error(self, code: str) -> None:
        match code:
            case Code.OPPONENT_LEFT if self.match:
                # Not every server follows this with GAME END.
                self.finish(self.match.seat)
            case Code.TIMEOUT:
                self.lose_on_time()
            case Code.UNREACHABLE | Code.INTERNAL if not self.match:
                self.turned_down()
            case _:
                self.resend_move(f"error {code}")
