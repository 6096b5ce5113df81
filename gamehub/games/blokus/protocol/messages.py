"""Every Blokus line as a value, in both directions.

`encode` gives a whole frame. The parsers take what `octets.CountedLines` yields, and raise only
`ProtocolError`.
"""

from enum import IntEnum

from msgspec import Struct
from msgspec.structs import astuple, replace

from gamehub.edge.framing import ProtocolError
from gamehub.games.blokus.protocol.octets import (
    ID,
    LONGEST_LINE,
    NUMBER,
    REST,
    STRING,
    Field,
    Reader,
    code,
    frame,
    octet,
    optional,
    repeated,
)

MAGIC = b"vwfhrjkuzdqpfhbjxzihdxnsyhqinuoputwozofbivhixhms"
VERSION = 1
LONGEST_NAME = 64


class JoinStatus(IntEnum):
    DONE = 0
    NOT_MEETING = 1
    NO_SUCH_GAME = 2
    WRONG_PASSWORD = 3
    NOT_JOINED = 4


class PlayFault(IntEnum):
    NOT_YOUR_TURN = 0
    ALREADY_PLAYED = 1
    OFF_BOARD = 2
    OVERLAP = 3
    NO_CORNER = 4
    EDGE = 5
    NOT_HOME = 6
    BAD_TRANSFORM = 7
    BAD_PIECE = 8


class ChatStatus(IntEnum):
    SENT = 0
    UNREACHABLE = 1


class Message(Struct, frozen=True):
    """The fields of a subclass are those of its line, in order."""


class Magic(Message, frozen=True):
    magic: bytes
    from_server: bool
    version: int


CLIENT_MAGIC = Magic(MAGIC, False, VERSION)
SERVER_MAGIC = Magic(MAGIC, True, VERSION)


class Ping(Message, frozen=True):
    data: bytes


class Pong(Message, frozen=True):
    data: bytes


class Register(Message, frozen=True):
    name: bytes

    def __post_init__(self) -> None:
        if len(self.name) > LONGEST_NAME:
            raise ProtocolError(f"A name may have at most {LONGEST_NAME} octets.")


class JoinOpen(Message, frozen=True):
    game: bytes


class JoinClosed(Message, frozen=True):
    game: bytes
    password: bytes


class Withdraw(Message, frozen=True):
    game: bytes


class NewGame(Message, frozen=True):
    closed: bool
    seats: int
    size: int
    name: bytes
    password: bytes | None = None

    def __post_init__(self) -> None:
        if self.closed != (self.password is not None):
            raise ProtocolError("A closed game has a password, and an open one has none.")


class Play(Message, frozen=True):
    piece: bytes
    transform: bytes
    x: int
    y: int


class Chat(Message, frozen=True):
    to: bytes
    """A player's ID, or empty for everyone."""
    text: bytes


class YouAre(Message, frozen=True):
    id: bytes


class PlayerListed(Message, frozen=True):
    id: bytes
    address: bytes
    ident: bytes
    name: bytes


class PlayerUnlisted(Message, frozen=True):
    id: bytes


class GameListed(Message, frozen=True):
    id: bytes
    closed: bool
    seats: int
    seated: int
    size: int
    side: int
    name: bytes
    players: tuple[bytes, ...]

    def __post_init__(self) -> None:
        _check_count(self.seated, self.players)


class GameUnlisted(Message, frozen=True):
    id: bytes


class JoinStat(Message, frozen=True):
    status: JoinStatus


class Begin(Message, frozen=True):
    seats: int
    size: int
    side: int
    seat: int
    players: tuple[bytes, ...]

    def __post_init__(self) -> None:
        _check_count(self.seats, self.players)


class Piece(Message, frozen=True):
    id: bytes
    bitmap: bytes


class Turn(Message, frozen=True):
    yours: bool
    colour: int
    fourth: int | None = None
    """With three players, the seat that plays colour 3 next."""


class Done(Message, frozen=True):
    scores: tuple[int, ...]


class PlayFail(Message, frozen=True):
    fault: PlayFault


class Played(Message, frozen=True):
    colour: int
    piece: bytes
    transform: bytes
    x: int
    y: int


