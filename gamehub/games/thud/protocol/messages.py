"""What a player and GameServ say to each other: text to typed values and back, with no I/O.

A player sends a `Command` and GameServ a `Reply`. On the wire each is its verb and then its
fields, in order. Text is held as in `gamehub.irc.line`: a character for each byte.
"""

import base64
import bz2
import re
import textwrap
from codecs import BOM_UTF8
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from typing import Any, ClassVar, Literal, NewType, TypeVar, get_args

import msgspec

from gamehub.foundation.errors import Reason, Refused
from gamehub.foundation.names import printable

Side = Literal["T", "D"]
Wish = Literal["T", "D", "?"]
Rating = Literal["RATED", "CASUAL"]
Route = Literal["WEB", "DATA"]
Content = Literal["UPDATE", "REPLAY", "SKIN"]
Text = NewType("Text", str)
"""The rest of the line, spaces and all: Latin-1, or UTF-8 after a byte order mark."""

SLICE = 300
_LONGEST_TEXT = 340  # With any verb and any server's prefix, this fits in a line.
_LARGEST_DATA = 16 * 1024 * 1024
_BOM = BOM_UTF8.decode("latin-1")
_OWN = ("clock", "rating")
_NUMBER = re.compile(r"-?[0-9]{1,19}")


class Phrase(msgspec.Struct, frozen=True):
    verb: ClassVar[str] = ""
    """Set this only where it is not the name of the class."""

    def __repr__(self) -> str:
        # A field may be a password, and a repr may reach a log.
        return f"<{type(self).__name__}>"


class Command(Phrase, frozen=True):
    """From a player to GameServ."""


class Reply(Phrase, frozen=True):
    """From GameServ to a player."""


class GuestMe(Command, frozen=True):
    pass


class Identify(Command, frozen=True):
    password: Text = Text("")


class Register(Command, frozen=True):
    password: Text


class Help(Command, frozen=True):
    topic: Text = Text("")


class Challenge(Command, frozen=True):
    opponent: str
    side: Wish = "?"
    board: str = "default"
    clock: str = "default"
    rating: Rating = "RATED"


class AcceptChallenge(Command, frozen=True):
    id: int
    opponent: str
    side: Wish = "?"
    board: str = ""


class RejectChallenge(Command, frozen=True):
    opponent: str
    id: int


class AcceptContinue(Command, frozen=True):
    id: int
    opponent: str
    board: str = ""


class RejectContinue(Command, frozen=True):
    opponent: str
    id: int


class Move(Command, frozen=True):
    id: int
    side: Side
    x1: int
    y1: int
    x2: int
    y2: int


class Resign(Command, frozen=True):
    id: int


class AcceptResign(Command, frozen=True):
    id: int


class RejectResign(Command, frozen=True):
    id: int


class Postpone(Command, frozen=True):
    id: int


class RequestUpdate(Command, frozen=True):
    id: int
    route: Route = "DATA"


class RequestReplay(Command, frozen=True):
    id: int
    route: Route = "DATA"


class RequestGameInfo(Command, frozen=True):
    id: int


class RequestPlayerInfo(Command, frozen=True):
    player: str


class Board(Command, frozen=True):
    id: int


class Claim(Command, frozen=True):
    id: int = 0


class Ready(Command, frozen=True):
    pass


class Players(Command, frozen=True):
    pass


class Block(Command, frozen=True):
    player: str = ""


class Unblock(Command, frozen=True):
    player: str


class HaveName(Reply, frozen=True):
    name: str


class GoodName(Reply, frozen=True):
    name: str


class BadName(Reply, frozen=True):
    name: Text


class NotOnChannel(Reply, frozen=True):
    channel: str


class NotLoggedIn(Reply, frozen=True):
    pass


class Message(Reply, frozen=True):
    text: Text = Text("")


class Challenging(Reply, frozen=True):
    opponent: str
    id: int


class Continuing(Reply, frozen=True):
    opponent: str
    id: int


class Pairing(Reply, frozen=True):
    """The fields of the four replies that propose or begin a match."""

    id: int
    opponent: str
    side: Side
    board: str


class ChallengeFrom(Pairing, frozen=True):
    """``side`` is the challenger's."""


class ContinueFrom(Pairing, frozen=True):
    """``side`` is the challenger's."""


class Play(Pairing, frozen=True):
    """``side`` is the recipient's."""


class AcceptedContinue(Pairing, frozen=True):
    """``side`` is the recipient's. The replay follows as `Data`."""


class CancelChallenge(Reply, frozen=True):
    opponent: str


class RejectedChallenge(Reply, frozen=True):
    opponent: str


class RejectedContinue(Reply, frozen=True):
    opponent: str


class OpponentMove(Reply, frozen=True):
    verb = "MOVE"
    id: int
    side: Side
    score: int
    x1: int
    y1: int
    x2: int
    y2: int


class MoveRejected(Reply, frozen=True):
    id: int
    reason: Text = Text("")


class Resigning(Reply, frozen=True):
    id: int


class AcceptedResign(Reply, frozen=True):
    id: int


class RejectedResign(Reply, frozen=True):
    id: int


class GameOver(Reply, frozen=True):
    id: int


class HoldGame(Reply, frozen=True):
    id: int


class GameInfo(Reply, frozen=True):
    id: int
    opponent: str
    side: Side
    turn: Side
    trolls: int
    dwarfs: int
    board: str


class PlayerInfo(Reply, frozen=True):
    player: str
    portrait: str
    rank: str
    other: Text = Text("")


