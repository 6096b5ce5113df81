"""Match ids, reserved from the store in blocks so that none is used twice, even after a crash."""

from collections import deque

from twisted.internet.defer import Deferred
from twisted.python.failure import Failure

from gamehub.store import singletons
from gamehub.store.service import Store

_BLOCK = 100


class MatchIds:
    """A crowd is served one block a commit, and running matches move in between."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._free: deque[int] = deque()
        self._waiting: deque[Deferred[int]] = deque()
        self._reserving = False

    async def take(self) -> int:
        """Return the next id. Those who have to wait for a block are served in order."""
        if self._free and not self._waiting:
            return self._free.popleft()
        turn: Deferred[int] = Deferred()
        self._waiting.append(turn)
        if not self._reserving:
            self._reserving = True
            Deferred.fromCoroutine(self._serve())
        return await turn

    def give_back(self, unused: int) -> None:
        """Call this before anything is awaited, so that ids stay in order."""
        self._free.appendleft(unused)

    async def _serve(self) -> None:
        while self._waiting:
            try:
                self._free.extend(await self._store.write(singletons.reserve, "matches", _BLOCK))
            except Exception:
                failure, refused, self._waiting = Failure(), self._waiting, deque()
                for turn in refused:
                    turn.errback(failure)
            while self._free and self._waiting:
                self._waiting.popleft().callback(self._free.popleft())
        self._reserving = False
