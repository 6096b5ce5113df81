"""The worker processes, which are started only when there is something to think about."""

from __future__ import annotations

import json
import os
import sys
from contextlib import suppress
from typing import Any

from twisted.internet.defer import Deferred, gatherResults
from twisted.internet.error import ProcessExitedAlready
from twisted.internet.protocol import ProcessProtocol
from twisted.logger import Logger
from twisted.python.failure import Failure

from gamehub.interfaces import JSON

PATIENCE = 60
"""The seconds after which a worker that has not answered is taken to be stuck."""

_LEAST_SECONDS = 0.1

_log = Logger()


class WorkerFailed(Exception):
    """The worker ended, or could not be started, and there is no answer."""


class _Worker(ProcessProtocol):
    transport: Any

    def __init__(self, pool: Pool) -> None:
        self.question: Deferred[JSON] | None = None
        self.ended: Deferred[None] = Deferred()
        self._pool = pool
        self._received = b""

    def ask(self, request: JSON, question: Deferred[JSON]) -> None:
        self.question = question
        self._timer = self._pool.reactor.callLater(PATIENCE, self.kill)
        self.transport.write(json.dumps(request).encode() + b"\n")

    def kill(self) -> None:
        with suppress(ProcessExitedAlready):
            self.transport.signalProcess("KILL")

    def outReceived(self, data: bytes) -> None:
        self._received += data
        if self._received.endswith(b"\n"):
            line, self._received = self._received, b""
            try:
                self._settle(json.loads(line))
            except ValueError:
                self.kill()

    def errReceived(self, data: bytes) -> None:
        _log.warn("a house bot's worker says: {text}", text=data.decode(errors="replace").strip())

    def processEnded(self, reason: Failure) -> None:
        self._pool.workers.remove(self)
        self._settle(Failure(WorkerFailed(reason.getErrorMessage())))
        self.ended.callback(None)

    def _settle(self, result: JSON | Failure) -> None:
        question, self.question = self.question, None
        if question is not None:
            if self._timer.active():
                self._timer.cancel()
            if not question.called:
                question.callback(result)
        self._pool.dispatch()


class Pool:
    """At most ``size`` workers, which answer in the order in which they were asked."""

    def __init__(self, reactor: Any, size: int) -> None:
        self.reactor = reactor
        self.workers: list[_Worker] = []
        self._size = size
        self._waiting: dict[Deferred[JSON], JSON] = {}

    def ask(self, request: JSON) -> Deferred[JSON]:
        """Return a worker's answer, or fail with `WorkerFailed`. Cancel it if it is not needed."""
        question: Deferred[JSON] = Deferred(self._withdraw)
        self._waiting[question] = request
        self.dispatch()
        return question

    def _withdraw(self, question: Deferred[JSON]) -> None:
        self._waiting.pop(question, None)

    def dispatch(self) -> None:
        while self._waiting:
            idle = next((worker for worker in self.workers if worker.question is None), None)
            if idle is None and len(self.workers) >= self._size:
                return
            # Those who wait share a second of each worker, so that a crowd is not kept waiting.
            seconds = max(_LEAST_SECONDS, self._size / len(self._waiting))
            question = next(iter(self._waiting))
            request = self._waiting.pop(question) | {"seconds": seconds}
            try:
                (idle or self._spawn()).ask(request, question)
            except OSError as error:
                question.errback(WorkerFailed(str(error)))

    def _spawn(self) -> _Worker:
        worker = _Worker(self)
        # It must find the same gamehub and the same plugins as we did, and no others.
        command = [sys.executable, "-P", "-m", "gamehub.bots.worker"]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
        self.reactor.spawnProcess(worker, sys.executable, command, environment)
        self.workers.append(worker)
        return worker

    async def stop(self) -> None:
        """End the workers. Cancel the open questions first."""
        endings = [worker.ended for worker in self.workers]
        for worker in list(self.workers):
            worker.kill()
        await gatherResults(endings)
