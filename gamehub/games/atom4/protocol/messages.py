"""Every ATOM-4 line as a value, in both directions.

`encode` gives a whole line. The parsers take what `words.make_framer` yields, return None for a
line of spaces, and raise only `ProtocolError`.
"""

from enum import IntEnum

from msgspec import Struct
from msgspec.structs import astuple

from gamehub.edge.framing import ProtocolError
from gamehub.games.atom4.protocol.words import (
    NUMBER,
    OPTIONAL_WORD,
    TEXT,
    WORD,
    Field,
    join,
    repeated,
    split,
    word,
)

Version = tuple[int, int]

GAME_VERSION = (2, 1)
PROTOCOL_VERSION = (2, 0)
WATCHER = 0
"""The player number of somebody who has no seat. The others are 1 and 2."""


class Code(IntEnum):
    """The numbers of `Grr`, below 900, and of `Err`."""

    NOT_PLAYING = 101
    NOT_YOUR_TURN = 102
    BAD_MOVE = 103
    FINISH_FIRST = 104
    BAD_NICK = 201
    NOT_UNDERSTOOD = 802
    INCOMPATIBLE = 901
    GARBLED = 902
    FULL = 903
    INTERNAL = 911
    MISBEHAVIOUR = 999


class Message(Struct, frozen=True):
    """The fields of a subclass are those of its line, in order."""


class Versions(Message, frozen=True):
    game: Version = GAME_VERSION
    protocol: Version = PROTOCOL_VERSION

    @property
    def compatible(self) -> bool:
        return self.game[0] in (2, 4) and self.protocol[0] == 2


class ClientHello(Versions, frozen=True):
    """The answer to `ServerHello`."""


class SetName(Message, frozen=True):
    nick: str
    about: str = ""


class Move(Message, frozen=True):
    x: int
    y: int


class Say(Message, frozen=True):
    text: str


class RequestBoard(Message, frozen=True):
    """Asks for every `BoardRow`."""


class Resign(Message, frozen=True):
    """Gives the match up."""


class Next(Message, frozen=True):
    """Asks for, or agrees to, another round."""


class Play(Message, frozen=True):
    """Asks for a seat."""


class Watch(Message, frozen=True):
    """Declines a seat, or gives one back."""


class Quit(Message, frozen=True):
    """Ends the connection."""


class Who(Message, frozen=True):
    """Asks for everybody's `Name`."""


class ServerHello(Versions, frozen=True):
    """The first line of a connection."""


class Welcome(Message, frozen=True):
    text: str = ""


class PlayOrWatch(Message, frozen=True):
    """Invites `Play` or `Watch`."""


class PlayerNumber(Message, frozen=True):
    player: int


class Turn(Message, frozen=True):
    player: int
    piece: str


class Win(Message, frozen=True):
    player: int


class Draw(Message, frozen=True):
    text: str = ""


class Abort(Message, frozen=True):
    text: str = ""


class BoardSize(Message, frozen=True):
    width: int
    height: int


class BoardCell(Message, frozen=True):
    x: int
    y: int
    cell: str


class BoardRow(Message, frozen=True):
    y: int
    cells: tuple[str, ...]


class BoardEnd(Message, frozen=True):
    """Ends a series of `BoardCell` or `BoardRow`."""


class Name(Message, frozen=True):
    id: str
    player: int
    nick: str
    about: str = ""


class Connected(Message, frozen=True):
    id: str
    text: str = ""


class Gone(Message, frozen=True):
    id: str
    player: int
    nick: str = ""


class Chat(Message, frozen=True):
    id: str
    player: int
    nick: str
    text: str


class Info(Message, frozen=True):
    text: str


class Grr(Message, frozen=True):
    """An error after which the connection goes on."""

    code: int
    text: str = ""


class Err(Message, frozen=True):
    """An error after which the connection is closed."""

    code: int
    text: str = ""


class BadArguments(ProtocolError):
    """A line has the verb of ``kind``, but not its fields."""

    def __init__(self, kind: type[Message], problem: str) -> None:
        super().__init__(problem)
        self.kind = kind


