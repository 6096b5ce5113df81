"""IRC's lines and nicks, for both ends of a link.

Lines are held as Latin-1, which has a character for every byte, so text in any encoding passes
through unchanged.
"""

import re
from typing import NamedTuple

from gamehub.foundation.names import fold

LONGEST_LINE = 510
"""In bytes, without the CR LF."""

ENDING = re.compile(rb"[\r\n]+")

LONGEST_NICK = 22
NICK_RULE = f"1 to {LONGEST_NICK} letters, digits and ^-_|`{{}}[]\\"

_NOT_IN_A_NICK = re.compile(r"[^A-Za-z0-9^`{}\[\]\\_|-]")
_NOT_IN_A_LINE = re.compile("[\0\r\n]")
_CHANNEL = re.compile(r"[#&][^\x00-\x20,:\x7f]{1,49}")
_PART_OF_A_CHARACTER = re.compile(
    r"([\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})\Z"
)
# What a server leaves of a text that it cuts, however long the names before it are.
_PERHAPS_CUT = 300
_LOWER = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "abcdefghijklmnopqrstuvwxyz")


class Line(NamedTuple):
    source: str
    command: str
    params: list[str]


def parse(data: bytes) -> Line | None:
    """Return None if there is no command. Unlike ``irc.parsemsg``, this splits only at spaces."""
    text = data.decode("latin-1")
    if len(text) == LONGEST_LINE:
        text = _PART_OF_A_CHARACTER.sub("", text)
    text = text.lstrip(" ")
    if text.startswith("@"):
        text = text.partition(" ")[2].lstrip(" ")
    head, colon, trailing = text.partition(" :")
    words = [word for word in head.split(" ") if word]
    source = words.pop(0)[1:] if text.startswith(":") else ""
    if not words:
        return None
    command = words[0].encode("latin-1").upper().decode("latin-1")
    return Line(source, command, [*words[1:], trailing] if colon else words[1:])


def encode(text: str) -> bytes:
    """Return exactly one line of lawful length, whatever ``text`` holds."""
    return cut(_NOT_IN_A_LINE.sub(" ", text), LONGEST_LINE).encode("latin-1", "replace") + b"\r\n"


def cut(text: str, length: int) -> str:
    """Return at most so many bytes, and no half of a character if they are UTF-8."""
    return text if len(text) <= length else _PART_OF_A_CHARACTER.sub("", text[:length])


def decode(text: str) -> str:
    """Read a user's bytes as UTF-8, with a byte order mark or without, or else as Latin-1."""
    whole = _PART_OF_A_CHARACTER.sub("", text) if len(text) >= _PERHAPS_CUT else text
    try:
        return whole.encode("latin-1").decode("utf-8-sig")
    except UnicodeDecodeError:
        return text


def in_utf8(text: str) -> str:
    """Return the bytes of ``text``, held as a line is."""
    return text.encode(errors="replace").decode("latin-1")


def lower(name: str) -> str:
    """Fold case as every IRC server does. Some fold more than this, but none less."""
    return name.translate(_LOWER)


def is_nick(name: str) -> bool:
    """Apply the rules that GameServ's clients expect, which are wider than RFC 1459's."""
    fits = len(name) <= LONGEST_NICK and not _NOT_IN_A_NICK.search(name)
    return fits and any(map(str.isalnum, name))


def is_reserved(nick: str) -> bool:
    """Whether a nick is kept for services."""
    return "serv" in fold(nick)


def as_nick(name: str) -> str:
    """Spell any name as a nick. GameServ's clients show ``^`` as a space."""
    nick = _NOT_IN_A_NICK.sub("^", name)[:LONGEST_NICK]
    return nick if is_nick(nick) else "Anonymous"


def is_channel(name: str) -> bool:
    return _CHANNEL.fullmatch(name) is not None
