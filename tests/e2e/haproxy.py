"""Debian's HAProxy with config/haproxy.cfg, moved to free ports on loopback."""

import re
import shutil
import socket
import subprocess
from pathlib import Path

import pytest

from tests.e2e.process import PATIENCE, Output, Socket

CONFIG = Path(__file__).parents[2] / "config/haproxy.cfg"
# A hub does not limit loopback, so the header gives this client a documentation address.
STRANGER = "127.0.0.7"
AS_IF_ELSEWHERE = f"    tcp-request connection set-src ipv4(192.0.2.7) if {{ src {STRANGER} }}\n"


class HAProxy:
    """It has ``ports`` and ``connect``, as a hub has."""

    def __init__(self, folder, *hubs, version=2):
        program = shutil.which("haproxy") or shutil.which("/usr/sbin/haproxy")
        if program is None:
            pytest.skip("haproxy is not installed")
        head, *sections = re.split(r"(?m)^(?=listen )", CONFIG.read_text())
        text = re.sub(r"(?m)^ +user .*\n +group .*$", "    maxconn 200", head)
        if version == 1:
            text = text.replace("send-proxy-v2", "send-proxy")
        self.ports, self.sockets, listening = {}, [], []
        for section in sections:
            name = section.split()[1]
            listening.append(socket.create_server(("127.0.0.1", 0)))
            self.ports[name] = listening[-1].getsockname()[1]
            section = re.sub(r"bind .*", f"bind fd@{listening[-1].fileno()}", section)
            for number, hub in enumerate(hubs, 1):
                section = re.sub(
                    rf"10\.0\.0\.{number}:\d+", f"127.0.0.1:{hub.ports[name]}", section
                )
            text += section + AS_IF_ELSEWHERE
        (folder / "haproxy.cfg").write_text(text)
        self._process = subprocess.Popen(
            [program, "-db", "-f", folder / "haproxy.cfg"],
            pass_fds=[each.fileno() for each in listening],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        for each in listening:
            each.close()
        self.log = Output(self._process.stdout)

    def connect(self, name):
        self.sockets.append(Socket(self.ports[name]))
        return self.sockets[-1]

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for each in self.sockets:
            each.close()
        self._process.kill()
        self._process.wait(PATIENCE)
