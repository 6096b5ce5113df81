"""A room's queue: each request is judged, stored and adopted before the next is looked at."""

from collections.abc import Callable
from typing import Any, NamedTuple

from twisted.internet.defer import Deferred
from twisted.python.failure import Failure

from gamehub.store.service import StoreFailed

Write = Callable[[], Deferred[Any]]


class Change(NamedTuple):
    """What a request comes to, once it has been judged."""

    write: Write
    adopt: Callable[[Any], None]
    """Is given the result of the write. It changes the room, and then tells the listeners."""


Judge = Callable[..., Change | None]
"""Raises `Refused`, or returns None if there is nothing to do."""


class Requests:
    """It serves nothing until `start`. A write that the store fails is given to ``retry``."""

    __slots__ = ("_busy", "_retry", "_waiting")

    def __init__(self, retry: Callable[[Write], Deferred[Any]]) -> None:
        self._retry = retry
        self._waiting: list[tuple[Judge, tuple[object, ...], Deferred[None]]] = []
        self._busy = True

    def submit(self, judge: Judge, *args: object, first: bool = False) -> Deferred[None]:
        """Fire once the request has been refused, or its change has been told."""
        done: Deferred[None] = Deferred()
        self._waiting.insert(0 if first else len(self._waiting), (judge, args, done))
        if not self._busy:
            self.start()
        return done

    def start(self) -> None:
        """Serve the requests that wait, up to one that has something to store."""
        self._busy = True
        while self._waiting:
            judge, args, done = self._waiting.pop(0)
            try:
                change = judge(*args)
            except Exception:
                done.errback()
                continue
            if change is not None:
                change.write().addBoth(self._written, change, done)
                return
            done.callback(None)
        self._busy = False

    def _written(
        self, result: object, change: Change, done: Deferred[None], retried: bool = False
    ) -> None:
        if not isinstance(result, Failure):
            try:
                change.adopt(result)
            except Exception:
                result = Failure()
        elif result.check(StoreFailed) and not retried:
            self._retry(change.write).addBoth(self._written, change, done, True)
            return
        if isinstance(result, Failure):
            done.errback(result)
        else:
            done.callback(None)
        self.start()
