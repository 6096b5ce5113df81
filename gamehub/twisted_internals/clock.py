"""Twisted's timers follow the wall clock, and it has no setting for a monotonic one."""

import time
from typing import Any


def make_steady(reactor: Any) -> None:
    """Replace ``seconds``, which ``callLater`` reads, so that both ignore the clock's steps."""
    offset = reactor.seconds() - time.monotonic()
    reactor.seconds = lambda: time.monotonic() + offset
    reactor.wall_seconds = time.time
