"""PostgreSQL beside SQLite, both durable, on this machine."""

import time
from contextlib import ExitStack
from operator import truediv
from statistics import median

from benchmarks.moves import ROUNDS, summary
from benchmarks.servers import timed_hub
from tests.e2e.crowd import Crowd
from tests.postgres import Postgres

BURSTS, MOVES_IN_A_BURST = 5, 12_000


def moves_a_second(servers, prefix):
    """They take turns, so that a machine whose speed drifts treats them alike."""
    with ExitStack() as stack:
        crowds = [stack.enter_context(Crowd(s.ports["othello"], 400, prefix)) for s in servers]
        seconds = dict.fromkeys(crowds, 0)
        for crowd in crowds:
            crowd.queue()
        for _ in range(BURSTS):
            for crowd in crowds:
                began = time.perf_counter()
                crowd.play(MOVES_IN_A_BURST)
                seconds[crowd] += time.perf_counter() - began
    return [crowd.moves / seconds[crowd] for crowd in crowds]


def round_trips(server):
    """Return the median milliseconds of a lone match's moves, and of its last, with the result."""
    with Crowd(server.ports["othello"], 2, b"lone") as crowd:
        crowd.round_trips = trips = []
        crowd.queue()
        crowd.play(3000)
    return median(trips) * 1e3, median(trips[59::60]) * 1e3


def postgres():
    """PostgreSQL"""
    with ExitStack() as stack:
        database = Postgres(durable=True)
        stack.callback(database.remove)
        storages = {"SQLite": {}, "PostgreSQL": {"url": database.create_database()}}
        servers = [stack.enter_context(timed_hub(storage=each)) for each in storages.values()]
        trips = [round_trips(server) for server in servers]
        rounds = [moves_a_second(servers, b"r%d-" % number) for number in range(ROUNDS)]
    sqlite, shared = rates = list(zip(*rounds, strict=True))
    for name, rate, (move, result) in zip(storages, rates, trips, strict=True):
        yield f"{name}: moves a second, 200 matches", summary(rate, 0)
        yield "  round trip of a move, and of a result", f"{move:.2f} ms, {result:.2f} ms"
    yield (
        "PostgreSQL's moves over SQLite's",
        summary(map(truediv, shared, sqlite), 2),
    )
