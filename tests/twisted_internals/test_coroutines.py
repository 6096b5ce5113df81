import gc
from contextlib import suppress

from twisted.internet.defer import Deferred, fail, succeed
from twisted.python.failure import Failure

from gamehub.twisted_internals.coroutines import spawn


def test_a_spawned_task_gets_results_and_failures_and_its_own_is_logged(log):
    first, second, seen = Deferred(), Deferred(), []

    async def task():
        seen.append(await first)
        with suppress(KeyError):
            await second
        raise ValueError

    spawn(task())
    first.callback("result")
    second.errback(Failure(KeyError()))
    assert (seen, [each.type for each in log.flush()]) == (["result"], [ValueError])


def test_a_task_waits_for_a_chained_deferred_and_not_for_one_that_has_fired(log):
    inner, seen = Deferred(), []

    async def task():
        seen.append(await succeed(1))
        with suppress(KeyError):
            await fail(KeyError())
        seen.append(await succeed(None).addCallback(lambda _: inner))

    spawn(task())
    assert seen == [1]
    inner.callback(2)
    gc.collect()
    assert (seen, log.flush()) == ([1, 2], [])
