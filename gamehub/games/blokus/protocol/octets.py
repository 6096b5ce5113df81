"""How Blokus frames a line and writes the fields in it.

A number is decimal with no leading zero, so zero has no digits at all.
"""

import re
from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple

from gamehub.edge.framing import Framer, ProtocolError

LONGEST_LINE = 65536
LARGEST_NUMBER = 1048575

# One digit more than any valid number has is enough to refuse it.
_DIGITS = re.compile(rb"[0-9]{0,8}")


def to_text(octets: bytes) -> str:
    """Carry any octets through the hub, so that `to_octets` gives them back unchanged."""
    return octets.decode(errors="surrogateescape")


def to_octets(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def _digits(number: int) -> bytes:
    if not 0 <= number <= LARGEST_NUMBER:
        raise ValueError(f"Blokus cannot send the number {number}.")
    return b"%d" % number if number else b""


def _scan(data: bytes | bytearray, start: int, largest: int) -> tuple[int, int]:
    """Return the number that stands at ``start``, and where its digits end."""
    found = _DIGITS.match(data, start)
    assert found is not None
    if found[0].startswith(b"0"):
        raise ProtocolError("A number must not begin with 0; zero has no digits.")
    number = int(found[0] or 0)
    if number > largest:
        raise ProtocolError(f"A number here may be at most {largest}.")
    return number, found.end()


def frame(line: bytes) -> bytes:
    if len(line) > LONGEST_LINE:
        raise ValueError(f"A line may have at most {LONGEST_LINE} octets.")
    return b"%b~%b" % (_digits(len(line)), line)


class CountedLines(Framer):
    """Undoes `frame`. A bad count is refused as soon as its digits have come."""

    def next(self) -> bytes | None:
        buffer = self.buffer
        count, end = _scan(buffer, 0, LONGEST_LINE)
        if not b"~".startswith(buffer[end : end + 1]):
            raise ProtocolError("A line's count must end with ~.")
        start = end + 1
        if len(buffer) < start + count:
            return None
        line = bytes(buffer[start : start + count])
        del buffer[: start + count]
        return line


class Reader:
    """Takes fields from the front of a line, or raises `ProtocolError`."""

    def __init__(self, line: bytes, start: int) -> None:
        self._line = line
        self._at = start

    @property
    def left(self) -> int:
        return len(self._line) - self._at

    def take(self, count: int) -> bytes:
        if count > self.left:
            raise ProtocolError("The line ends too soon.")
        self._at += count
        return self._line[self._at - count : self._at]

    def number(self, terminator: bytes = b"#") -> int:
        number, self._at = _scan(self._line, self._at, LARGEST_NUMBER)
        if self.take(1) != terminator:
            raise ProtocolError(f"A number here must end with {terminator.decode()}.")
        return number

    def string(self) -> bytes:
        return self.take(self.number(b'"'))

    def id(self) -> bytes:
        if not (string := self.string()):
            raise ProtocolError("An ID must not be empty.")
        return string


class Field(NamedTuple):
    """One way of putting a value in a line."""

    read: Callable[[Reader], Any]
    write: Callable[[Any], bytes]


NUMBER = Field(Reader.number, lambda number: _digits(number) + b"#")
STRING = Field(Reader.string, lambda string: b'%b"%b' % (_digits(len(string)), string))
ID = Field(Reader.id, STRING.write)
REST = Field(lambda reader: reader.take(reader.left), bytes)


def octet(meanings: dict[bytes, Any]) -> Field:
    """A single octet, which is one of the keys of ``meanings``."""

    def read(reader: Reader) -> Any:
        if (found := reader.take(1)) not in meanings:
            raise ProtocolError(f"The octet 0x{found.hex()} has no meaning here.")
        return meanings[found]

    return Field(read, {meaning: key for key, meaning in meanings.items()}.__getitem__)


def code(codes: type[IntEnum]) -> Field:
    return octet({bytes([member]): member for member in codes})


def optional(field: Field) -> Field:
    """A last field, which is None if the line ends before it."""
    return Field(
        lambda reader: field.read(reader) if reader.left else None,
        lambda value: b"" if value is None else field.write(value),
    )


def repeated(field: Field) -> Field:
    """A tuple of as many as there are before the line ends."""

    def read(reader: Reader) -> tuple[Any, ...]:
        values = []
        while reader.left:
            values.append(field.read(reader))
        return tuple(values)

    return Field(read, lambda values: b"".join(map(field.write, values)))
