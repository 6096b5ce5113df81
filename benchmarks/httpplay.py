"""What playing over HTTP costs."""

import time
from contextlib import ExitStack
from statistics import median

from benchmarks.servers import cpu_seconds, hub, resident_kib
from tests.e2e.crowd import Crowd, scripts
from tests.e2e.httpplay import Caller, make_tokens

WAITING = 5000
QUIET = 10


def _round_trips(callers, script, wait):
    """Play a match. Yield the time from sending each move to the first answer that tells of it.

    With ``wait`` that is the opponent's: its own last move has been waiting for this one.
    """
    for caller in callers:
        match = caller.ask("POST", "/api/play/othello", {})[1]["match"]
    callers[1].send("GET", f"/api/play/othello?wait={wait}")
    if not wait:
        callers[1].receive()
    for ply, line in enumerate(script):
        mover, other = callers[ply % 2], callers[1 - ply % 2]
        body, began = {"ply": ply, "move": int(line[5:])}, time.perf_counter()
        mover.send("POST", f"/api/matches/{match}/moves?wait={wait}", body)
        assert (other if wait else mover).receive()[1]["ply"] == ply + 1
        yield time.perf_counter() - began
    if wait:
        mover.receive()


def http_latency():
    """Round trip over HTTP"""
    with hub() as server, ExitStack() as stack:
        callers = [stack.enter_context(Caller(server, t)) for t in make_tokens(server, "ab")]
        crowd = stack.enter_context(Crowd(server.ports["othello"], 2))
        crowd.round_trips, trips = [], {0: [], 60: []}
        crowd.queue()
        # They take turns, so that a machine whose speed drifts treats them alike.
        for script in scripts():
            for wait, times in trips.items():
                times += _round_trips(callers, script, wait)
            crowd.play(len(script))
    for whom, times in zip(("the mover", "a waiting opponent"), trips.values(), strict=True):
        yield f"A move over HTTP, until {whom} is answered", f"{median(times) * 1e3:.2f} ms"
        ratio = median(times) / median(crowd.round_trips)
        yield "  times the Othello protocol's round trip", f"{ratio:.2f}"


def _wait(stack, server, tokens):
    """Have each seek a match that nobody else wants, and wait for it."""
    for number, token in enumerate(tokens):
        caller = stack.enter_context(Caller(server, token))
        caller.ask("POST", "/api/play/othello", {"clock": f"{1 + number / 100:.2f}+0"})
        caller.send("GET", "/api/play/othello?wait=60")


def http_waiting():
    """Waiting requests"""
    with hub(web={"grace": 1}) as server:
        tokens = make_tokens(server, [f"p{number}x" for number in range(WAITING + 100)])
        with ExitStack() as stack:
            _wait(stack, server, tokens[WAITING:])
        idle, before, sizes = _busy(server), resident_kib(server), []
        for _ in range(3):
            with ExitStack() as stack:
                _wait(stack, server, tokens[:WAITING])
                sizes.append(resident_kib(server))
                busy = _busy(server)
            time.sleep(5)
    each = (sizes[0] - before) / WAITING
    yield f"Memory for each of {WAITING:,} waiting requests", f"{each:.1f} KiB"
    yield "  CPU while they wait, and with none", f"{busy:.1%}, {idle:.1%}"
    figures = ", ".join(f"{size / 1024:.1f}" for size in sizes)
    yield "  memory in three waves that hang up (level)", f"{figures} MiB"


def _busy(server):
    """Return the share of a core that the hub uses when it is left alone."""
    before = cpu_seconds(server)
    time.sleep(QUIET)
    return (cpu_seconds(server) - before) / QUIET
