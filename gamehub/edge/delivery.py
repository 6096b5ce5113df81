"""How long the hub waits for a peer to read its output."""

from collections.abc import Callable

from twisted.internet.interfaces import IReactorTime

from gamehub.foundation.timing import Timer

FLOOR = 1024
"""The fewest bytes a second that a peer may take, on average."""
PATIENCE = 60
"""The seconds by which it may fall behind that. Reading faster earns it no more."""
_POLL = 5


def watch_delivery(
    clock: IReactorTime, timer: Timer, undelivered: Callable[[], int], ended: Callable[[], None]
) -> None:
    """Call ``ended`` once nothing is left or the peer is too slow, unless ``timer`` is reset."""

    def poll(before: int, deadline: float) -> None:
        now, left = clock.seconds(), undelivered()
        deadline = min(deadline + max(before - left, 0) / FLOOR, now + PATIENCE)
        if left and now < deadline:
            timer.set(_POLL, poll, left, deadline)
        else:
            ended()

    timer.set(_POLL, poll, undelivered(), clock.seconds() + PATIENCE)
