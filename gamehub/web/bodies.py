"""Long bodies, held in memory only within each address's share. An answer is compressed once."""

import gzip
from collections import Counter, defaultdict
from functools import cached_property

from gamehub.foundation.errors import Reason, Refused

LONG = 16 * 1024
"""A longer body is written in pieces of this size, as fast as its client reads them."""
MOST_UNREAD = 16 * 1024 * 1024
MOST_ARRIVING = 32 * 1024 * 1024


class Body:
    """What an answer holds. One that many will get is kept, and so is compressed only once."""

    def __init__(self, plain: bytes) -> None:
        self.plain = plain

    @cached_property
    def compressed(self) -> bytes:
        return gzip.compress(self.plain, compresslevel=1, mtime=0)

    def precompressed(self) -> "Body":
        """Compress it now: in a thread, so that the reactor need not."""
        _ = self.compressed
        return self


class UnreadBodies:
    """The long bodies that each address has yet to read. One that it gets twice counts once."""

    def __init__(self) -> None:
        self._readers: defaultdict[str | None, Counter[tuple[int, int]]] = defaultdict(Counter)

    def add(self, share: str | None, body: bytes) -> None:
        """Count a body until it is `remove`d, or raise `Refused`."""
        readers, key = self._readers[share], (id(body), len(body))
        unread = sum(size for _, size in readers)
        if unread and key not in readers and unread + len(body) > MOST_UNREAD:
            raise Refused(Reason.RATE_LIMITED, "Read the answers to your other requests first.")
        readers[key] += 1

    def remove(self, share: str | None, body: bytes) -> None:
        self._readers[share] -= Counter([(id(body), len(body))])
        if not self._readers[share]:
            del self._readers[share]


class ArrivingBodies:
    """The requests with long bodies that each address has yet to finish."""

    def __init__(self) -> None:
        self._reserved: dict[object, tuple[str | None, int]] = {}

    def reserve(self, connection: object, share: str | None, size: int) -> None:
        """Count ``size`` bytes for a connection until its `release`, or raise `Refused`."""
        if size <= self._reserved.get(connection, (share, 0))[1]:
            return
        self.release(connection)
        if size + sum(n for whose, n in self._reserved.values() if whose == share) > MOST_ARRIVING:
            raise Refused(Reason.RATE_LIMITED, "Too many uploads are under way; try again.")
        self._reserved[connection] = share, size

    def release(self, connection: object) -> None:
        self._reserved.pop(connection, None)
