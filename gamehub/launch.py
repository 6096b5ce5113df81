"""Fitting in with what starts the hub: twistd's change of user, and systemd."""

import os
import pwd
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress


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


def notify_ready() -> None:
    """Tell systemd that the start has succeeded, if it is waiting to hear (``Type=notify``)."""
    if not (path := os.environ.pop("NOTIFY_SOCKET", "")):
        return
    with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        address = f"\0{path[1:]}" if path.startswith("@") else path
        systemd.sendto(b"READY=1", socket.MSG_DONTWAIT, address)
