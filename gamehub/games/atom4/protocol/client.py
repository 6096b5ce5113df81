"""The client's side of ATOM-4's protocol. The server's board is the truth: no move is replayed."""

from gamehub.edge.client import OUT_OF_TIME, Ending
from gamehub.edge.framing import Framer, ProtocolError
from gamehub.edge.streamclient import StreamClient
from gamehub.foundation.names import HUB
from gamehub.games.atom4.protocol import messages as m
from gamehub.games.atom4.protocol.words import make_framer
from gamehub.games.atom4.rules import GAME, SIDE, WHEEL, State
from gamehub.games.bitboards import EMPTY, Cell

_NAME_TIME = 1
"""Seconds to wait for a nick to be refused. A server need not confirm one that it takes."""

_REMATCH_TIME = 30
"""Seconds to wait for the last opponent's NEXT before looking for another."""


class Atom4Client(StreamClient[m.Message]):
    game = GAME
    port = 4704

    _welcomed = _named = _offered = _opponent_left = False
    _player = m.WATCHER

    def connectionMade(self) -> None:
        super().connectionMade()
        self._size: Cell | None = None
        self._cells: dict[Cell, str] = {}
        self._nicks: dict[str, tuple[int, str]] = {}

    def make_framer(self) -> Framer:
        return make_framer()

    def encode(self, message: m.Message) -> bytes:
        return m.encode(message)

    def take_leave(self) -> None:
        if self._welcomed:
            self.say(m.Quit())

    def seek(self) -> None:
        self.say(m.Next())
        self.timer.set(_REMATCH_TIME, self._change_tables)
        self._sit_down()

    def send_move(self, move: Cell) -> None:
        self.say(m.Move(*move))

    def receive(self, frame: bytes) -> None:
        try:
            message = m.parse_server(frame)
        except ProtocolError:
            if self._welcomed:
                return
            raise
        match message:
            case m.Err(_, text) if text.startswith(OUT_OF_TIME):
                self.lose_on_time()
            case m.Err(code, text):
                self.fail(f"the server said: {text or 'goodbye'} (error {code})")
            case m.ServerHello() if not self._welcomed and not message.compatible:
                self.fail("the server has a version of ATOM-4 that this client does not know")
            case m.ServerHello() if not self._welcomed:
                self.say(m.ClientHello())
            case m.Welcome() if not self._welcomed:
                self._welcomed = True
                self.say(m.SetName(self.name))
                self.timer.set(_NAME_TIME, self._trust_name)
            case m.BoardSize() | m.BoardRow() | m.BoardCell():
                self._draw(message)
            case m.Turn() | m.Win() | m.Draw() | m.Abort() if self._player != m.WATCHER:
                self._follow(message)
            case m.Message() if self._welcomed:
                self._follow_lobby(message)

    def _follow_lobby(self, message: m.Message) -> None:
        match message:
            case m.PlayOrWatch():
                self._offered = True
                self._sit_down()
            case m.PlayerNumber(player):
                self._take_seat(player)
            case m.Name(id, player, nick):
                # The last to be given a number has it, so keep the order of arrival.
                self._nicks.pop(id, None)
                self._nicks[id] = player, nick
                # Before POW? it may be a namesake in the list that a newcomer is sent.
                if nick == self.name and self._offered:
                    self._trust_name()
            case m.Gone(id, player):
                self._nicks.pop(id, None)
                self._opponent_left |= player not in (m.WATCHER, self._player)
            case m.Info(text=text):
                self.hear_clock(text)
            case m.Chat(nick=nick, text=text) if nick == HUB:
                self.hear_clock(text)
            case m.Grr(m.Code.BAD_NICK, text):
                self.fail(f"the name {self.name} is taken or not allowed{text and ': '}{text}")
            case m.Grr(m.Code.BAD_MOVE, text):
                self.count_refusal(text)

    def _trust_name(self) -> None:
        if not self._named:
            self._named = True
            self.announce()
            self._sit_down()

    def _sit_down(self) -> None:
        if self._named and self._offered and self.match is None:
            self._offered = False
            self.timer.cancel()
            self.say(m.Play())

    def _change_tables(self) -> None:
        self.say(m.Watch())
        self.say(m.Play())

    def _take_seat(self, player: int) -> None:
        self._player = player
        if player == m.WATCHER:
            self.abort()
        elif self.match is None:
            # A server may seat a client that has not asked.
            self._offered = False
            self._trust_name()
            self.timer.cancel()

    def _draw(self, message: m.Message) -> None:
        match message:
            case m.BoardSize(width, height):
                self._size, self._cells = (width, height), {}
            case m.BoardRow(y, cells):
                for x, cell in enumerate(cells):
                    self._put(x, y, cell)
            case m.BoardCell(x, y, cell):
                self._put(x, y, cell)

    def _put(self, x: int, y: int, cell: str) -> None:
        if 0 <= x < SIDE and 0 <= y < SIDE:
            self._cells[x, y] = cell

    def _placed(self, before: State) -> Cell | None:
        """Return the cell that has been filled since ``before``, however the server drew it."""
        filled = (cell for cell, content in self._cells.items() if content != EMPTY)
        return next((cell for cell in filled if before[cell] is None), None)

    def _follow(self, message: m.Message) -> None:
        if isinstance(message, m.Turn):
            self._catch_up(message.piece)
            if self.match and message.player == self._player:
                self.think(self.match.state)
            return
        match, self._player = self.match, m.WATCHER
        if match is None:
            return
        if self._placed(match.state):
            self._catch_up(WHEEL[(WHEEL.index(match.state.piece) + 1) % len(WHEEL)])
        if isinstance(message, m.Win):
            self.finish(message.player - 1)
        elif isinstance(message, m.Draw):
            self.finish(None)
        elif isinstance(message, m.Abort) and message.text.endswith(" took too long over a move."):
            self.finish(match.seat, ending=Ending.TIME)
        elif self._opponent_left:
            self.finish(match.seat, ending=Ending.FORFEIT)
        else:
            self.abort()

    def _catch_up(self, piece: str) -> None:
        """Bring the match up to the board that the server has drawn."""
        if self._size != (SIDE, SIDE) or piece not in WHEEL:
            raise ProtocolError(f"The board is {SIDE} by {SIDE}, and a piece is one of {WHEEL}.")
        rows = [[self._cells.get((x, y), EMPTY) for x in range(SIDE)] for y in range(SIDE)]
        state = State.from_rows(rows, piece)
        if self.match is None:
            self._opponent_left = False
            nicks = dict(self._nicks.values()) | {self._player: self.name}
            self.begin(state, self._player - 1, [nicks.get(n, f"player {n}") for n in (1, 2)])
        elif placed := self._placed(self.match.state):
            self.advance(self.match, self.match.state.turn, placed, state)
        else:
            self.match.state = state
