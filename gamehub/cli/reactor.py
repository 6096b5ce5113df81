"""Running the reactor for the length of one command."""

from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any, TypeVar

from twisted.internet.defer import Deferred
from twisted.internet.error import ReactorNotRunning

from gamehub.twisted_internals.clock import make_steady

_T = TypeVar("_T")


def run(
    reactor: Any,
    main: Callable[[], Coroutine[Any, Any, _T]],
    interrupt: Callable[[], None] | None = None,
) -> _T:
    """Return or raise what ``main`` does.

    At a signal, ``interrupt`` must bring it to its end. Without one, this is `KeyboardInterrupt`.
    """
    results: list[_T] = []
    errors: list[BaseException] = []
    ended: Deferred[None] = Deferred()

    async def attend() -> None:
        try:
            results.append(await main())
        except GeneratorExit:
            raise
        except BaseException as error:
            errors.append(error)
        with suppress(ReactorNotRunning):
            reactor.stop()
        ended.callback(None)

    def shut_down() -> Deferred[None] | None:
        if interrupt is None:
            errors.append(KeyboardInterrupt())
            return None
        interrupt()
        return ended

    make_steady(reactor)
    reactor.callWhenRunning(lambda: Deferred.fromCoroutine(attend()))
    reactor.addSystemEventTrigger("before", "shutdown", lambda: ended.called or shut_down())
    reactor.run()
    if errors:
        raise errors[0]
    return results[0]
