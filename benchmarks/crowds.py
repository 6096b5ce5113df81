"""Thousands of Othello players at once: their starts, and a hub that is full."""

import resource
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import quantiles
from threading import Event

from benchmarks.moves import ROUNDS, summary
from benchmarks.servers import Relay, cpu_seconds, resident_kib, timed_hub
from tests.e2e.crowd import Crowd

BURST = 4000
CONNECTIONS, MATCHES = 20_000, 2000


def start_all(crowd):
    """Have everybody queue, and nobody move. Return the seconds until the first and last start."""
    crowd.pace, began = 0, time.perf_counter()
    crowd.queue()
    crowd.run(lambda: crowd.started)
    first = time.perf_counter() - began
    crowd.run(lambda: crowd.started == len(crowd.members) // 2)
    return first, time.perf_counter() - began


def relayed_moves_a_start():
    with Relay() as relay, Crowd(relay.ports["othello"], 400) as crowd:
        crowd.queue()
        before = cpu_seconds(relay)
        crowd.play(60_000)
        move = (cpu_seconds(relay) - before) / crowd.moves
    with timed_hub() as server, Crowd(server.ports["othello"], 2 * BURST) as crowd:
        before = cpu_seconds(server)
        start_all(crowd)
        return (cpu_seconds(server) - before) / crowd.started / move


def starts():
    """CPU a start"""
    rounds = [relayed_moves_a_start() for _ in range(ROUNDS)]
    yield "CPU a start, in relayed moves", summary(rounds, 1)


def burst():
    """A burst of starts"""
    with (
        timed_hub() as server,
        Crowd(server.ports["othello"], 2, b"early") as pair,
        Crowd(server.ports["othello"], BURST) as crowd,
        ThreadPoolExecutor(1) as thread,
    ):
        pair.round_trips, over = [], Event()

        def keep_playing():
            # It must not finish, and then meet one of the crowd in the queue.
            while not over.is_set() and pair.moves < 55:
                pair.play_at(10, 0.1)

        pair.queue()
        pair.play(1)
        playing = thread.submit(keep_playing)
        first, last = start_all(crowd)
        over.set()
        playing.result()
        pair.run(lambda: pair.thinking)
    yield f"{BURST:,} players queue at once: first and last start", f"{first:.2f} s, {last:.2f} s"
    yield "  a running match's longest wait", f"{max(pair.round_trips):.2f} s"


def full():
    """20,000 connections"""
    # The hub keeps a hundred files back, and GameServ's link takes two more.
    connections = min(CONNECTIONS, resource.getrlimit(resource.RLIMIT_NOFILE)[1] - 110)
    with (
        timed_hub(limits={"connections": CONNECTIONS + 10}) as server,
        Crowd(server.ports["othello"], connections - 2 * MATCHES, b"idle"),
        Crowd(server.ports["othello"], 2 * MATCHES) as crowd,
    ):
        start_all(crowd)
        crowd.round_trips = steady = []
        crowd.play_at(MATCHES, 65)
        crowd.round_trips = flat_out = []
        crowd.pace = None
        while crowd.thinking:
            crowd.thinking.popleft().send_move()
        crowd.play(60 * MATCHES)
        memory = resident_kib(server) / 1024
    yield f"Memory with {connections:,} connections and {MATCHES:,} matches", f"{memory:.0f} MiB"
    for what, trips in [("a move a second in each", steady), ("as fast as they can", flat_out)]:
        cuts = quantiles(trips, n=100)
        figures = f"{cuts[49] * 1e3:.1f} ms, {cuts[98] * 1e3:.1f} ms"
        yield f"  round trip, median and 99th percentile, {what}", figures
