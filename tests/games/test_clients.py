"""Pairs of clients on the hub's own servers, over links that delay and break."""

from itertools import islice
from random import Random

import pytest
from twisted.internet.defer import Deferred, succeed
from twisted.python.failure import Failure

from gamehub.edge.client import Observer, Plan
from gamehub.store import history
from gamehub.store.records import Status
from tests.games.builtin import CLIENTS
from tests.harness import FakeTransport

MATCHES = 3


class Route(Observer):
    """A client's endpoint. Bytes move only when the test says so."""

    def __init__(self, rig, component):
        self.rig = rig
        self.component = component
        self.has_played = False

    def began(self, match):
        self.has_played = True

    def connect(self, factory):
        self.far = self.rig.connect(self.component)
        self.protocol = factory.buildProtocol(None)
        self.near = FakeTransport(self.rig.clock, self.protocol, "127.0.0.1")
        self.protocol.makeConnection(self.near)
        return succeed(self.protocol)

    def carry(self, chance):
        """Deliver some of what is on its way, in one direction."""
        upward = chance.random() < 0.5
        source = self.near if upward else self.far.transport
        data = source.value()
        cut = chance.choice([len(data), len(data), chance.randint(0, len(data))])
        source.clear()
        source.io.write(data[cut:])
        if upward and not self.far.closed:
            self.far.send(data[:cut])
            if self.near.lost and not data[cut:]:
                self.far.disconnect()
        elif not upward and not self.near.lost:
            self.protocol.dataReceived(data[:cut])

    def cut(self):
        self.far.disconnect()
        self.near.lose()


def hasty(chance):
    def choose(state):
        if hasattr(state, "offered_by") and chance.random() < 0.2:
            return "offer" if state.offered_by is None else chance.choice(["accept", "decline"])
        return chance.choice(list(islice(state.moves(), 30)))

    return choose


def contest(rig, game, seed, mutual, breakage=0.0):
    chance, names = Random(seed), ["Bot1001", "Bot1002"]
    targets = [names[1], names[0] if mutual else None] if mutual or game == "thud" else [None] * 2
    routes = [Route(rig, "ircd" if game == "thud" else game) for _ in names]
    outcomes = {}
    for name, against, route in zip(names, targets, routes, strict=True):
        client = CLIENTS[game](rig.clock, Plan(name, MATCHES, against), hasty(chance), route)
        run = Deferred.fromCoroutine(client.run(route))
        run.addBoth(lambda outcome, name=name: outcomes.update({name: outcome}))
    for _ in range(10_000):
        route = chance.choice(routes)
        # A client that has never got in does not try again.
        route.cut() if route.has_played and chance.random() < breakage else route.carry(chance)
        rig.advance(0.02)
        if len(outcomes) == len(names):
            break
    for outcome in outcomes.values():
        if isinstance(outcome, Failure):
            outcome.raiseException()
    assert sorted(outcomes) == names

    stored = rig.read(history.search, game=game, status=Status.FINISHED, limit=10)[::-1]
    winners = [match.result.outcome.winner for match in stored]
    assert len(stored) == MATCHES
    for name, results in outcomes.items():
        seats = [[player.name for player in match.players].index(name) for match in stored]
        expected = [
            "drawn" if winner is None else "won" if winner == seat else "lost"
            for winner, seat in zip(winners, seats, strict=True)
        ]
        assert [(r.verdict, r.match.seat) for r in results] == list(
            zip(expected, seats, strict=True)
        )
        assert {r.match.opponent for r in results} == set(names) - {name}


@pytest.mark.parametrize(
    ("game", "seed"), [("othello", 0), ("connect4", 0), ("atom4", 0), ("blokus", 0), ("blokus", 1)]
)
def test_two_who_arrive_together_find_each_other(start_hub, game, seed):
    contest(start_hub(game), game, seed, mutual=False)


@pytest.mark.parametrize("game", ["othello", "connect4"])
def test_two_who_challenge_each_other(start_hub, game):
    contest(start_hub(game), game, 0, mutual=True)


@pytest.mark.parametrize(
    "seed", [*range(3), *(pytest.param(n, marks=pytest.mark.slow) for n in range(3, 40))]
)
@pytest.mark.parametrize("mutual", [False, True])
def test_thud_goes_on_through_broken_links(start_hub, mutual, seed):
    contest(start_hub("ircd", "thud"), "thud", seed, mutual, breakage=0.005)