class WebUpdate(Reply, frozen=True):
    id: int
    content: Content
    url: str


class Data(Reply, frozen=True):
    id: int
    content: Content
    slice: int
    slices: int
    data: str


class Unreadable(Refused):
    """Text that is no phrase. It is never quoted, as it may be a mistyped password.

    If the verb was known, ``shape`` is its class and ``fields`` are those that could be read.
    """

    def __init__(
        self, why: str, shape: type[Phrase] | None = None, fields: Mapping[str, Any] = {}
    ) -> None:
        super().__init__(Reason.MALFORMED, why)
        self.shape = shape
        self.fields = fields


_P = TypeVar("_P", bound=Phrase)
_fields = cache(msgspec.structs.fields)


def _verb(shape: type[Phrase]) -> str:
    return shape.verb or shape.__name__.upper()


def _verbs(base: type[_P]) -> dict[str, type[_P]]:
    found: dict[str, type[_P]] = {}
    for shape in base.__subclasses__():
        found |= _verbs(shape) or {_verb(shape): shape}
    return found


_COMMANDS = _verbs(Command) | {"SUSPENDGAME": Postpone, "WHO": Players}
_REPLIES = _verbs(Reply) | {"REJECTEDMOVE": MoveRejected}
_UNSUPPORTED = {"REQUESTSKIN", "GIVE", "YESGIVE", "WAGER", "ACCEPTWAGER", "REJECTWAGER", "UNDO"}


def parse_command(text: str) -> Command:
    """Read what a player has said, or raise `Unreadable`."""
    return _parse(text, _COMMANDS)


def parse_reply(text: str) -> Reply:
    """Read what GameServ has said, or raise `Unreadable`."""
    return _parse(text, _REPLIES)


def render(phrase: Phrase) -> str:
    """Return the text of one private message."""
    words, fields = [_verb(type(phrase))], list(_fields(type(phrase)))
    # Thud's specification lacks these, and so may other gameservs.
    while (
        fields
        and fields[-1].name in _OWN
        and getattr(phrase, fields[-1].name) == fields[-1].default
    ):
        fields.pop()
    for field in fields:
        value = str(getattr(phrase, field.name))
        words.append(encode_text(value) if field.type is Text else printable(value, "?"))
    return " ".join(filter(None, words))


def encode_text(text: str) -> str:
    """Return as much as fits in a line, in Latin-1 if that can hold it."""
    text = printable(text)
    if max(text, default="") <= "\xff" and not text.startswith(_BOM):
        return text[:_LONGEST_TEXT]
    whole = text.encode()[: _LONGEST_TEXT - len(_BOM)].decode(errors="ignore")
    return _BOM + whole.encode().decode("latin-1")


def usage(shape: type[Phrase]) -> str:
    """Return, say, ``CHALLENGE <opponent> [T/D/?] [<board>]``."""
    words = [_verb(shape)]
    for field in _fields(shape):
        word = "/".join(get_args(field.type)) or f"<{field.name}>"
        words.append(word if field.required else f"[{word}]")
    return " ".join(words)


def message(text: str) -> Message:
    return Message(Text(text))


def listing(heading: str, names: Iterable[str]) -> list[Message]:
    """Return ``heading: a, b, c.`` in as many messages as that takes."""
    text = f"{heading}: {', '.join(names) or 'nobody'}."
    lines = textwrap.wrap(text, _LONGEST_TEXT, break_on_hyphens=False)
    return list(map(message, lines))


def pack(match_id: int, content: Content, data: bytes) -> list[Data]:
    text = base64.b64encode(bz2.compress(data)).decode()
    slices = [text[start : start + SLICE] for start in range(0, len(text), SLICE)]
    return [Data(match_id, content, n, len(slices), each) for n, each in enumerate(slices, 1)]


def unpack(slices: Iterable[Data]) -> bytes:
    """Undo `pack`, or raise `Unreadable`."""
    text = "".join(each.data for each in sorted(slices, key=lambda each: each.slice))
    with suppress(ValueError, OSError):
        decompressor = bz2.BZ2Decompressor()
        data = decompressor.decompress(base64.b64decode(text), _LARGEST_DATA)
        if decompressor.eof:
            return data
    raise Unreadable("That data is damaged or incomplete.")


def _parse(text: str, shapes: Mapping[str, type[_P]]) -> _P:
    verb, rest = _first_word(text.removeprefix(_BOM))
    shape = shapes.get(verb.upper())
    if shape is None:
        if verb.upper() in _UNSUPPORTED:
            raise Unreadable("Skins, trading, wagers, undo and Koom Valley are not supported.")
        raise Unreadable("That command is unknown, and so not supported. Send HELP.")
    values: dict[str, Any] = {}
    wrong = False
    for field in _fields(shape):
        word, rest = (rest, "") if field.type is Text else _first_word(rest)
        if word and (value := _read(word, field.type)) is not None:
            values[field.name] = value
        elif word or field.required:
            wrong = True
    if wrong or (rest.strip(" ") and values):
        raise Unreadable(f"Usage: {usage(shape)}", shape, values)
    return shape(**values)


def _first_word(text: str) -> tuple[str, str]:
    word, _, rest = text.lstrip(" ").partition(" ")
    return word, rest


def _read(word: str, kind: Any) -> int | str | None:
    if kind is int:
        return int(word) if _NUMBER.fullmatch(word) else None
    if choices := get_args(kind):
        return word.upper() if word.upper() in choices else None
    if kind is Text and word.startswith(_BOM):
        return word.encode("latin-1").decode("utf-8-sig", "replace")
    return word
