"""Starting the hub and the relay, and reading what they use from ``/proc``."""

import os
import re
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.e2e.process import HubProcess


@contextmanager
def scratch():
    """A folder on the checkout's disk: the system's temporary one may be in memory."""
    with tempfile.TemporaryDirectory(prefix="bench-", dir=".") as folder:
        yield Path(folder).resolve()


@contextmanager
def hub(folder=None, **sections):
    with scratch() as fresh:
        server = HubProcess(folder or fresh, sections)
        try:
            yield server.start()
        finally:
            server.stop()
            for each in server.sockets:
                each.close()


def timed_hub(**sections):
    """A hub whose matches have a clock, which no benchmark lets run out."""
    return hub(clocks={"default": "30+3"}, **sections)


class Relay:
    def __enter__(self):
        command = [sys.executable, "-m", "benchmarks.relay"]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE)
        self.ports = {"othello": int(self.process.stdout.readline())}
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.communicate()


def cpu_seconds(server):
    """User and system time, over all of the process's threads."""
    fields = Path(f"/proc/{server.process.pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def resident_kib(server):
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(r"VmRSS:\s*(\d+)", status)[1])
