"""The client's side of the protocol, for ``gamehub play tictactoe``."""

from gamehub import wire
from tictactoe import GAME
from tictactoe.rules import State


class TicTacToeClient(wire.StreamClient[str]):
    game = GAME
    port = 4447

    def fault_in_name(self, name: str) -> str | None:
        return None if name.split() == [name] else "a name is one word"

    def make_framer(self) -> wire.Lines:
        return wire.Lines(1024)

    def encode(self, message: str) -> bytes:
        return f"{message}\n".encode()

    def greet(self) -> None:
        self.announce()
        self.seek()

    def seek(self) -> None:
        self.say(f"PLAY {self.name}")

    def send_move(self, move: int) -> None:
        self.say(f"MARK {move}")

    def receive(self, frame: bytes) -> None:
        verb, _, rest = frame.decode(errors="replace").partition(" ")
        match verb, self.match:
            case "START", None:
                # The other's name may hold spaces, if it came by another protocol.
                if rest.startswith(f"{self.name} "):
                    self.begin(State(), 0, [self.name, rest.partition(" ")[2]])
                else:
                    self.begin(State(), 1, [rest.rpartition(" ")[0], self.name])
                self.prompt()
            case "MARKED", match if match:
                self.advance(match, match.state.turn, int(rest))
                self.prompt()
            case "WON", match if match:
                self.finish(match.seat if rest == self.name else 1 - match.seat)
            case "DRAW", _:
                self.finish(None)
            case "ABORTED", _:
                self.abort()
            case "ERROR", _:
                self.fail(f"the server said: {rest}")
