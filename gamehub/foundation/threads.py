"""Where the work goes that the reactor must not wait for."""

from collections.abc import Callable
from typing import Any, TypeVar

from twisted.application.service import Service
from twisted.internet.defer import Deferred
from twisted.internet.threads import deferToThreadPool
from twisted.python.threadpool import ThreadPool

_T = TypeVar("_T")


class Threads(Service):
    """A bounded pool for one kind of work, so that no kind can starve another."""

    def __init__(self, reactor: Any, name: str, size: int) -> None:
        self.setName(name)
        self._reactor = reactor
        self._pool = ThreadPool(0, size, name)

    def run(self, function: Callable[..., _T], *args: Any) -> Deferred[_T]:
        """Call ``function`` in a thread; the result arrives in the reactor's."""
        return deferToThreadPool(self._reactor, self._pool, function, *args)

    def startService(self) -> None:
        super().startService()
        self._pool.start()

    def stopService(self) -> None:
        super().stopService()
        self._pool.stop()