class ChatStat(Message, frozen=True):
    status: ChatStatus


class Msg(Message, frozen=True):
    sender: bytes
    private: bool
    text: bytes


def _check_count(count: int, players: tuple[bytes, ...]) -> None:
    if count != len(players):
        raise ProtocolError(f"The line promises {count} players and names {len(players)}.")


_Layouts = dict[type[Message], tuple[bytes, list[Field]]]

# The only flag is 0x00, for a closed game. Others are ignored.
_CLOSED = Field(lambda reader: 0 in reader.string(), lambda closed: STRING.write(b"\0" * closed))

_FROM_EITHER: _Layouts = {
    Magic: (b"MAGIC:", [STRING, octet({b"c": False, b"s": True}), NUMBER]),
    Ping: (b"PING:", [REST]),
    Pong: (b"PONG:", [REST]),
}
_FROM_CLIENT: _Layouts = {
    Play: (b"PLAY:", [STRING, STRING, NUMBER, NUMBER]),
    Register: (b"REG:", [STRING]),
    JoinOpen: (b"JOIN:+o", [STRING]),
    JoinClosed: (b"JOIN:+c", [STRING, STRING]),
    Withdraw: (b"JOIN:-", [STRING]),
    NewGame: (b"NEWGAME:", [_CLOSED, NUMBER, NUMBER, STRING, optional(STRING)]),
    Chat: (b"CHAT:", [STRING, STRING]),
    **_FROM_EITHER,
}
_FROM_SERVER: _Layouts = {
    Played: (b"PLAYED:", [NUMBER, ID, STRING, NUMBER, NUMBER]),
    Done: (b"TURN:DONE", [repeated(NUMBER)]),  # Before Turn, whose head it begins with.
    Turn: (b"TURN:", [octet({b"+": True, b"-": False}), NUMBER, optional(NUMBER)]),
    YouAre: (b"YOUARE:", [ID]),
    PlayerListed: (b"PLAYER:+", [ID, STRING, STRING, STRING]),
    PlayerUnlisted: (b"PLAYER:-", [ID]),
    GameListed: (b"GAME:+", [ID, _CLOSED, NUMBER, NUMBER, NUMBER, NUMBER, STRING, repeated(ID)]),
    GameUnlisted: (b"GAME:-", [ID]),
    JoinStat: (b"JOINSTAT:", [code(JoinStatus)]),
    Begin: (b"BEGIN:", [NUMBER, NUMBER, NUMBER, NUMBER, repeated(ID)]),
    Piece: (b"PIECE:", [ID, STRING]),
    PlayFail: (b"PLAYFAIL:", [code(PlayFault)]),
    ChatStat: (b"CHATSTAT:", [code(ChatStatus)]),
    Msg: (b"MSG:", [ID, octet({b"\0": False, b"\1": True}), STRING]),
    **_FROM_EITHER,
}
_ALL = _FROM_CLIENT | _FROM_SERVER


def encode(message: Message) -> bytes:
    """Return the frame, or raise `ValueError` if a number or the line is out of range."""
    head, fields = _ALL[type(message)]
    values = zip(fields, astuple(message), strict=True)
    return frame(head + b"".join(field.write(value) for field, value in values))


def fitted(message: Msg) -> Msg:
    """Cut a chat line that fitted in its ``CHAT`` to what fits beside the sender's ID."""
    rest = len(b'MSG:%b\0%d"' % (ID.write(message.sender), LONGEST_LINE))
    return replace(message, text=message.text[: LONGEST_LINE - rest])


def parse_client(line: bytes) -> Message:
    """Read a line that a client has sent."""
    return _parse(line, _FROM_CLIENT)


def parse_server(line: bytes) -> Message:
    """Read a line that a server has sent."""
    return _parse(line, _FROM_SERVER)


def _parse(line: bytes, layouts: _Layouts) -> Message:
    for kind, (head, fields) in layouts.items():
        if line.startswith(head):
            reader = Reader(line, len(head))
            values = [field.read(reader) for field in fields]
            if reader.left:
                raise ProtocolError(f"There are stray octets at the end of {head.decode()}")
            return kind(*values)
    raise ProtocolError("That is no line of the protocol.")
