"""Work that is cheaper when it is done in a row."""

from collections.abc import Callable

from twisted.internet.interfaces import IReactorTime


class Batch:
    """Makes calls, in order, once the reactor has read every socket that is ready.

    Handling each command straight after the system call that read it costs a tenth more CPU.
    """

    def __init__(self, clock: IReactorTime) -> None:
        self._clock = clock
        self._waiting: list[Callable[[], None]] = []

    def add(self, work: Callable[[], None]) -> None:
        """``work`` must not raise."""
        if not self._waiting:
            self._clock.callLater(0, self._start)
        self._waiting.append(work)

    def _start(self) -> None:
        waiting, self._waiting = self._waiting, []
        for work in waiting:
            work()
