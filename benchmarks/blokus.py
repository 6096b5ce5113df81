"""Time Blokus at its largest: building the piece tables, and finding the next colour.

Usage: python benchmarks/blokus.py
"""

from __future__ import annotations

import random
import statistics
import sys
import threading
import time

from gamehub.games.blokus import State

SIZE = 8
TARGET_MS = 2


def build_tables() -> None:
    """Build them in a thread, as the hub does, and see how long this one is kept waiting."""
    builder = threading.Thread(target=State.new, kwargs={"size": SIZE})
    started = woke = time.perf_counter()
    longest = 0.0
    builder.start()
    while builder.is_alive():
        time.sleep(0.001)
        slept, woke = woke, time.perf_counter()
        longest = max(longest, woke - slept)
    print(f"tables: built in {woke - started:.2f} s, longest wait {longest * 1000:.0f} ms")


def play_match() -> list[float]:
    """Return the CPU milliseconds of each `play`, which includes finding the next colour."""
    chance, state, times = random.Random(0), State.new(4, SIZE), []
    while state.outcome is None:
        piece = chance.choice(list(state.placeable()))
        move = chance.choice(list(state.placements(piece)))
        started = time.process_time()
        state = state.play(move)
        times.append((time.process_time() - started) * 1000)
    return times


def main() -> int:
    build_tables()
    times = play_match()
    median = statistics.median(times)
    print(f"{len(times)} moves: median {median:.2f} ms, longest {max(times):.2f} ms")
    return int(median >= TARGET_MS)


if __name__ == "__main__":
    sys.exit(main())
