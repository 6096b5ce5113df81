"""A whole hub in memory: a fake clock and fake sockets, with a real SQLite file."""

import sqlite3
from collections import deque

from sqlalchemy.exc import OperationalError
from twisted.internet.address import IPv4Address
from twisted.internet.defer import Deferred, ensureDeferred, maybeDeferred
from twisted.internet.error import ConnectionDone
from twisted.internet.testing import MemoryReactorClock, StringTransport
from twisted.python.failure import Failure

from gamehub import tap
from gamehub.config import Config
from gamehub.foundation.names import Identity, Kind
from gamehub.foundation.threads import Threads
from gamehub.hub.players import Ability
from gamehub.plugins import find_components, find_games


class FakeThreads(Threads):
    """Runs its jobs on the fake clock. While `held`, they wait: a slow disk."""

    def __init__(self, reactor, name, size):
        super().__init__(reactor, name, size)
        self.clock = reactor
        self.held = False
        self.jobs = deque()

    def run(self, function, *args):
        done = Deferred()
        self.jobs.append(lambda: maybeDeferred(function, *args).chainDeferred(done))
        self.clock.callLater(0, self.work)
        return done

    def work(self):
        while self.jobs and not self.held:
            self.jobs.popleft()()


class FakeTransport(StringTransport):
    """Reports its own closing to the protocol a turn later, as a socket does."""

    def __init__(self, clock, protocol, address):
        super().__init__(peerAddress=IPv4Address("TCP", address, 50000))
        self.clock = clock
        self.protocol = protocol
        self.lost = False

    def loseConnection(self):
        super().loseConnection()
        self.clock.callLater(0, self.lose)

    def lose(self):
        if not self.lost:
            self.lost = True
            self.protocol.connectionLost(Failure(ConnectionDone()))


class Client:
    """The far end of one connection."""

    def __init__(self, rig, factory, address):
        self.rig = rig
        self.protocol = factory.buildProtocol(IPv4Address("TCP", address, 50000))
        self.transport = FakeTransport(rig.clock, self.protocol, address)
        self.protocol.makeConnection(self.transport)
        rig.settle()

    @property
    def closed(self):
        return self.transport.lost

    def send(self, data):
        self.protocol.dataReceived(data)
        self.rig.settle()

    def read(self):
        """Return what has come since the last read."""
        data = self.transport.value()
        self.transport.clear()
        return data

    def ask(self, data):
        self.send(data)
        return self.read()

    def disconnect(self):
        self.transport.lose()
        self.rig.settle()


class Inbox(list):
    """A listener that keeps its events."""

    __hash__ = object.__hash__
    __eq__ = object.__eq__

    def __call__(self, event):
        self.append(event)

    def take(self):
        events = list(self)
        self.clear()
        return events

    def kinds(self):
        """Return the class names of the events since the last look."""
        return [type(event).__name__ for event in self.take()]


class Rig:
    """A running hub with just the named components. Get one from the ``start_hub`` fixture."""

    def __init__(self, url, components, sections, games=None, now=1_800_000_000):
        self.clock = MemoryReactorClock()
        self.clock.advance(now)
        modules = {name: m for name, m in find_components().items() if name in components}
        assert modules.keys() == set(components)
        shapes = {name: module.Settings for name, module in modules.items()}
        config = Config({"storage": {"url": url}, **sections}, shapes)
        self.hub = tap.build(self.clock, config, games or find_games(), modules, FakeThreads)
        assert self.hub.warnings == []
        self.hub.startService()
        self.settle()

    def settle(self):
        """Do all that needs no time to pass."""
        self.clock.advance(0)

    def advance(self, seconds):
        """Let time pass, firing each timer at its own moment."""
        end = self.clock.seconds() + seconds
        while (calls := self.timers) and (due := min(call.getTime() for call in calls)) <= end:
            self.clock.rightNow = max(due, self.clock.seconds())
            self.settle()
        self.clock.rightNow = end
        self.settle()

    @property
    def timers(self):
        """All but the standing poll for bans, which `advance` fires only when it stops anyway."""
        poll = self.hub.moderation.poll
        return [call for call in self.clock.getDelayedCalls() if call.func is not poll]

    def begin(self, awaitable):
        """Start a coroutine. Return a function that gives its result once it has one."""
        results = []
        ensureDeferred(awaitable).addBoth(results.append)
        self.settle()

        def result():
            self.settle()
            assert results, "it is still waiting"
            if isinstance(results[0], Failure):
                results[0].raiseException()
            return results[0]

        return result

    def run(self, awaitable):
        return self.begin(awaitable)()

    def read(self, query, *args, **kwargs):
        """Run a query from `gamehub.store`."""
        with self.hub.store.database.reading() as connection:
            return query(connection, *args, **kwargs)

    def connect(self, component, address="127.0.0.1"):
        return Client(self, self.hub.getServiceNamed(component).factory, address)

    def enter(self, game, name, abilities=~Ability.NONE, kind=Kind.UNVERIFIED, **options):
        """Put a player with no protocol in a lobby. Its ``listener`` is an `Inbox`."""
        return self.hub.lobbies[game].enter(Identity.of(kind, name), Inbox(), abilities, **options)

    def hold_writes(self):
        self.hub.getServiceNamed("writer").held = True

    def release_writes(self):
        writer = self.hub.getServiceNamed("writer")
        writer.held = False
        writer.work()
        self.settle()

    def break_store(self):
        def full():
            raise OperationalError("", None, sqlite3.OperationalError("database or disk is full"))

        self.hub.store.database.writing = full

    def heal_store(self):
        vars(self.hub.store.database).pop("writing", None)

    def outage(self, seconds=10):
        """Let a broken store stay so for a while, and then let the hub find it healed."""
        self.advance(seconds)
        self.heal_store()
        self.advance(1)

    def stop(self):
        if self.hub.running:
            self.release_writes()
            stopped = self.begin(self.hub.stopService())
            self.advance(self.hub.config.shutdown.drain + 10)
            stopped()

    def crash(self):
        """Stop as SIGKILL would: nothing more is written or said."""
        self.hub.running = False
        self.hub.store.database.close()
        for service in self.hub:
            if isinstance(service, Threads):
                service.stopService()


def advance(rigs, seconds):
    """Let time pass for several hubs, which take turns a second at a time."""
    for _ in range(seconds):
        for rig in rigs:
            rig.advance(1)
