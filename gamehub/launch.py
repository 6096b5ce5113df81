"""Fitting in with what starts the hub: twistd's change of user, signals, and systemd."""

import os
import pwd
import signal
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any


@contextmanager
def acting_as(uid: int | None, gid: int | None) -> Iterator[None]:
    """Be for a while the user that ``twistd --uid`` will become, who must own the database."""
    if uid is None or os.geteuid() != 0:
        yield
        return
    before = os.getegid()
    os.setegid(pwd.getpwuid(uid).pw_gid if gid is None else gid)
    os.seteuid(uid)
    try:
        yield
    finally:
        os.seteuid(0)
        os.setegid(before)


def on_repeated_signal(reactor: Any, hurry: Callable[[], None]) -> None:
    """Leave the first SIGTERM or SIGINT to the running reactor, and ``hurry`` at any later one.

    The reactor would answer those with a traceback.
    """
    first = {number: signal.getsignal(number) for number in (signal.SIGTERM, signal.SIGINT)}

    def handle(number: int, frame: Any) -> None:
        stop = first.get(signal.Signals(number))
        first.clear()
        if callable(stop):
            stop(number, frame)
        else:
            reactor.callFromThread(hurry)

    for number, handler in first.items():
        if callable(handler):
            signal.signal(number, handle)


def notify_ready() -> None:
    """Tell systemd that the start has succeeded, if it is waiting to hear (``Type=notify``)."""
    if not (path := os.environ.pop("NOTIFY_SOCKET", "")):
        return
    with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        address = f"\0{path[1:]}" if path.startswith("@") else path
        systemd.sendto(b"READY=1", socket.MSG_DONTWAIT, address)
