"""The hub's resident memory."""

from benchmarks.servers import hub, resident_kib
from tests.e2e.crowd import Crowd
from tests.e2e.pests import DIALECTS, LIMITS, pester

IDLE = 10_000


def idle():
    """Memory of idle players"""
    with hub() as server, Crowd(server.ports["othello"], 100, b"warm"):
        before = resident_kib(server)
        with Crowd(server.ports["othello"], IDLE):
            each = (resident_kib(server) - before) / IDLE
    yield f"Memory for each of {IDLE:,} idle players", f"{each:.1f} KiB"


def pests():
    """Memory under bad clients"""
    with hub(limits=LIMITS) as server, Crowd(server.ports["othello"], 20) as crowd:
        crowd.queue()
        sizes = []
        for _ in range(10):
            for listener in DIALECTS:
                pester(server, listener, crowd)
            sizes.append(resident_kib(server) / 1024)
    figures = ", ".join(f"{sizes[index]:.1f}" for index in (0, 3, 6, 9))
    yield "Memory after 1, 4, 7 and 10 waves of bad clients (level)", f"{figures} MiB"


def finished():
    """Memory after many matches"""
    sizes = []
    with hub() as server:
        # New players each time, so that what a connection or a name leaves behind shows too.
        for batch in range(10):
            with Crowd(server.ports["othello"], 400, b"b%d-" % batch) as crowd:
                crowd.queue()
                crowd.run(lambda crowd=crowd: crowd.finished >= 2000)
                sizes.append(resident_kib(server) / 1024)
    figures = ", ".join(f"{sizes[index]:.1f}" for index in (1, 4, 7, 9))
    yield "Memory after 4, 10, 16 and 20 thousand matches (level)", f"{figures} MiB"
