"""Connect Four's lines as typed values, for the server and for clients.

A client sends a `Command` and the server a `Reply`. `encode` writes either with its newline;
`parse_command` and `parse_reply` read a line without it, or raise `ProtocolError`.
"""

from enum import StrEnum
from typing import ClassVar, NamedTuple

import msgspec

from gamehub.edge.framing import ProtocolError, decode_integer, decode_text
from gamehub.foundation.names import printable

ALL = "ALL"
"""In ``PLAYERS``, stands for no choice of extensions."""


class UnknownCommand(ProtocolError):
    def __init__(self) -> None:
        super().__init__("There is no such command.")


class Code(StrEnum):
    INTERNAL = "000"
    UNKNOWN_COMMAND = "010"
    SYNTAX = "011"
    TIMEOUT = "012"
    NOT_AGREED = "020"
    OPPONENT_LEFT = "110"
    NOT_NOW = "111"
    ILLEGAL_MOVE = "120"
    NAME_TAKEN = "190"
    UNREACHABLE = "191"


class Message(msgspec.Struct, frozen=True, gc=False):
    verb: ClassVar[str]

    def words(self) -> list[str]:
        """Return what follows the verb. A field that is None or empty is left out."""
        return [_word(value) for value in msgspec.structs.astuple(self) if value not in (None, "")]


def _word(value: object) -> str:
    return "_".join(printable(str(value)).split()) or "_"


# Both directions


class Error(Message, frozen=True):
    verb = "ERROR"
    code: str


class Challenge(Message, frozen=True):
    verb = "CHALLENGE REQUEST"
    name: str


class Deny(Message, frozen=True):
    verb = "CHALLENGE DENY"
    name: str


class Audience(StrEnum):
    GLOBAL = "GLOBAL"
    GAME = "GAME"
    PRIVATE = "PRIVATE"


class Chat(Message, frozen=True):
    """``name`` is the sender in a reply. In a command it is the recipient, if there is one."""

    verb = "CHAT MESSAGE"
    audience: Audience
    name: str | None
    text: str

    def words(self) -> list[str]:
        name = [] if self.name is None else [_word(self.name)]
        return [self.audience, *name, printable(self.text)]


# From the client


class Connect(Message, frozen=True):
    verb = "CONNECT"
    name: str
    extensions: str = ""


class Disconnect(Message, frozen=True):
    verb = "DISCONNECT"


class Ready(Message, frozen=True):
    verb = "GAME READY"


class Unready(Message, frozen=True):
    verb = "GAME UNREADY"


class Move(Message, frozen=True):
    verb = "GAME MOVE"
    x: int
    y: int


class AskPlayers(Message, frozen=True):
    verb = "PLAYERS"
    extensions: str = ALL


class Accept(Message, frozen=True):
    verb = "CHALLENGE CONFIRM"
    name: str


class AskUser(Message, frozen=True):
    verb = "CHAT USER"
    name: str


class AskLeaderboard(Message, frozen=True):
    verb = "LEADERBOARD ALL"


class AskScores(Message, frozen=True):
    verb = "LEADERBOARD USER"
    name: str


# From the server


class Confirm(Message, frozen=True):
    verb = "CONFIRM"
    extensions: str = ""


class GameStart(Message, frozen=True):
    verb = "GAME START"
    first: str
    second: str


class Played(Message, frozen=True):
    verb = "GAME MOVE"
    mover: str
    x: int
    y: int
    next: str | None = None


class GameEnd(Message, frozen=True):
    verb = "GAME END"
    winner: str | None = None

    def words(self) -> list[str]:
        return ["DRAW"] if self.winner is None else ["PLAYER", _word(self.winner)]


class Players(Message, frozen=True):
    verb = "PLAYERS"
    extensions: str
    names: tuple[str, ...]

    def words(self) -> list[str]:
        words = [self.extensions, *self.names]
        # There may be thousands, so they are first checked all at once.
        joined = "".join(words)
        return words if joined.isprintable() and " " not in joined else list(map(_word, words))


class Presence(StrEnum):
    INGAME = "INGAME"
    ONLINE = "ONLINE"
    OFFLINE = "OFFLINE"
    NOTFOUND = "NOTFOUND"


class User(Message, frozen=True):
    verb = "CHAT USER"
    name: str
    extensions: str
    presence: Presence

    def words(self) -> list[str]:
        return [_word(self.name), self.extensions or "-", self.presence]


class Scores(NamedTuple):
    name: str
    rating: int
    wins: int
    draws: int
    losses: int


