"""Match ids, reserved from the store in blocks so that none is used twice, even after a crash."""

from collections import deque

from gamehub.store import singletons
from gamehub.store.service import Store

_BLOCK = 100


class MatchIds:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._free: deque[int] = deque()

    async def take(self) -> int:
        """Return the next id. Those who have to wait for a block are served in order."""
        if not self._free:
            # Everybody who asks before a block has come reserves one: no id is wasted by it.
            self._free.extend(await self._store.write(singletons.reserve, "matches", _BLOCK))
        return self._free.popleft()
