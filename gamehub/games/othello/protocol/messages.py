"""Othello's lines as typed values, for the server and for clients.

A client sends a `Command` and the server a `Reply`. `encode` writes either with its newline;
`parse_command` and `parse_reply` read a line without it, or raise `ProtocolError`.
"""

import re
from enum import StrEnum
from typing import ClassVar

import msgspec

from gamehub.edge.framing import ProtocolError, decode_integer, decode_text
from gamehub.foundation.names import printable


class Message(msgspec.Struct, frozen=True, gc=False):
    verb: ClassVar[str]

    def fields(self) -> list[str]:
        """Return what follows the verb, each part fit to stand between two tildes."""
        return [_field(value) for value in msgspec.structs.astuple(self) if value is not None]


def _field(value: object) -> str:
    return str(value).replace("~", "-")


# Both directions


class Hello(Message, frozen=True):
    verb = "HELLO"
    description: str
    extensions: tuple[str, ...] = ()

    def fields(self) -> list[str]:
        return [_field(each) for each in (self.description, *self.extensions)]


class Move(Message, frozen=True):
    verb = "MOVE"
    square: int


class Error(Message, frozen=True):
    verb = "ERROR"
    description: str


class Challenge(Message, frozen=True):
    verb = "CHALLENGE"
    name: str


class Reject(Message, frozen=True):
    verb = "REJECT"
    name: str


class Whisper(Message, frozen=True):
    """``name`` is the other party: the recipient in a command, and the sender in a reply."""

    verb = "WHISPER"
    name: str
    text: str

    def fields(self) -> list[str]:
        return [_field(self.name), _escape(self.text)]


# From the client


class Login(Message, frozen=True):
    verb = "LOGIN"
    name: str


class AskList(Message, frozen=True):
    verb = "LIST"


class Queue(Message, frozen=True):
    verb = "QUEUE"


class NamedQueue(Message, frozen=True):
    verb = "QUEUE"
    name: str


class Chat(Message, frozen=True):
    verb = "CHAT"
    text: str

    def fields(self) -> list[str]:
        return [_escape(self.text)]


class AskRank(Message, frozen=True):
    verb = "RANK"


class Accept(Message, frozen=True):
    verb = "ACCEPT"
    name: str


# From the server


class LoggedIn(Message, frozen=True):
    verb = "LOGIN"


class AlreadyLoggedIn(Message, frozen=True):
    verb = "ALREADYLOGGEDIN"


class Players(Message, frozen=True):
    verb = "LIST"
    names: tuple[str, ...]

    def fields(self) -> list[str]:
        return [_field(name) for name in self.names]


class NewGame(Message, frozen=True):
    verb = "NEWGAME"
    black: str
    white: str


class Ending(StrEnum):
    VICTORY = "VICTORY"
    DISCONNECT = "DISCONNECT"
    DRAW = "DRAW"


class GameOver(Message, frozen=True):
    verb = "GAMEOVER"
    reason: Ending
    winner: str | None = None


class Chatted(Message, frozen=True):
    verb = "CHAT"
    sender: str
    text: str

    def fields(self) -> list[str]:
        return [_field(self.sender), _escape(self.text)]


class CannotWhisper(Message, frozen=True):
    verb = "CANNOTWHISPER"
    name: str


class Ranking(Message, frozen=True):
    verb = "RANK"
    scores: tuple[tuple[str, int], ...]

    def fields(self) -> list[str]:
        return [_field(value) for entry in self.scores for value in entry]


_Either = Hello | Move | Error | Challenge | Reject | Whisper
Command = _Either | Login | AskList | Queue | NamedQueue | Chat | AskRank | Accept
Reply = (
    _Either
    | LoggedIn
    | AlreadyLoggedIn
    | Players
    | NewGame
    | GameOver
    | Chatted
    | CannotWhisper
    | Ranking
)


def encode(message: Message) -> bytes:
    """Write one line, whatever the message's names and text hold."""
    return printable("~".join([message.verb, *message.fields()])).encode() + b"\n"


MOVE_LINES = tuple(encode(Move(square)) for square in range(65))
"""Nearly all of the traffic, ready made."""

_MOVES = {line.rstrip(): Move(square) for square, line in enumerate(MOVE_LINES)}


def parse_command(line: bytes) -> Command:
    if move := _MOVES.get(line):
        return move
    match fields := decode_text(line).split("~"):
        case ["LOGIN", *name] if name:
            return Login("~".join(name))
        case ["LIST"]:
            return AskList()
        case ["QUEUE"] | ["QUEUE", ""]:
            return Queue()
        case ["QUEUE", name]:
            return NamedQueue(name)
        case ["CHAT", *text] if text:
            return Chat(_unescape(text))
        case ["RANK"]:
            return AskRank()
        case ["ACCEPT", name]:
            return Accept(name)
    return _parse_either(fields)


def parse_reply(line: bytes) -> Reply:
    if move := _MOVES.get(line):
        return move
    match fields := decode_text(line).split("~"):
        case ["LOGIN"]:
            return LoggedIn()
        case ["ALREADYLOGGEDIN"]:
            return AlreadyLoggedIn()
        case ["LIST", *names]:
            return Players(tuple(names))
        case ["NEWGAME", black, white]:
            return NewGame(black, white)
        case ["GAMEOVER", "DRAW"]:
            return GameOver(Ending.DRAW)
        case ["GAMEOVER", "VICTORY" | "DISCONNECT" as reason, winner]:
            return GameOver(Ending(reason), winner)
        case ["CHAT", sender, *text] if text:
            return Chatted(sender, _unescape(text))
        case ["CANNOTWHISPER", name]:
            return CannotWhisper(name)
        case ["RANK", *pairs] if len(pairs) % 2 == 0:
            return Ranking(tuple(zip(pairs[::2], map(decode_integer, pairs[1::2]), strict=True)))
    return _parse_either(fields)


def _parse_either(fields: list[str]) -> _Either:
    match fields:
        case ["HELLO", description, *extensions]:
            return Hello(description, tuple(extensions))
        case ["MOVE", square]:
            return Move(decode_integer(square))
        case ["CHALLENGE", name]:
            return Challenge(name)
        case ["REJECT", name]:
            return Reject(name)
        case ["WHISPER", name, *text] if text:
            return Whisper(name, _unescape(text))
        # However it is written: to answer an error with an error may never end.
        case [verb, *description] if verb.startswith("ERROR"):
            return Error("~".join(description))
    raise ProtocolError("That is no command, or it has the wrong number of fields.")


def _escape(text: str) -> str:
    return text.replace("\\", "\\\\").replace("~", "\\~")


def _unescape(fields: list[str]) -> str:
    """Read a text, which runs to the end of the line whether or not its tildes were escaped."""
    return re.sub(r"\\(.)", r"\1", "~".join(fields), flags=re.DOTALL)
