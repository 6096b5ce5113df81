"""What an Othello move costs the hub, beside what it costs a bare relay."""

import sqlite3
import time
from contextlib import closing
from statistics import median

from benchmarks.servers import Relay, cpu_seconds, hub, scratch
from tests.e2e.crowd import Crowd

ROUNDS = 3
# A whole number of matches at either size, so that starts and results are paid for.
MOVES = 120_000


def microseconds_a_move(server, matches, moves=MOVES):
    with Crowd(server.ports["othello"], 2 * matches) as crowd:
        crowd.queue()
        crowd.play(30 * matches)
        cpu, before = cpu_seconds(server), crowd.moves
        crowd.play(moves)
        return (cpu_seconds(server) - cpu) / (crowd.moves - before) * 1e6


def cpu():
    """CPU a move"""
    runs = {}
    for _ in range(ROUNDS):
        for name, start, matches in [("relay", Relay, 200), ("hub", hub, 200), ("big", hub, 2000)]:
            with start() as server:
                runs.setdefault(name, []).append(microseconds_a_move(server, matches))
    relay, small, big = (median(runs[name]) for name in ("relay", "hub", "big"))
    spread = {name: f"{min(values):.0f} to {max(values):.0f}" for name, values in runs.items()}
    yield "CPU a move, bare relay, 200 matches", f"{relay:.0f} µs ({spread['relay']})"
    yield "CPU a move, hub, 200 matches", f"{small:.0f} µs ({spread['hub']})"
    yield "  times the relay's (at most 2.5)", f"{small / relay:.2f}"
    yield "CPU a move, hub, 2,000 matches", f"{big:.0f} µs ({spread['big']})"
    yield "  times that at 200 (at most 1.3)", f"{big / small:.2f}"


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
    with hub() as server, Crowd(server.ports["othello"], 2) as crowd:
        crowd.round_trips = []
        crowd.queue()
        crowd.play(3000)
    trip, disk = median(crowd.round_trips), commit_seconds()
    yield "Round trip of a move, one match", f"{trip * 1e3:.2f} ms"
    yield "  above the disk's commit (under 2 ms)", f"{(trip - disk) * 1e3:.2f} ms"
