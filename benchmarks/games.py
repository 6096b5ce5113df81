"""What a move of each game costs the hub, with gamehub's own clients as a closed-loop load.

The clients run in one other process and play at random, each as soon as it is its turn. They
apply the rules, so they are slower than the hub, whose commits then gather fewer moves than
under the load of ``moves.py``. Othello is measured this way too, as a yardstick.
"""

import subprocess
import sys
import time

from twisted.internet.defer import Deferred, gatherResults
from twisted.internet.endpoints import TCP4ClientEndpoint
from twisted.internet.task import react

from benchmarks.servers import cpu_seconds, hub
from gamehub.bots.levels import chooser
from gamehub.edge.client import Observer, Plan
from gamehub.parts import load_part
from gamehub.plugins import find_games

MATCHES = 100
# Several whole matches at each table, so that starts and results are paid for.
MOVES = {"othello": 30_000, "connect4": 30_000, "atom4": 30_000, "blokus": 21_000, "thud": 60_000}


def measure(game):
    """Return the hub's CPU seconds a move, and the moves a second."""
    moves = MOVES[game]
    with hub() as server:
        port = server.ports["ircd" if game == "thud" else game]
        command = [sys.executable, "-m", __name__, *map(str, (game, port, MATCHES, moves))]
        with subprocess.Popen(command, stdout=subprocess.PIPE) as load:
            marks = [(cpu_seconds(server), time.perf_counter()) for _ in load.stdout]
        if load.returncode:
            raise RuntimeError(f"the clients of {game} failed")
    (cpu_before, began), (cpu_after, ended) = marks
    return (cpu_after - cpu_before) / moves, moves / (ended - began)


def games():
    """CPU a move, every game"""
    for game, rules in find_games().items():
        kind = load_part(rules, "client")
        seconds, rate = measure(game)
        what = f"CPU a move, {kind.game.title}, {MATCHES} matches of real clients"
        yield what, f"{seconds * 1e6:.0f} µs (at {rate:,.0f} moves a second)"


class Tally(Observer):
    """Prints a line when the hub is warm, and another so many moves later."""

    def __init__(self, warm_up, moves):
        self.done = Deferred()
        self._moves = moves
        self._count = -warm_up

    def moved(self, match, seat, move):
        if seat == match.seat:
            self._count += 1
            if self._count in (0, self._moves):
                print(flush=True)
            if self._count == self._moves:
                self.done.callback(None)


async def load(reactor, game, port, matches, moves):
    kind, tally = load_part(find_games()[game], "client"), Tally(10 * matches, moves)
    clients = []
    for number in range(2 * matches):
        against = f"Bot{1000 + number}" if game == "thud" and number % 2 else None
        plan = Plan(f"Bot{1001 + number}", matches=sys.maxsize, against=against)
        clients.append(kind(reactor, plan, chooser(kind.game, "random", seed=number), tally))
    tally.done.addCallback(lambda _: reactor.callLater(0, lambda: [c.stop() for c in clients]))
    endpoint = TCP4ClientEndpoint(reactor, "127.0.0.1", port)
    await gatherResults([Deferred.fromCoroutine(client.run(endpoint)) for client in clients])


if __name__ == "__main__":
    react(load, [sys.argv[1], *map(int, sys.argv[2:])])
