"""Acting, ahead of time, as the user that ``twistd --uid`` is going to become."""

import os
import pwd
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def acting_as(uid: int | None, gid: int | None) -> Iterator[None]:
    """Give the files that root makes in the block, and its logins to a database, to that user."""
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
