"""The Blokus protocol, for a hosted client. It may join the one listed game, or make any."""

from gamehub.bots.standin import StandIn, Transition
from gamehub.edge.framing import Framer
from gamehub.foundation.errors import Reason, Refused
from gamehub.games.blokus.protocol import lines
from gamehub.games.blokus.protocol import messages as m
from gamehub.games.blokus.protocol.lists import HIDDEN
from gamehub.games.blokus.protocol.octets import CountedLines
from gamehub.games.blokus.protocol.server import failure_for
from gamehub.interfaces import Outcome


class BlokusStandIn(StandIn):
    port = 4446

    def make_framer(self) -> Framer:
        return CountedLines()

    def opened(self) -> None:
        self._say(m.SERVER_MAGIC)

    def handle(self, frame: bytes) -> None:
        match command := m.parse_client(frame):
            case m.Play():
                self.play(lines.move_of(command))
            case m.Ping(data):
                self._say(m.Pong(data))
            case m.Register(name):
                self._welcome(name)
            case m.NewGame():
                self.ready = True
            case m.JoinOpen() | m.JoinClosed():
                self.ready = True
                self._say(m.JoinStat(m.JoinStatus.DONE))
            case m.Chat():
                self._say(m.ChatStat(m.ChatStatus.SENT))

    def _welcome(self, own_name: bytes) -> None:
        ids, state = self._ids, self.state
        self._say(m.YouAre(own := ids[self.seat]))
        for each, name in zip(ids, self.names, strict=True):
            shown = own_name if each == own else name.encode()[: m.LONGEST_NAME]
            self._say(m.PlayerListed(each, HIDDEN, b"", shown))
        others = tuple(each for each in ids if each != own)
        shape = len(ids), len(others), state.size, state.side
        self._say(m.GameListed(b"1", False, *shape, b"gamehub", others))

    def refuse(self, refusal: Refused) -> None:
        if refusal.reason is not Reason.MALFORMED:
            self._say(failure_for(refusal))

    def begin(self) -> None:
        self.outbox.append(lines.begin(self.state, self.seat, self._ids))

    def tell(self, transition: Transition) -> None:
        _, move, before, after = transition
        turn = lines.turn(after, self.seat)
        if move is not None:
            self.outbox.append(lines.placement(before.colour, move) + turn)
        elif turn != lines.turn(before, self.seat):
            self.outbox.append(turn)

    def end(self, outcome: Outcome) -> None:
        self._say(m.Done(self.state.scores if len(self.names) > 1 else ()))

    @property
    def _ids(self) -> tuple[bytes, ...]:
        return tuple(b"%d" % (seat + 1) for seat in range(len(self.names)))

    def _say(self, message: m.Message) -> None:
        self.outbox.append(m.encode(message))
