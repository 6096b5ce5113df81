"""A room's queue: each request is judged, stored and adopted before the next is looked at."""

from collections.abc import Callable
from typing import Any

from msgspec import Struct
from twisted.internet.defer import Deferred, fail, succeed
from twisted.python.failure import Failure

from gamehub.store.service import StoreFailed

Write = Callable[[], Deferred[Any]]


class Change(Struct, frozen=True):
    """What a request comes to, once it has been judged."""

    write: Write
    adopt: Callable[[Any], None]
    """Is given the result of the write. It changes the room, and then tells the listeners."""


Judge = Callable[..., Change | None]
"""Raises `Refused`, or returns None if there is nothing to do."""


class Requests:
    """It serves nothing until `start`. A write that the store fails is given to ``retry``."""

    __slots__ = ("_retry", "_serving", "_waiting", "_writing")

    def __init__(self, retry: Callable[[Write], Deferred[Any]]) -> None:
        self._retry = retry
        self._waiting: list[Deferred[None]] = []
        self._writing, self._serving = True, False

    def submit(self, judge: Judge, *args: object, first: bool = False) -> Deferred[None]:
        """Fire once the request has been refused, or its change has been told."""
        if not (self._writing or self._serving):
            return self._serve(judge, args)
        turn: Deferred[None] = Deferred()
        self._waiting.insert(0 if first else len(self._waiting), turn)
        return turn.addCallback(lambda _: self._serve(judge, args))

    def start(self) -> None:
        """Serve the requests that wait, up to one that has something to store."""
        self._writing = False
        if self._waiting and not self._serving:
            self._serving = True
            while self._waiting and not self._writing:
                self._waiting.pop(0).callback(None)
            self._serving = False

    def _serve(self, judge: Judge, args: tuple[object, ...]) -> Deferred[None]:
        try:
            change = judge(*args)
        except Exception:
            return fail()
        if change is None:
            return succeed(None)
        self._writing = True
        return change.write().addBoth(self._written, change)

    def _written(self, result: object, change: Change, retried: bool = False) -> Any:
        if isinstance(result, Failure) and result.check(StoreFailed) and not retried:
            return self._retry(change.write).addBoth(self._written, change, True)
        try:
            return result if isinstance(result, Failure) else change.adopt(result)
        finally:
            self.start()
