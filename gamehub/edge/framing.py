"""Cutting a stream of bytes into frames, with no I/O and a bounded buffer."""

import re
from abc import ABC, abstractmethod

from gamehub.foundation.errors import Reason, Refused


class ProtocolError(Refused):
    """The peer has sent something that its protocol does not allow."""

    def __init__(self, message: str) -> None:
        super().__init__(Reason.MALFORMED, message)


class Framer(ABC):
    """Yields the same frames however the bytes are split."""

    def __init__(self) -> None:
        self.buffer = bytearray()

    def feed(self, data: bytes) -> None:
        self.buffer += data

    @abstractmethod
    def next(self) -> bytes | None:
        """Return the next frame, or None for now. After a `ProtocolError` the stream is lost."""


LF = re.compile(rb"(?:\r?\n)+")


class Lines(Framer):
    """Lines without their endings. Empty ones are skipped.

    A line of more than ``limit`` bytes is an error, or else is cut short.
    """

    def __init__(self, limit: int, *, cut: bool = False, ending: re.Pattern[bytes] = LF) -> None:
        super().__init__()
        self._limit = limit
        self._cut = cut
        self._ending = ending
        self._skipping = False

    def next(self) -> bytes | None:
        buffer = self.buffer
        while buffer:
            ending = self._ending.search(buffer)
            # A CR at the end of the buffer may turn out to be part of the ending.
            length = ending.start() if ending else len(buffer) - buffer.endswith(b"\r")
            too_long = length > self._limit
            if too_long and not self._cut:
                raise ProtocolError(f"A line may have at most {self._limit} bytes.")
            if not (ending or too_long or self._skipping):
                break
            line = b"" if self._skipping else bytes(buffer[: min(length, self._limit)])
            del buffer[: ending.end() if ending else len(buffer)]
            self._skipping = not ending
            if line:
                return line
        return None


def decode_text(data: bytes) -> str:
    """Read UTF-8, or Latin-1 where it is not that."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


def decode_integer(text: str) -> int:
    """Read ASCII digits with perhaps a minus sign, which is far less than ``int`` accepts.

    A number too big for any board comes back shortened, and still too big.
    """
    digits = text.removeprefix("-")
    if not (digits.isascii() and digits.isdigit()):
        raise ProtocolError("A number is written with the digits 0 to 9.")
    value = int(digits.lstrip("0")[:18] or 0)
    return value if digits == text else -value
