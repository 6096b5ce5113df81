"""How ATOM-4 frames a line and writes the fields in it."""

import re
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple

from gamehub.edge.framing import Lines, ProtocolError, decode_text
from gamehub.foundation.names import printable

LONGEST_LINE = 1024
_ENDING = re.compile(rb"[\x00-\x1f]+")

Words = deque[str]


def make_framer() -> Lines:
    """Any control character ends a line, and a long line is cut short."""
    return Lines(LONGEST_LINE, cut=True, ending=_ENDING)


def split(line: bytes) -> Words:
    # Word by word, so that a character cut in half at the limit spoils no other.
    return deque(decode_text(word) for word in line.split(b" ") if word)


def join(words: list[str]) -> bytes:
    """Return one line that the peer will not cut, whatever is in ``words``."""
    line = printable(" ".join(filter(None, words))).encode()
    return line[:LONGEST_LINE].decode(errors="ignore").encode() + b"\n"


class Field(NamedTuple):
    """One way of putting a value in a line. ``read`` takes its words from the front."""

    read: Callable[[Words], Any]
    write: Callable[[Any], str]


def word(
    what: str,
    pattern: str,
    convert: Callable[[str], Any] = str,
    write: Callable[[Any], str] = str,
) -> Field:
    """A single word that matches ``pattern``. ``what`` describes it in an error."""
    matches = re.compile(pattern).fullmatch

    def read(words: Words) -> Any:
        if not words or not matches(words[0]):
            raise ProtocolError(f"Expected {what}.")
        return convert(words.popleft())

    return Field(read, write)


def repeated(field: Field) -> Field:
    """A tuple of as many as there are words left."""
    return Field(
        lambda words: tuple(field.read(words) for _ in range(len(words))),
        lambda values: " ".join(map(field.write, values)),
    )


NUMBER = word("a whole number", rf"[-+]?[0-9]{{1,{LONGEST_LINE}}}", int)
WORD = word("a word", r"(?s).+", write=lambda text: printable(text).replace(" ", "_"))
OPTIONAL_WORD = Field(lambda words: words.popleft() if words else "", WORD.write)
TEXT = Field(lambda words: " ".join(words.popleft() for _ in range(len(words))), str)
