"""What an Othello move with a clock costs the hub, beside what it costs a bare relay."""

import sqlite3
import time
from contextlib import ExitStack, closing
from operator import truediv
from statistics import median

from benchmarks.servers import Relay, cpu_seconds, scratch, timed_hub
from tests.e2e.crowd import Crowd

ROUNDS = 3
# Together a whole number of matches at either size, so that starts and results are paid for.
BURSTS, MOVES_IN_A_BURST = 10, 12_000


def microseconds_a_move():
    """Of the relay, the hub and a hub with 2,000 matches.

    They take turns, so that a machine whose speed drifts treats them alike.
    """
    with ExitStack() as stack:
        loads = []
        for start, matches in [(Relay, 200), (timed_hub, 200), (timed_hub, 2000)]:
            server = stack.enter_context(start())
            crowd = stack.enter_context(Crowd(server.ports["othello"], 2 * matches))
            crowd.queue()
            crowd.play(30 * matches)
            loads.append((server, crowd))
        before = [(cpu_seconds(server), crowd.moves) for server, crowd in loads]
        for _ in range(BURSTS):
            for _, crowd in loads:
                crowd.play(MOVES_IN_A_BURST)
        return [
            (cpu_seconds(server) - seconds) / (crowd.moves - moves) * 1e6
            for (server, crowd), (seconds, moves) in zip(loads, before, strict=True)
        ]


def cpu():
    """CPU a move"""
    relay, small, big = zip(*(microseconds_a_move() for _ in range(ROUNDS)), strict=True)
    yield "CPU a move, bare relay, 200 matches, µs", summary(relay, 0)
    yield "CPU a move, hub, 200 matches, µs", summary(small, 0)
    yield "  times the relay's", summary(map(truediv, small, relay), 2)
    yield "CPU a move, hub, 2,000 matches, µs", summary(big, 0)
    yield "  times that at 200", summary(map(truediv, big, small), 2)


def summary(rounds, digits):
    values = sorted(rounds)
    return f"{median(values):.{digits}f} ({values[0]:.{digits}f} to {values[-1]:.{digits}f})"


def commit_seconds():
    """The median time of a one-row commit with the hub's durability."""
    with scratch() as folder, closing(sqlite3.connect(folder / "disk.db")) as database:
        database.executescript(
            "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; CREATE TABLE t(n)"
        )
        times = []
        for number in range(1000):
            began = time.perf_counter()
            with database:
                database.execute("INSERT INTO t VALUES (?)", (number,))
            times.append(time.perf_counter() - began)
    return median(times)


def latency():
    """Round trip"""
    with timed_hub() as server, Crowd(server.ports["othello"], 2) as crowd:
        crowd.round_trips = []
        crowd.queue()
        crowd.play(3000)
    trip, disk = median(crowd.round_trips), commit_seconds()
    yield "Round trip of a move, one match", f"{trip * 1e3:.2f} ms"
    yield "  above the disk's commit", f"{(trip - disk) * 1e3:.2f} ms"
