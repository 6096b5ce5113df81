"""Doing one thing at a time."""

from twisted.internet.defer import Deferred


class Lock:
    """Like DeferredLock in ``async with``, but it makes a Deferred only for one who must wait.

    Every move takes its room's lock, and those Deferreds would be a tenth of the move's cost.
    """

    __slots__ = ("_held", "_waiting")

    def __init__(self) -> None:
        self._held = False
        self._waiting: list[Deferred[None]] = []

    async def free(self) -> None:
        """Wait until nobody holds it."""
        while self._held:
            async with self:
                pass

    async def __aenter__(self) -> None:
        if self._held:
            turn: Deferred[None] = Deferred(self._waiting.remove)
            self._waiting.append(turn)
            await turn
        self._held = True

    async def __aexit__(self, *_: object) -> None:
        if self._waiting:
            self._waiting.pop(0).callback(None)
        else:
            self._held = False
