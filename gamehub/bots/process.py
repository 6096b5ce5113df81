"""A child process that is spoken to in lines: the parent's side, and the child's."""

import fcntl
import math
import os
import select
import signal
import subprocess
import sys
import termios
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, BinaryIO

_LONGEST_LINE = 1 << 20


class ProcessFailed(Exception):
    """``str()`` of it says what the process did, and wants a subject before it."""


class Silent(ProcessFailed):
    """No answer came in time."""


class LineProcess:
    """For a parent that may block, so never the reactor.

    ``options`` are Popen's. With ``process_group=0``, the child's own children end with it.
    """

    def __init__(self, command: Sequence[str], **options: Any) -> None:
        try:
            self._child = subprocess.Popen(
                command, bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options
            )
        except (OSError, ValueError) as error:
            why = getattr(error, "strerror", error)
            raise ProcessFailed(f"cannot be started: {command[0]}: {why}") from None
        assert self._child.stdin is not None
        assert self._child.stdout is not None
        self._input, self._output = self._child.stdin, self._child.stdout
        self._signal = os.killpg if options.get("process_group") == 0 else os.kill
        self._received = b""
        self._unsent = bytearray()
        self._ends_input = False
        self.readers: dict[int, Callable[[], None]] = {}
        """Other descriptors to attend to while waiting, each with the function that reads it."""
        os.set_blocking(self._input.fileno(), False)

    def send(self, line: bytes) -> None:
        """What it is not ready to read is sent while `receive` waits."""
        self._unsent += line + b"\n"
        self._flush()

    def end_input(self) -> None:
        self._ends_input = True
        self._flush()

    def _flush(self) -> None:
        try:
            if self._unsent:
                del self._unsent[: self._input.write(self._unsent) or 0]
        except BrokenPipeError:  # If it has gone, `receive` says how.
            self._unsent.clear()
        if self._ends_input and not self._unsent:
            self._input.close()

    def receive(self, deadline: float) -> bytes:
        """Return the next line, if it comes before `time.monotonic` reaches ``deadline``."""
        while b"\n" not in self._received:
            if len(self._received) > _LONGEST_LINE:
                raise ProcessFailed("wrote a line without an end")
            self.exchange(deadline, 1)
        line, _, self._received = self._received.partition(b"\n")
        return line

    def await_reading(self, deadline: float) -> None:
        """Wait until it has read all that has been sent, or has written more than is kept."""
        while len(self._received) <= _LONGEST_LINE and not self.has_read:
            self.exchange(deadline, 0.002)

    @property
    def has_read(self) -> bool:
        """Whether it has read all that has been sent."""
        return not self._unsent and not any(fcntl.ioctl(self._input, termios.FIONREAD, bytes(4)))

    def exchange(self, deadline: float, most: float) -> None:
        """Write and read what can be, waiting for at ``most`` so many seconds."""
        left, poll = deadline - time.monotonic(), select.poll()
        for descriptor in (self._output.fileno(), *self.readers):
            poll.register(descriptor, select.POLLIN)
        if self._unsent:
            poll.register(self._input, select.POLLOUT)
        ready = dict(poll.poll(math.ceil(1000 * min(max(left, 0), most))))
        self._flush()
        for descriptor in ready:
            if read := self.readers.get(descriptor):
                read()
        if self._output.fileno() in ready:
            if not (data := self._output.read(65536)):
                raise ProcessFailed(self._how_it_ended())
            self._keep(data)
        elif self._child.poll() is not None:  # A child of its own keeps the pipe open.
            raise ProcessFailed(self._how_it_ended())
        elif left <= 0:
            raise Silent("did not answer in time")

    def _keep(self, data: bytes) -> None:
        self._received += data

    def _how_it_ended(self) -> str:
        try:
            status = self._child.wait(1)
        except subprocess.TimeoutExpired:
            return "closed its output"
        return f"exited with status {status}" if status >= 0 else f"was killed by signal {-status}"

    def kill(self) -> None:
        """End it. Unlike the rest, this may be called from any thread."""
        alive = self._child.returncode is None
        if not self._output.closed and (alive or self._signal is os.killpg):
            with suppress(ProcessLookupError, PermissionError):
                self._signal(self._child.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        self._child.wait()
        self._input.close()
        self._output.close()


def python_command(module: str) -> tuple[list[str], dict[str, str]]:
    """Return arguments and an environment that find the same gamehub and plugins, and no others."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    return [sys.executable, "-P", "-m", module], environment


def private_streams() -> tuple[BinaryIO, BinaryIO]:
    """Take over standard input and output, so that a game or a bot can use neither."""
    streams = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return streams


def serve(answer: Callable[[bytes], bytes]) -> None:
    """Be the child: answer each line, until the parent has gone."""
    # Ctrl-C is then the parent's alone to act on, and whatever we start can be ended with us.
    os.setpgid(0, 0)
    requests: SimpleQueue[bytes] = SimpleQueue()
    questions, answers = private_streams()

    def listen() -> None:
        for line in questions:
            requests.put(line)
        # The pipe closes however the parent ends, so this stops us even in the middle of a search.
        os.killpg(0, signal.SIGKILL)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        answers.write(answer(requests.get()))
        answers.flush()
