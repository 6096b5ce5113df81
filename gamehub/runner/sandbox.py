"""One shell line in a sandbox, which runs only in its turns and is held to its limits."""

import ctypes
import json
import math
import os
import shlex
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import NamedTuple

from gamehub.bots.bundle import MIB
from gamehub.bots.process import LineProcess, ProcessFailed
from gamehub.interfaces import IGame
from gamehub.runner import walls
from gamehub.runner.log import Log
from gamehub.runner.usage import Meter, Usage

THREADS = 100
DISK = 64 * MIB
FILES = 10_000
OUTPUT = 4 * MIB
GRACE = 0.05
"""The seconds by which a turn may overrun: CPU time is counted in hundredths."""

_WATCH_EVERY = 0.05
_SETTING_UP = 30
_PR_SET_CHILD_SUBREAPER = 36
# The limits that the kernel keeps are looser than the stated ones. They bound what can happen
# between two looks, and leave it to the look to say which limit was passed.
_SCRIPT = """
ulimit -u {threads} -d {data} -n 256 -c 0 || exit
{listen}
echo up; read || exit
tar -xf - <&{archive} || exit
exec {archive}<&- {link}>&-
exec sh -c "$1"
"""
_LISTEN = """
import socket
listener = socket.create_server(("127.0.0.1", {port}))
socket.send_fds(socket.socket(fileno={link}), [b"."], [listener.fileno()])
"""
# What programs say as they die of the kernel's limits.
_OUT_OF_MEMORY = ("MemoryError", "bad_alloc", "out of memory", "Cannot allocate memory")
_OUT_OF_THREADS = ("annot fork", "fork: ", "t start new thread", "unable to create native thread")


class SandboxFailed(Exception):
    """The sandbox could not be made, or was killed from outside. No bot is to blame."""


class OutOfTime(ProcessFailed):
    pass


class Setting(NamedTuple):
    """What a runner's sandboxes for one job share."""

    games: tuple[IGame, ...]
    """Those whose rules a Python bot can import."""
    memory: int
    """In MiB."""
    check: Callable[[], None] = lambda: None
    """Called often, to raise if the job is no longer wanted."""


def adopt_orphans() -> None:
    """Bubblewrap leaves a sandbox's first process to init, which a container may lack."""
    ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def wall_limit(allowed: float, used: float) -> float:
    """Return the seconds on the wall for a turn. It grows with work, which a busy machine slows."""
    return 3 + 2 * allowed + 10 * used


