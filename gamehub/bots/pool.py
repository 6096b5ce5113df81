"""The worker processes, which are started only when there is something to think about."""

from __future__ import annotations

import json
import math
import os
import signal
import time
from contextlib import suppress
from typing import Any, NamedTuple

from twisted.internet.defer import Deferred, gatherResults
from twisted.internet.error import ProcessExitedAlready
from twisted.internet.protocol import ProcessProtocol
from twisted.logger import Logger
from twisted.python.failure import Failure

from gamehub.bots.process import python_command
from gamehub.interfaces import JSON

PATIENCE = 60
"""The seconds after which a worker that has not answered is taken to be stuck."""

_LEAST_SECONDS = 0.1
_GLANCE = 0.005
_UNHURRIED = 5
"""No live move has a later deadline in the queue, so that quick clocks cannot starve it."""

_log = Logger()


class WorkerFailed(Exception):
    """The worker ended, or could not be started, and there is no answer."""


class _Waiting(NamedTuple):
    request: JSON
    due: float
    timed: bool


class _Worker(ProcessProtocol):
    transport: Any

    def __init__(self, pool: Pool) -> None:
        self.question: Deferred[JSON] | None = None
        self.ended: Deferred[None] = Deferred()
        self._pool = pool
        self._received = b""

    def connectionMade(self) -> None:
        self._group = getattr(self.transport, "pid", None)

    def ask(self, request: JSON, question: Deferred[JSON]) -> None:
        self.question = question
        patience = max(PATIENCE, request.get("patience", 0))
        self._timer = self._pool.reactor.callLater(patience, self.kill)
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

    def processExited(self, reason: Failure) -> None:
        # Its engine, if it has one, must not outlive it.
        if self._group:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._group, signal.SIGKILL)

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
    """At most ``size`` workers, which answer the most urgent question first."""

    def __init__(self, reactor: Any, size: int) -> None:
        self.reactor = reactor
        self.workers: list[_Worker] = []
        self._size = size
        self._waiting: dict[Deferred[JSON], _Waiting] = {}

    def ask(
        self, request: JSON, seconds: float = math.inf, *, background: bool = False
    ) -> Deferred[JSON]:
        """Return a worker's answer, or fail with `WorkerFailed`. Cancel it if it is not needed.

        The answer is wanted within ``seconds``, waiting included. That is an aim, not a promise.
        A request's ``patience`` replaces `PATIENCE`, if it is longer.
        """
        question: Deferred[JSON] = Deferred(self._withdraw)
        due = math.inf if background else self.reactor.seconds() + min(seconds, _UNHURRIED)
        self._waiting[question] = _Waiting(request, due, seconds < _UNHURRIED)
        self.dispatch()
        return question

    def _withdraw(self, question: Deferred[JSON]) -> None:
        self._waiting.pop(question, None)

    def dispatch(self) -> None:
        while self._waiting:
            idle = next((worker for worker in self.workers if worker.question is None), None)
            if idle is None and len(self.workers) >= self._size:
                return
            question = min(self._waiting, key=lambda each: self._waiting[each].due)
            request = self._with_time(self._waiting[question])
            del self._waiting[question]
            try:
                (idle or self._spawn()).ask(request, question)
            except OSError as error:
                question.errback(WorkerFailed(str(error)))

    def _with_time(self, waiting: _Waiting) -> JSON:
        """Those who wait share a second of each worker, or what their clocks allow."""
        share = self._size / max(1, sum(each.due < math.inf for each in self._waiting.values()))
        seconds = max(_LEAST_SECONDS, share)
        if not waiting.timed:
            return waiting.request | {"seconds": seconds}
        left = waiting.due - self.reactor.seconds()
        seconds = min(seconds, max(left, _LEAST_SECONDS) * share)
        # One that is late already is better off with a glance than with no thought at all.
        deadline = time.monotonic() + max(left, _GLANCE)
        return waiting.request | {"seconds": max(seconds, _GLANCE), "deadline": deadline}

    def _spawn(self) -> _Worker:
        worker = _Worker(self)
        command, environment = python_command("gamehub.bots.worker")
        self.reactor.spawnProcess(worker, command[0], command, environment)
        self.workers.append(worker)
        return worker

    async def stop(self) -> None:
        """End the workers. The questions that are still open fail."""
        waiting, self._waiting = self._waiting, {}
        for question in waiting:
            question.errback(WorkerFailed("the hub is stopping"))
        endings = [worker.ended for worker in self.workers]
        for worker in list(self.workers):
            worker.kill()
        await gatherResults(endings)
