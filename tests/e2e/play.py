"""A ``gamehub play`` process, and what tests of it ask of the hub."""

import json
import subprocess
from urllib.request import urlopen

from tests.e2e.process import GAMEHUB, PATIENCE, Output


class Play:
    def __init__(self, *arguments, **options):
        command = [*GAMEHUB, "play", *arguments]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        self.process = subprocess.Popen(command, text=True, **pipes | options)
        self.out = self.process.stdout and Output(self.process.stdout)
        self.err = Output(self.process.stderr)

    def type(self, text):
        self.process.stdin.write(text)
        self.process.stdin.flush()

    def finish(self):
        """Return the status and all of standard error."""
        status = self.process.wait(2 * PATIENCE)
        return status, self.err.whole()

    def total(self):
        assert self.finish() == (0, ""), self.err.text
        found = self.out.wait_for(r"Total: (\d+) won, (\d+) lost, (\d+) drawn\.\n")
        return tuple(map(int, found.groups()))

    def close(self):
        self.process.kill()
        self.process.wait()
        if self.process.stdin:
            self.process.stdin.close()


def get(hub, path):
    with urlopen(f"http://127.0.0.1:{hub.ports['web']}/api/{path}", timeout=PATIENCE) as response:
        return json.load(response)


def enrol(hub, *names):
    """Return a token for each of these new accounts."""
    (hub.folder / "class.csv").write_text("\n".join(["name", *names]))
    done = hub.command("account", "import", "class.csv", "--group", "class")
    assert done.returncode == 0, done.stderr
    return [line.rpartition(",")[2] for line in done.stdout.split()[1:]]
