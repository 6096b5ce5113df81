"""A client under test, with the test as its server, on a fake clock."""

from errno import ECONNREFUSED

from twisted.internet.defer import Deferred, fail, succeed
from twisted.internet.error import ConnectionRefusedError as Refusal
from twisted.internet.task import Clock
from twisted.python.failure import Failure

from gamehub.edge.client import ClientError, Observer, Plan
from tests.harness import FakeTransport


class Script(Observer):
    """The client's thinking is the test's too: see `thinking` and `decide`."""

    def __init__(self, kind, choose=None, **plan):
        self.clock = Clock()
        self.refusing = False
        self.connections = 0
        self.notes, self.moves, self.thoughts, self._outcome = [], [], [], []
        self.client = kind(self.clock, Plan(**plan), choose or self._think, self)
        Deferred.fromCoroutine(self.client.run(self)).addBoth(self._outcome.append)

    def connect(self, factory):
        if self.refusing:
            return fail(Refusal(ECONNREFUSED))
        self.connections += 1
        self.protocol = factory.buildProtocol(None)
        self.transport = FakeTransport(self.clock, self.protocol, "127.0.0.1")
        self.protocol.makeConnection(self.transport)
        return succeed(self.protocol)

    def note(self, text):
        self.notes.append(text)

    def moved(self, match, seat, move):
        self.moves.append((seat, move))

    def _think(self, state):
        self.thoughts.append((state, Deferred()))
        return self.thoughts[-1][1]

    @property
    def thinking(self):
        """The state that the client wants a move for, if there is one."""
        return next((state for state, thought in self.thoughts if not thought.called), None)

    def decide(self, move):
        assert self.thinking is not None
        self.thoughts[-1][1].callback(move)
        return self.wait(0)

    def read(self):
        data = self.transport.value()
        self.transport.clear()
        return data

    def tell(self, data):
        """Send a byte at a time, and return the client's answer."""
        for start in range(len(data)):
            self.protocol.dataReceived(data[start : start + 1])
        return self.wait(0)

    def wait(self, seconds):
        self.clock.pump([0] + [0.25] * int(seconds * 4))
        return self.read()

    def hang_up(self):
        self.transport.lose()

    @property
    def running(self):
        return not self._outcome

    @property
    def results(self):
        """Each match so far, as verdict, opponent, scores and whether it ended early."""
        return [(r.verdict, r.match.opponent, r.scores, r.early) for r in self.client.results]

    @property
    def error(self):
        """What a client that has ended raised, if anything. It must have left nothing behind."""
        (outcome,) = self._outcome
        assert self.clock.getDelayedCalls() == []
        assert self.transport.lost
        return outcome.value if isinstance(outcome, Failure) else None

    @property
    def complaint(self):
        assert isinstance(self.error, ClientError), self.error
        return str(self.error)
