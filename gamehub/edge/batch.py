"""Work that is cheaper when it is done in a row, and with nobody waiting for it."""

from collections.abc import Callable, Coroutine
from typing import Any

from twisted.internet.defer import Deferred
from twisted.internet.interfaces import IReactorTime
from twisted.logger import Logger
from twisted.python.failure import Failure

_log = Logger()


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


def spawn(coroutine: Coroutine[Deferred[Any], Any, None]) -> None:
    """Like `Deferred.fromCoroutine`, without the Deferred: every move would pay for that one."""
    _resume(None, coroutine)


def _resume(result: object, coroutine: Coroutine[Deferred[Any], Any, None]) -> None:
    try:
        if isinstance(result, Failure):
            awaited = result.throwExceptionIntoGenerator(coroutine)
        else:
            awaited = coroutine.send(result)
    except StopIteration:
        pass
    except Exception:
        _log.failure("in a task that nobody waits for")
    else:
        awaited.addBoth(_resume, coroutine)