class Leaderboard(Message, frozen=True):
    verb = "LEADERBOARD LIST"
    entries: tuple[Scores, ...]

    def words(self) -> list[str]:
        return [_word(value) for entry in self.entries for value in entry]


_Either = Error | Challenge | Deny | Chat
_BaseCommand = Connect | Disconnect | Ready | Unready | Move | AskPlayers
Command = _Either | _BaseCommand | Accept | AskUser | AskLeaderboard | AskScores
Reply = _Either | Confirm | GameStart | Played | GameEnd | Players | User | Leaderboard

_COMMAND_VERBS = [form.verb.split() for form in Command.__args__]
_REPLY_VERBS = [form.verb.split() for form in Reply.__args__]


def encode(message: Message) -> bytes:
    """Write one line, whatever the message's names and text hold."""
    return " ".join([message.verb, *message.words()]).encode() + b"\n"


def parse_command(line: bytes) -> Command:
    text = decode_text(line)
    match words := text.split():
        case ["GAME", "MOVE", x, y]:
            return Move(decode_integer(x), decode_integer(y))
        case ["CONNECT", name, *extensions] if len(extensions) <= 1:
            return Connect(name, _extensions("".join(extensions)))
        case ["DISCONNECT"]:
            return Disconnect()
        case ["GAME", "READY"]:
            return Ready()
        case ["GAME", "UNREADY"]:
            return Unready()
        case ["PLAYERS", choice]:
            return AskPlayers(choice if choice == ALL else _extensions(choice))
        case ["CHALLENGE", "CONFIRM", name]:
            return Accept(name)
        case ["CHAT", "MESSAGE", "GLOBAL" | "GAME" as audience, _, *_]:
            return Chat(Audience(audience), None, _after(3, text))
        case ["CHAT", "MESSAGE", "PRIVATE", name, _, *_]:
            return Chat(Audience.PRIVATE, name, _after(4, text))
        case ["CHAT", "USER", name]:
            return AskUser(name)
        case ["LEADERBOARD", "ALL"]:
            return AskLeaderboard()
        case ["LEADERBOARD", "USER", name]:
            return AskScores(name)
    return _parse_either(words, _COMMAND_VERBS)


def parse_reply(line: bytes) -> Reply:
    text = decode_text(line)
    match words := text.split():
        case ["GAME", "MOVE", mover, x, y, *following] if len(following) <= 1:
            return Played(mover, decode_integer(x), decode_integer(y), *following)
        case ["CONFIRM", *extensions] if len(extensions) <= 1:
            return Confirm(_extensions("".join(extensions)))
        case ["GAME", "START", first, second]:
            return GameStart(first, second)
        case ["GAME", "END", "DRAW"]:
            return GameEnd()
        case ["GAME", "END", "PLAYER", winner]:
            return GameEnd(winner)
        case ["PLAYERS", choice, *names]:
            return Players(choice, tuple(names))
        case ["CHAT", "MESSAGE", audience, name, *_] if audience in Audience.__members__:
            return Chat(Audience(audience), name, _after(4, text))
        case ["CHAT", "USER", name, listed, presence] if presence in Presence.__members__:
            return User(name, _extensions(listed.removeprefix("-")), Presence(presence))
        case ["LEADERBOARD", "LIST", *rest] if len(rest) % 5 == 0:
            rows = (rest[start : start + 5] for start in range(0, len(rest), 5))
            return Leaderboard(tuple(Scores(row[0], *map(decode_integer, row[1:])) for row in rows))
    return _parse_either(words, _REPLY_VERBS)


def _parse_either(words: list[str], verbs: list[list[str]]) -> _Either:
    match words:
        case ["CHALLENGE", "REQUEST", name]:
            return Challenge(name)
        case ["CHALLENGE", "DENY", name]:
            return Deny(name)
        # However it is written: to answer an error with an error may never end.
        case [verb, *rest] if verb.startswith("ERROR"):
            return Error(rest[0] if rest else "")
    if any(words[: len(verb)] == verb[: len(words)] for verb in verbs):
        raise ProtocolError("That command has the wrong arguments.")
    raise UnknownCommand


def _extensions(word: str) -> str:
    if word.strip("0123456789"):
        raise ProtocolError("Each extension is one digit.")
    return word


def _after(count: int, text: str) -> str:
    """Return what follows the first ``count`` words, with its own spacing."""
    return "".join(text.split(maxsplit=count)[count:])
