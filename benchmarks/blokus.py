"""Time Blokus at its largest: building the piece tables, finding the next colour, and thinking.

Usage: python -m benchmarks.blokus
"""

from __future__ import annotations

import statistics
import sys
import threading
import time
from collections.abc import Iterator

from gamehub.bots.levels import LEVELS, chooser
from gamehub.games.blokus import GAME, State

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


def play_match() -> Iterator[tuple[State, float]]:
    """Yield each position, and the CPU milliseconds of playing and finding the next colour."""
    choose, state = chooser(GAME, "random", 0), State.new(4, SIZE)
    while state.outcome is None:
        move, started = choose(state), time.process_time()
        after = state.play(move)
        yield state, (time.process_time() - started) * 1000
        state = after


def thinking_time(state: State) -> float:
    started = time.monotonic()
    chooser(GAME, "hard")(state)
    return time.monotonic() - started


def main() -> int:
    build_tables()
    states, times = zip(*play_match(), strict=True)
    median = statistics.median(times)
    print(f"{len(times)} moves: median {median:.2f} ms, longest {max(times):.2f} ms")
    thoughts = [thinking_time(state) for state in states[::50]]
    print(f"hard, in {len(thoughts)} positions: longest {max(thoughts):.2f} s")
    return int(median >= TARGET_MS or max(thoughts) > LEVELS["hard"].seconds)


if __name__ == "__main__":
    sys.exit(main())
