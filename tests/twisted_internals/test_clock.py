import time

from twisted.internet.selectreactor import SelectReactor

from gamehub.foundation.timing import wall_time
from gamehub.twisted_internals.clock import make_steady


def test_the_reactor_s_timers_follow_the_monotonic_clock(monkeypatch):
    reactor, now, fired = SelectReactor(), [100.0], []
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(time, "time", lambda: 5.0)
    make_steady(reactor)
    reactor.callLater(3600, fired.append, "due")
    now[0] += 3599
    reactor.runUntilCurrent()
    assert (fired, round(reactor.timeout())) == ([], 1)
    now[0] += 2
    reactor.runUntilCurrent()
    reactor.waker.connectionLost(None)
    assert (fired, wall_time(reactor)) == (["due"], 5)
