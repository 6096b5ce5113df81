"""Fitting in with what starts the hub: twistd's change of user, signals, and systemd."""

import os
import pwd
import signal
import socket
import stat
from collections.abc import Callable, Iterator, Mapping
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


def hand_over_log(launcher: Mapping[str, Any]) -> None:
    """Give twistd's log to the user that it will become, who could not rotate root's."""
    uid, gid, path = launcher.get("uid"), launcher.get("gid"), launcher.get("logfile")
    path = path or (None if launcher.get("nodaemon") or launcher.get("debug") else "twistd.log")
    if uid is None or os.geteuid() != 0 or path in (None, "-"):
        return
    if launcher.get("syslog") or launcher.get("logger"):
        return
    # That user can write in the log's folder, so the name may be a link to a file of root's.
    with suppress(OSError):
        log = os.open(str(path), os.O_WRONLY | os.O_CREAT | os.O_NOFOLLOW | os.O_NONBLOCK, 0o644)
        try:
            if stat.S_ISREG((found := os.fstat(log)).st_mode) and found.st_nlink == 1:
                os.fchown(log, uid, pwd.getpwuid(uid).pw_gid if gid is None else gid)
        finally:
            os.close(log)


def is_absent_credential(path: str) -> bool:
    """Tell whether a file is one that systemd gives to the service, and this is not the service."""
    places = ("$CREDENTIALS_DIRECTORY/", "${CREDENTIALS_DIRECTORY}/", "/run/credentials/")
    if "CREDENTIALS_DIRECTORY" in os.environ or not path.startswith(places):
        return False
    return not os.access(path, os.R_OK)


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

    # A copy, for a signal may come in the middle.
    for number, handler in list(first.items()):
        if callable(handler):
            signal.signal(number, handle)


def notify_ready() -> None:
    """Tell systemd that the start has succeeded, if it is waiting to hear (``Type=notify``)."""
    if not (path := os.environ.pop("NOTIFY_SOCKET", "")):
        return
    with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        address = f"\0{path[1:]}" if path.startswith("@") else path
        systemd.sendto(b"READY=1", socket.MSG_DONTWAIT, address)
