"""Blokus at its largest: building the piece tables, finding the next colour, and thinking."""

import select
import time
from statistics import median

from benchmarks.servers import hub
from gamehub.bots.levels import chooser
from gamehub.games.blokus import GAME, State
from tests.e2e.pests import MAGIC

SIZE = 8


def longest_wait():
    """Keep asking a new hub something until its first match at this size has begun."""
    with hub(limits={"command_burst": 1_000_000}) as server:
        host, other = server.connect("blokus"), server.connect("blokus")
        other.send(MAGIC)
        other.stream.read(len(MAGIC))
        host.send(MAGIC + b'9~REG:3"ann18~NEWGAME:"1#%d#3"big' % SIZE)
        heard, longest = b"", 0
        while b"TURN:" not in heard:
            began = time.perf_counter()
            other.send(b"5~PING:")
            assert other.stream.read(7) == b"5~PONG:"
            longest = max(longest, time.perf_counter() - began)
            if select.select([host.socket], [], [], 0.001)[0]:
                heard += host.socket.recv(1 << 20)
    return longest


def play_match():
    """Yield each position, and the CPU seconds of playing and finding the next colour."""
    choose, state = chooser(GAME, "random", 0), State.new(4, SIZE)
    while state.outcome is None:
        move, began = choose(state), time.process_time()
        after = state.play(move)
        yield state, time.process_time() - began
        state = after


def thinking_time(state):
    began = time.perf_counter()
    chooser(GAME, "hard")(state)
    return time.perf_counter() - began


def blokus():
    """Blokus at size 8"""
    wait = max(longest_wait() for _ in range(3))
    yield "Blokus at size 8: longest wait while tables are built (50 ms)", f"{wait * 1e3:.0f} ms"
    states, times = zip(*play_match(), strict=True)
    figure = f"{median(times) * 1e3:.2f} ms (longest {max(times) * 1e3:.1f})"
    yield "  a move and the next colour, median", figure
    thoughts = [thinking_time(state) for state in states[::50]]
    yield f"  the longest of {len(thoughts)} moves by hard (1 s)", f"{max(thoughts):.2f} s"