_Layouts = dict[str, tuple[type[Message], list[Field]]]

_VERSION = word(
    "a version such as 2.0",
    r"[0-9]{1,9}\.[0-9]{1,9}",
    lambda text: tuple(map(int, text.split("."))),
    lambda version: ".".join(map(str, version)),
)
_PLAYER = word("1 or 2", "[12]", int)
_ANYBODY = word("0, 1 or 2", "[012]", int)
_ROLE = word("1, 2 or W", "[W12]", "W12".index, "W12".__getitem__)
_CELL = word("a colour or a dot", "[.KrgbcpyW]")

# Only a server should send these. They are read from a client so as never to be answered.
_ERRORS: _Layouts = {"GRR": (Grr, [NUMBER, TEXT]), "ERR": (Err, [NUMBER, TEXT])}
_FROM_CLIENT: _Layouts = {
    "ATOM4 CLNT": (ClientHello, [_VERSION, _VERSION]),
    "NAME": (SetName, [WORD, TEXT]),
    "MOVE": (Move, [NUMBER, NUMBER]),
    "CHAT": (Say, [TEXT]),
    "REQU": (RequestBoard, []),
    "RSGN": (Resign, []),
    "NEXT": (Next, []),
    "PLAY": (Play, []),
    "WATCH": (Watch, []),
    "QUIT": (Quit, []),
    "WHO?": (Who, []),
    **_ERRORS,
}
_FROM_SERVER: _Layouts = {
    "ATOM4 SERV": (ServerHello, [_VERSION, _VERSION]),
    "ATOM4 CONN": (Welcome, [TEXT]),
    "POW?": (PlayOrWatch, []),
    "PNUM": (PlayerNumber, [_ROLE]),
    "TURN": (Turn, [_PLAYER, _CELL]),
    "WIN": (Win, [_PLAYER]),
    "DRAW": (Draw, [TEXT]),
    "ABRT": (Abort, [TEXT]),
    "BDIM": (BoardSize, [NUMBER, NUMBER]),
    "BPOS": (BoardCell, [NUMBER, NUMBER, _CELL]),
    "BROW": (BoardRow, [NUMBER, repeated(_CELL)]),
    "BEND": (BoardEnd, []),
    "NAME": (Name, [WORD, _ANYBODY, WORD, TEXT]),
    "CONN": (Connected, [WORD, TEXT]),
    "GONE": (Gone, [WORD, _ANYBODY, OPTIONAL_WORD]),
    "CHAT": (Chat, [WORD, _ANYBODY, WORD, TEXT]),
    "INFO": (Info, [TEXT]),
    **_ERRORS,
}
_VERBS = {
    kind: (verb, fields)
    for layouts in (_FROM_CLIENT, _FROM_SERVER)
    for verb, (kind, fields) in layouts.items()
}


def encode(message: Message) -> bytes:
    verb, fields = _VERBS[type(message)]
    values = zip(fields, astuple(message), strict=True)
    return join([verb, *(field.write(value) for field, value in values)])


def parse_client(line: bytes) -> Message | None:
    """Read a line that a client has sent."""
    return _parse(line, _FROM_CLIENT)


def parse_server(line: bytes) -> Message | None:
    """Read a line that a server has sent."""
    return _parse(line, _FROM_SERVER)


def _parse(line: bytes, layouts: _Layouts) -> Message | None:
    if not (words := split(line)):
        return None
    verb = words.popleft()
    # The two words of a handshake are exact. Any other verb may be in either case.
    if verb == "ATOM4" and words:
        verb += " " + words.popleft()
    elif verb.isascii():
        verb = verb.upper()
    if verb not in layouts:
        raise ProtocolError("That is no message of the protocol.")
    kind, fields = layouts[verb]
    try:
        values = [field.read(words) for field in fields]
    except ProtocolError as error:
        raise BadArguments(kind, f"{verb}: {error}") from None
    if words:
        raise BadArguments(kind, f"{verb}: There are too many words.")
    return kind(*values)
