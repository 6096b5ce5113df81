"""A real ``twistd gamehub`` on free loopback ports, and blocking clients for it."""

import json
import re
import signal
import socket
import subprocess
import sys
import threading
from functools import cache
from pathlib import Path

from gamehub.plugins import find_components

PATIENCE = 60
TWISTD = [str(Path(sys.executable).with_name("twistd")), "--nodaemon", "--pidfile="]
GAMEHUB = [sys.executable, "-m", "gamehub"]


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value)


def to_toml(sections):
    return "".join(
        f"[{name}]\n" + "".join(f"{key} = {_toml(value)}\n" for key, value in table.items())
        for name, table in sections.items()
    )


@cache
def listeners():
    return [name for name, m in find_components().items() if hasattr(m.Settings(), "listen")]


class Output:
    """What a process has printed so far."""

    def __init__(self, stream):
        self.text = ""
        self._ended = False
        self._changed = threading.Condition()
        threading.Thread(target=self._follow, args=(stream,), daemon=True).start()

    def _follow(self, stream):
        with stream:
            for line in stream:
                with self._changed:
                    self.text += line
                    self._changed.notify_all()
        with self._changed:
            self._ended = True
            self._changed.notify_all()

    def whole(self):
        """Wait for the end, and return everything."""
        with self._changed:
            assert self._changed.wait_for(lambda: self._ended, PATIENCE)
            return self.text

    def wait_for(self, pattern, count=1):
        """Wait until ``pattern`` has been printed ``count`` times, and return that match."""

        def found():
            return list(re.finditer(pattern, self.text))[count - 1 :]

        with self._changed:
            self._changed.wait_for(lambda: found() or self._ended, PATIENCE)
            assert found(), f"{pattern!r} never came in:\n{self.text}"
            return found()[0]


class HubProcess:
    """Get one from the ``run_hub`` fixture. After `stop` or `kill`, `start` keeps the ports."""

    def __init__(self, folder, sections, launcher=TWISTD):
        self.launcher = launcher
        self.folder = folder
        self.sections = sections
        self.config = folder / "gamehub.toml"
        self.ports = {}
        self.process = None
        self.sockets = []

    def write_config(self):
        sections = {
            name: {"listen": f"tcp:{self.ports.get(name, 0)}:interface=127.0.0.1"}
            for name in listeners()
        }
        for name, table in self.sections.items():
            sections[name] = sections.get(name, {}) | table
        self.config.write_text(to_toml(sections))

    def start(self):
        self.write_config()
        self.log = Output(self.launch())
        self.log.wait_for("gamehub is ready")
        found = re.findall(r"(\w+) listens on \S*127\.0\.0\.1:(\d+)", self.log.text)
        self.ports = {name: int(port) for name, port in found}
        return self

    def launch(self):
        """Start the process, and return the stream of what it prints."""
        self.process = subprocess.Popen(
            [*self.launcher, "gamehub", "--config", self.config],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        return self.process.stdout

    def stop(self, signal_number=signal.SIGTERM):
        self.process.send_signal(signal_number)
        return self.process.wait(PATIENCE)

    def kill(self):
        self.stop(signal.SIGKILL)

    def connect(self, name):
        self.sockets.append(Socket(self.ports[name]))
        return self.sockets[-1]

    def command(self, *arguments, stdin=""):
        """Run ``gamehub ARGUMENTS --config FILE`` beside the hub."""
        return subprocess.run(
            [*GAMEHUB, *arguments, "--config", self.config],
            cwd=self.folder,
            input=stdin,
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )


class Socket:
    def __init__(self, port):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.stream = self.socket.makefile("rb")

    def send(self, data):
        self.socket.sendall(data)

    def line(self):
        """Return the next line with its ending, or nothing if the connection has closed."""
        return self.stream.readline()

    def until(self, pattern):
        """Skip to the next line in which ``pattern`` is found, and return that match."""
        while line := self.line():
            if found := re.search(pattern, line):
                return found
        raise AssertionError(f"closed before {pattern!r}")

    def close(self):
        self.stream.close()
        self.socket.close()
