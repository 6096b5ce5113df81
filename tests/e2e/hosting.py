"""Authors and runners, as real processes beside a `HubProcess`."""

import json
import os
import subprocess
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from tests.e2e.process import GAMEHUB, PATIENCE, Output

FIRST = "def choose(state):\n    print('ply')\n    return next(state.moves())\n"
LAST = "def choose(state):\n    return list(state.moves())[-1]\n"


def url(hub):
    return f"http://127.0.0.1:{hub.ports['web']}"


class Runner:
    def __init__(self, hub, *arguments, token=None):
        where = ["--server", url(hub)] if token else ["--config", hub.config]
        self.process = subprocess.Popen(
            [*GAMEHUB, "runner", "run", *where, *arguments],
            cwd=hub.folder,
            env=os.environ | {"GAMEHUB_TOKEN": token or ""},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        self.output = Output(self.process.stdout)

    def descendants(self):
        listed = subprocess.run(["ps", "-eo", "pid=,ppid="], capture_output=True, text=True)
        parents, found = [line.split() for line in listed.stdout.splitlines()], [self.process.pid]
        for pid in found:
            found += [int(child) for child, parent in parents if int(parent) == pid]
        return found[1:]

    def close(self):
        self.process.kill()
        self.process.wait()


class Author:
    def __init__(self, hub, name, token=None):
        self.hub, self.name = hub, name
        if token is None:
            hub.command("account", "add", name, stdin="a password\n").check_returncode()
        self.token = token or hub.command("token", "add", name, "--submit").stdout.strip()

    def ask(self, path, body=None):
        """Return the status, and the JSON or the text."""
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        request = Request(url(self.hub) + path, data, {"Authorization": f"Bearer {self.token}"})
        try:
            answer = urlopen(request, timeout=PATIENCE)
        except HTTPError as error:
            answer = error
        with answer:
            text = answer.read().decode()
            is_json = "json" in answer.headers["Content-Type"]
            return answer.status, json.loads(text) if is_json else text

    def submit(self, game, source, name="bot.py"):
        (path := self.hub.folder / name).write_text(source)
        return subprocess.run(
            [*GAMEHUB, "submit", game, path, "--server", url(self.hub)],
            env=os.environ | {"GAMEHUB_TOKEN": self.token},
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
