from dataclasses import replace

import pytest
from twisted.internet.error import ProcessTerminated
from twisted.internet.testing import MemoryReactorClock
from twisted.python.failure import Failure

from gamehub.bots import worker
from gamehub.bots.levels import LEVELS
from gamehub.plugins import find_games

GAMES = find_games()


class FakeProcess:
    """A worker that takes half a second of the fake clock to answer."""

    def __init__(self, clock, protocol):
        self.clock = clock
        self.protocol = protocol
        self.thought = None
        protocol.makeConnection(self)

    def write(self, line):
        self.thought = self.clock.callLater(0.5, self.answer, line)

    def answer(self, line):
        data = worker.answer(GAMES, line)
        self.protocol.outReceived(data[:1])
        self.protocol.outReceived(data[1:])

    def signalProcess(self, name):
        if self.thought.active():
            self.thought.cancel()
        self.clock.callLater(0, self.protocol.processEnded, Failure(ProcessTerminated(signal=9)))


@pytest.fixture
def processes(monkeypatch):
    """All the fake workers that have been started. They search very little."""
    started = []

    def spawn(clock, protocol, *arguments):
        started.append(FakeProcess(clock, protocol))

    monkeypatch.setattr(MemoryReactorClock, "spawnProcess", spawn, raising=False)
    for name, level in LEVELS.items():
        monkeypatch.setitem(LEVELS, name, replace(level, work=200))
    return started
