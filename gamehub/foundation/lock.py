"""Doing one thing at a time."""

from collections import deque

from twisted.internet.defer import Deferred


class Lock:
    """Like DeferredLock in ``async with``, but any number can wait.

    DeferredLock wakes each waiter from inside the one before, and so overflows the stack when a
    hundred of them have nothing else to wait for.
    """

    __slots__ = ("_held", "_waiting", "_waking")

    def __init__(self) -> None:
        self._held = self._waking = False
        self._waiting: deque[Deferred[None]] | None = None

    async def free(self) -> None:
        """Wait until nobody holds it."""
        while self._held:
            async with self:
                pass

    async def __aenter__(self) -> None:
        if self._held or self._waiting:
            self._waiting = self._waiting or deque()
            turn: Deferred[None] = Deferred(self._waiting.remove)
            self._waiting.append(turn)
            await turn
        self._held = True

    async def __aexit__(self, *_: object) -> None:
        self._held = False
        if self._waiting and not self._waking:
            self._waking = True
            while self._waiting and not self._held:
                self._waiting.popleft().callback(None)
            self._waking = False
