from twisted.internet.defer import CancelledError, Deferred

from gamehub.foundation.lock import Lock


def contend(lock, entered, name):
    """Return a Deferred for the whole of a turn, and one that ends it."""
    end = Deferred()

    async def turn():
        async with lock:
            entered.append(name)
            await end

    return Deferred.fromCoroutine(turn()), end


def test_turns_come_one_at_a_time_in_order_even_after_a_failure():
    lock, entered = Lock(), []
    (first, end_first), (_, end_second), _ = (contend(lock, entered, name) for name in "abc")
    assert entered == ["a"]
    first.addErrback(lambda failure: failure.trap(KeyError))
    end_first.errback(KeyError())
    assert entered == ["a", "b"]
    end_second.callback(None)
    assert entered == ["a", "b", "c"]


def test_one_who_gives_up_waiting_is_passed_over():
    lock, entered = Lock(), []
    (_, end_first), (second, _) = (contend(lock, entered, name) for name in "ab")
    second.addErrback(lambda failure: failure.trap(CancelledError))
    second.cancel()
    end_first.callback(None)
    contend(lock, entered, "c")
    assert entered == ["a", "c"]


def test_waiters_that_need_no_time_do_not_deepen_the_stack():
    lock, entered = Lock(), []
    _, end_first = contend(lock, entered, "first")
    for number in range(5000):
        contend(lock, entered, number)[1].callback(None)
    end_first.callback(None)
    assert entered == ["first", *range(5000)]
