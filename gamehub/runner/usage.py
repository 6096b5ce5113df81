"""What the processes in a sandbox have used, read from outside it."""

import os
from contextlib import suppress
from typing import NamedTuple

_TICKS = os.sysconf("SC_CLK_TCK")
_PAGE = os.sysconf("SC_PAGE_SIZE")


class Usage(NamedTuple):
    cpu: float = 0
    """The seconds of all threads and processes, those that have ended too."""
    memory: int = 0
    threads: int = 0
    disk: int = 0
    files: int = 0


class Meter:
    """``pid`` is the sandbox's first process. Its /proc lists that sandbox's processes alone."""

    def __init__(self, pid: int) -> None:
        self._proc = os.open(f"/proc/{pid}/root/proc", os.O_RDONLY)
        self._disk = os.open(f"/proc/{pid}/root/tmp", os.O_RDONLY)
        self._own_ticks: dict[int, int] = {}
        self._ticks = 0

    def read(self) -> Usage:
        ticks = pages = threads = 0
        # A parent is read before its children, so that one who ends meanwhile is not counted twice.
        for pid in self._numbered("."):
            with suppress(OSError, ValueError, IndexError):  # It has just ended.
                status = self._file(f"{pid}/stat").rpartition(b")")[2].split()
                user, system, child_user, child_system = map(int, status[11:15])
                self._own_ticks[pid] = user + system
                ticks += user + system + child_user + child_system
                threads += int(status[17])
                pages += self._private_pages(pid, ended=status[0] == b"Z")
        # A parent may disown the time of its children. What they were seen to use still counts.
        self._ticks = max(self._ticks, ticks, sum(self._own_ticks.values()))
        disk = os.fstatvfs(self._disk)
        used = (disk.f_blocks - disk.f_bfree) * disk.f_bsize
        return Usage(
            self._ticks / _TICKS, pages * _PAGE, threads, used, disk.f_files - disk.f_ffree
        )

    def _private_pages(self, pid: int, ended: bool) -> int:
        """A process whose first thread has ended shows its memory only through the others."""
        thread = self._numbered(f"{pid}/task")[-1] if ended else pid
        _, resident, shared, *_ = self._file(f"{thread}/statm").split()
        return int(resident) - int(shared)

    def _numbered(self, path: str) -> list[int]:
        folder = os.open(path, os.O_RDONLY, dir_fd=self._proc)
        try:
            return sorted(int(each.name) for each in os.scandir(folder) if each.name.isdigit())
        finally:
            os.close(folder)

    def _file(self, path: str) -> bytes:
        file = os.open(path, os.O_RDONLY, dir_fd=self._proc)
        try:
            return os.read(file, 4096)
        finally:
            os.close(file)

    def close(self) -> None:
        os.close(self._proc)
        os.close(self._disk)
