"""A thread for what may take any time at all: a bot's thinking, or a person's."""

from collections.abc import Callable
from queue import SimpleQueue
from threading import Thread
from typing import Any

from twisted.internet.defer import Deferred
from twisted.python.failure import Failure


class DaemonThread:
    """Does one job at a time. Unlike a thread of Twisted's pools, it cannot delay the exit."""

    def __init__(self, reactor: Any) -> None:
        self.busy = False
        """Whether a job is running, even one that has been cancelled."""
        self._reactor = reactor
        self._jobs: SimpleQueue[tuple[Deferred[Any], Callable[[], Any]]] = SimpleQueue()
        Thread(target=self._work, name="player", daemon=True).start()

    def run(self, function: Callable[..., Any], *args: object) -> Deferred[Any]:
        """If this is cancelled, the job is skipped, or else left to finish unheard."""
        done: Deferred[Any] = Deferred()
        self._jobs.put((done, lambda: function(*args)))
        return done

    def _work(self) -> None:
        while True:
            done, job = self._jobs.get()
            if not done.called:
                self.busy = True
                try:
                    result = job()
                except Exception:
                    result = Failure()
                self.busy = False
                self._reactor.callFromThread(done.callback, result)
