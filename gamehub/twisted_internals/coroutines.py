"""Driving a coroutine by hand, which relies on an awaited Deferred yielding itself."""

from collections.abc import Coroutine
from typing import Any

from twisted.internet.defer import Deferred
from twisted.logger import Logger
from twisted.python.failure import Failure

_log = Logger()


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
