"""The client's side of Blokus's protocol, for tables of two."""

from collections.abc import Iterable
from dataclasses import replace

from gamehub.edge.client import Match
from gamehub.edge.framing import Framer, ProtocolError, decode_text
from gamehub.edge.streamclient import StreamClient
from gamehub.foundation.names import HUB
from gamehub.games.blokus import polyominoes
from gamehub.games.blokus.polyominoes import TRANSFORMS, Shape
from gamehub.games.blokus.protocol import messages as m
from gamehub.games.blokus.protocol.octets import CountedLines, to_octets
from gamehub.games.blokus.rules import COLOURS, GAME, SIDES, Move, State
from gamehub.interfaces import Outcome

_SEATS = 2
_CLASSIC_SIZE = 5
_LARGEST_SIDE = 1024
_OUT_OF_TIME = f"[{HUB}] You have run out of time.".encode()


class _Pieces:
    """A server names and turns its pieces as it likes. This matches them with the rules' own."""

    def __init__(self) -> None:
        self._shapes: dict[bytes, Shape] = {}
        self._ids: dict[int, bytes] = {}

    def add(self, piece: m.Piece) -> None:
        try:
            shape = polyominoes.from_bitmap(piece.bitmap)
            number, _ = polyominoes.identify(shape)
        except ValueError as error:
            raise ProtocolError(str(error)) from None
        self._shapes[piece.id], self._ids[number] = shape, piece.id

    @property
    def numbers(self) -> Iterable[int]:
        return self._ids

    def read(self, played: m.Played) -> Move:
        try:
            transform = polyominoes.combined(played.transform)
            shape = polyominoes.transformed(self._shapes[played.piece], transform)
        except (KeyError, ValueError):
            raise ProtocolError("It played an unknown piece or transform.") from None
        return Move(*polyominoes.identify(shape), played.x, played.y)

    def write(self, move: Move) -> m.Play:
        piece = self._ids[move.piece]
        given, wanted = self._shapes[piece], polyominoes.shape_of(move.piece, move.transform)
        fitting = (t for t in TRANSFORMS if polyominoes.transformed(given, t) == wanted)
        return m.Play(piece, polyominoes.reflections(next(fitting)), move.x, move.y)


class BlokusClient(StreamClient[m.Message]):
    game = GAME
    port = 4446

    _id = _table = b""
    _greeted = _listed = _hosting = False
    _joins = _mover = 0
    _beginning: m.Begin | None = None

    def fault_in_name(self, name: str) -> str | None:
        fits = len(to_octets(name)) <= m.LONGEST_NAME
        return None if fits else f"a name has at most {m.LONGEST_NAME} bytes"

    def make_framer(self) -> Framer:
        return CountedLines()

    def encode(self, message: m.Message) -> bytes:
        return m.encode(message)

    def greet(self) -> None:
        self.say(m.CLIENT_MAGIC)
        self.seek()

    def seek(self) -> None:
        self._names: dict[bytes, str] = {}
        self._pieces = _Pieces()
        self._listed = self._hosting = False
        self.say(m.Register(to_octets(self.name)))

    def send_move(self, move: Move) -> None:
        self.say(self._pieces.write(Move(*move)))

    def receive(self, frame: bytes) -> None:
        message = m.parse_server(frame)
        if not self._greeted:
            if message != m.SERVER_MAGIC:
                raise ProtocolError("It did not begin with the MAGIC of version 1.")
            self._greeted = True
        elif isinstance(message, m.Ping):
            self.say(m.Pong(message.data))
        elif isinstance(message, m.Msg):
            # The protocol has no ID for the server, so a hub speaks under the listener's own.
            if message.sender == self._id and message.text.startswith(_OUT_OF_TIME):
                self.lose_on_time()
            elif message.sender == self._id:
                self.hear_clock(decode_text(message.text))
        elif isinstance(message, m.JoinStat):
            self._joins -= 1
            if message.status is not m.JoinStatus.DONE:
                self._open_table()
        elif self.match is not None:
            self._follow(self.match, message)
        elif self._beginning is not None:
            self._set_up(self._beginning, message)
        else:
            self._meet(message)

    def _meet(self, message: m.Message) -> None:
        match message:
            case m.YouAre(id):
                if not self._id:
                    self.announce()
                self._id = id
                # Nothing ends the list of tables, but the PONG comes after it.
                self.say(m.Ping(b""))
            case m.Pong():
                self._listed = True
                self._open_table()
            case m.PlayerListed(id, name=name):
                self._names[id] = decode_text(name)
            case m.GameListed(id) if self._id in message.players:
                self._table = id
            case m.GameListed(id, closed=False, seats=2, seated=1):
                # Even from a table of our own: two who arrive together have each opened one.
                # The first JOIN starts the match, and the other is harmlessly refused.
                self._joins += 1
                self.say(m.JoinOpen(id))
            case m.GameUnlisted(id):
                # It may be the one at which the client sat, if its match could not be started.
                if id == self._table:
                    self._hosting = False
                self._open_table()
            case m.Begin():
                self._beginning = message

    def _open_table(self) -> None:
        idle = self.match is None and self._beginning is None
        if idle and self._listed and not (self._joins or self._hosting):
            self._hosting = True
            self.say(m.NewGame(False, _SEATS, _CLASSIC_SIZE, to_octets(self.name)))

    def _set_up(self, begin: m.Begin, message: m.Message) -> None:
        if isinstance(message, m.Piece):
            self._pieces.add(message)
        elif isinstance(message, m.Turn | m.Done):
            fits = begin.size in SIDES and 0 < begin.side <= _LARGEST_SIDE
            if not (fits and begin.seat < begin.seats == _SEATS):
                raise ProtocolError("It began a match unlike the table's.")
            state = State.new(_SEATS, begin.size, begin.side)
            hand = state.hands[0] & sum(1 << number for number in self._pieces.numbers)
            names = [self._names.get(each) or decode_text(each) for each in begin.players]
            self._beginning = None
            self.begin(replace(state, hands=(hand,) * len(COLOURS)), begin.seat, names)
            if self.match is not None:
                self._follow(self.match, message)

    def _follow(self, match: Match, message: m.Message) -> None:
        match message:
            case m.Turn(colour=colour) | m.Played(colour=colour) if colour not in COLOURS:
                raise ProtocolError(f"There is no colour {colour}.")
            case m.Turn(yours, colour):
                # The rules cannot tell whose turn it is: nobody says when a player has left.
                match.state = match.state.with_turn(colour)
                self._mover = match.seat if yours else 1 - match.seat
                if yours:
                    self.think(match.state)
                else:
                    self.forget()
            case m.Played(colour):
                match.state = match.state.with_turn(colour)
                self.advance(match, self._mover, self._pieces.read(message))
            case m.PlayFail(fault):
                self.resend_move(fault.name.lower().replace("_", " "))
            case m.Done(scores) if len(scores) != _SEATS:
                raise ProtocolError("A match of two ends with two scores.")
            case m.Done(scores):
                self.finish(Outcome.by_score(scores).winner, scores)