class Sandbox(LineProcess):
    """``archive`` is a tar file of its folder. With a ``port``, it has a `listener` on that.

    It ends with the thread that made it. What it does wrong is a `ProcessFailed`.
    """

    def __init__(
        self, setting: Setting, line: str, archive: bytes, log: Log, port: int | None = None
    ) -> None:
        self.divert: Callable[[bytes], object] | None = None
        """Takes its standard output, where that is not lines to `receive`."""
        self.most_output = OUTPUT
        self._setting = setting
        self._log = log
        self.cleanup = ExitStack()
        self._meter: Meter | None = None
        self._group: int | None = None
        self._usage = Usage()
        self._watched = self._charged = 0.0
        self._printed = 0
        self._turn_began, self._allowed = math.inf, math.inf
        with ExitStack() as on_failure:
            on_failure.push(self.cleanup)
            try:
                self._start(line, archive, port)
            except (ProcessFailed, OSError, ValueError) as error:
                raise SandboxFailed(str(log).strip() or f"the sandbox {error}") from None
            on_failure.pop_all()

    def _start(self, line: str, archive: bytes, port: int | None) -> None:
        memory = self._setting.memory
        with ExitStack() as given:
            ours, theirs = map(given.enter_context, socket.socketpair())
            errors, their_errors = _pipe(self.cleanup, given)
            facts, their_facts = _pipe(given, given)
            contents = archive, walls.system_call_filter(), walls.HOSTS
            tar, rules, hosts = files = [_file_of(each, given) for each in contents]
            link = theirs.fileno()
            listen = [sys.executable, "-ISc", _LISTEN.format(port=port, link=link)]
            script = _SCRIPT.format(
                threads=THREADS + 28,
                data=(2 * memory + 512) * 1024,
                listen=f"{shlex.join(listen)} || exit" if port else "",
                archive=tar,
                link=link,
            )
            command = walls.command(self._setting.games, memory, DISK + MIB)
            command += ["--ro-bind-data", str(hosts), "/etc/hosts", "--remount-ro", "/"]
            command += ["--seccomp", str(rules), "--info-fd", str(their_facts)]
            super().__init__(
                [*command, "bash", "--norc", "-c", script, "bash", line],
                stderr=their_errors,
                pass_fds=[*files, link, their_facts],
                # A bot can read the environment of the sandbox's first process.
                env={"PATH": os.defpath},
                cwd="/",
                process_group=0,
            )
            self.cleanup.callback(self._end)
            os.set_blocking(errors, False)
            self._errors = errors
            self.readers[errors] = self._read_errors
            self.receive(time.monotonic() + _SETTING_UP)
            self._group = json.loads(os.read(facts, 4096))["child-pid"]
            self._meter = Meter(self._group)
            self.cleanup.callback(self._close_meter)
            if port:
                (passed,) = socket.recv_fds(ours, 1, 1, socket.MSG_CMSG_CLOEXEC)[1]
                self.listener = self.cleanup.enter_context(socket.socket(fileno=passed))
        self.send(b"")

    @contextmanager
    def turn(self, seconds: float) -> Iterator[None]:
        """Let it run, for ``seconds`` of CPU time since the last `charge`."""
        self._turn_began, self._allowed = time.monotonic(), seconds
        self._signal_all(signal.SIGCONT)
        try:
            yield
            self._signal_all(signal.SIGSTOP)
            self.watch()
        except ProcessFailed:
            self.kill()
            raise
        finally:
            self._turn_began, self._allowed = math.inf, math.inf

    def charge(self) -> float:
        """Return the CPU time that it has used since this was last called."""
        spent, self._charged = self._usage.cpu - self._charged, self._usage.cpu
        return spent

    def watch(self) -> None:
        """Raise if it is past a limit."""
        self._setting.check()
        if self._meter is None:
            return
        self._usage, self._watched = self._meter.read(), time.monotonic()
        if limit := self._limit_passed():
            self.kill()
            raise ProcessFailed(limit)
        used, waited = self._usage.cpu - self._charged, self._watched - self._turn_began
        if used > self._allowed + GRACE:
            raise OutOfTime(f"ran out of time: it had {self._allowed:.2f} s of CPU time")
        if waited > wall_limit(self._allowed, used):
            raise OutOfTime(
                f"ran out of time: it passed the wall limit, silent for {waited:.0f} s "
                f"with {used:.2f} s of CPU time used"
            )

    def _limit_passed(self, last_words: str = "") -> str | None:
        usage, memory = self._usage, self._setting.memory
        limits = {
            f"{THREADS} processes and threads": usage.threads > THREADS
            or any(words in last_words for words in _OUT_OF_THREADS),
            f"{memory} MiB of memory": usage.memory > memory * MIB
            or any(words in last_words for words in _OUT_OF_MEMORY),
            f"{DISK // MIB} MiB of disk": usage.disk > DISK,
            f"{FILES} files on its disk": usage.files > FILES,
            f"{self.most_output // MIB} MiB of output": self._printed > self.most_output,
        }
        return next((f"went past its limit of {name}" for name in limits if limits[name]), None)

    def exchange(self, deadline: float, most: float) -> None:
        if time.monotonic() - self._watched >= _WATCH_EVERY or self._printed > self.most_output:
            self.watch()
        super().exchange(deadline, min(most, _WATCH_EVERY))

    def _keep(self, data: bytes) -> None:
        self._printed += len(data)
        (self.divert or super()._keep)(data)

    def _read_errors(self) -> None:
        with suppress(BlockingIOError):
            if data := os.read(self._errors, 65536):
                self._printed += len(data)
                self._log.write(data)
            else:
                self.readers.pop(self._errors, None)

    @property
    def succeeded(self) -> bool:
        return self._child.returncode == 0

    def _how_it_ended(self) -> str:
        # Bubblewrap holds the output open, so it is ending, however long a busy machine takes.
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(_SETTING_UP)
        status = self._child.returncode
        self._read_errors()
        self._log.write(self._received)
        if status is None or status < 0:
            raise SandboxFailed(f"the sandbox {super()._how_it_ended()}")
        self._usage = self._meter.read() if self._meter else self._usage
        if limit := self._limit_passed(str(self._log)[-4000:] if status else ""):
            return limit + ", of which Java's heap has 70%" * ("Java heap space" in str(self._log))
        with suppress(ValueError):
            return f"was killed by the signal {signal.Signals(status - 128).name}"
        return f"exited with status {status}"

    def _signal_all(self, number: int) -> None:
        if self._group is not None and self._child.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(self._group, number)

    def kill(self) -> None:
        """End its processes. Bubblewrap is left to reap them, and then to exit."""
        self._signal_all(signal.SIGKILL)

    def close(self) -> None:
        self.cleanup.close()

    def _close_meter(self) -> None:
        meter, self._meter = self._meter, None
        assert meter is not None
        meter.close()

    def _end(self) -> None:
        self.kill()
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(5 if self._group else 0)
        if self._child.returncode is None:
            super().kill()
        super().close()
        if self._group is not None:
            with suppress(ChildProcessError):  # See `adopt_orphans`.
                os.waitpid(self._group, 0)
        self._read_errors()


def _pipe(reading: ExitStack, writing: ExitStack) -> tuple[int, int]:
    ends = os.pipe()
    reading.callback(os.close, ends[0])
    writing.callback(os.close, ends[1])
    return ends


def _file_of(contents: bytes, cleanup: ExitStack) -> int:
    file = cleanup.enter_context(os.fdopen(os.memfd_create("sandbox"), "w+b"))
    file.write(contents)
    file.seek(0)
    return file.fileno()
