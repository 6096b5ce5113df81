"""The test of crashes, a thousand times over."""

import multiprocessing
import os
import random
import re
import sys

from benchmarks.servers import scratch
from tests.e2e.process import Output, listeners, to_toml
from tests.e2e.test_crash import kill_under_load

# Every check reads the whole store, so a new one is begun now and then.
STORES, KILLS_A_STORE = 20, 50


def twistd(folder, output):
    from twisted.scripts.twistd import run

    os.chdir(folder)
    os.dup2(output.fileno(), 1)
    os.dup2(output.fileno(), 2)
    sys.argv[1:] = ["--nodaemon", "--pidfile=", "gamehub", "--config", "gamehub.toml"]
    run()


class ForkedHub:
    """A twistd that is forked with its imports done, which are most of a start."""

    def __init__(self, folder):
        self.folder = folder
        self._context = multiprocessing.get_context("forkserver")
        imported = [name for name in sys.modules if name.startswith(("gamehub", "sqlalchemy"))]
        self._context.set_forkserver_preload([__name__, "gamehub.tap", *imported])
        sections = {name: {"listen": "tcp:0:interface=127.0.0.1"} for name in listeners()}
        sections["othello"]["reply_delay"] = 0
        (folder / "gamehub.toml").write_text(to_toml(sections))

    def start(self):
        reader, writer = self._context.Pipe(duplex=False)
        with reader, writer:
            self._process = self._context.Process(target=twistd, args=(self.folder, writer))
            self._process.start()
            self._log = Output(os.fdopen(os.dup(reader.fileno())))
        self._log.wait_for("gamehub is ready")
        self.ports = {"othello": int(re.search(r"othello listens on \S*:(\d+)", self._log.text)[1])}

    def kill(self):
        self._process.kill()
        self._process.join()
        assert "Traceback" not in self._log.whole(), self._log.text


def kills():
    """SIGKILL"""
    killed = moves = results = 0
    for seed in range(STORES):
        with scratch() as folder:
            hub = ForkedHub(folder)
            try:
                hub.start()
                for crowd in kill_under_load(hub, KILLS_A_STORE, random.Random(seed)):
                    killed += 1
                    moves += crowd.moves
                    results += crowd.finished
            finally:
                hub.kill()
        yield f"{killed:,} kills: moves and results heard, none lost", f"{moves:,}, {results:,}"
