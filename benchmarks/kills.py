"""The test of crashes, a thousand times over."""

import multiprocessing
import os
import random
import sys

from benchmarks.servers import scratch
from tests.e2e.process import HubProcess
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


class ForkedHub(HubProcess):
    """A twistd that is forked with its imports done, which are most of a start."""

    def launch(self):
        context = multiprocessing.get_context("forkserver")
        imported = [name for name in sys.modules if name.startswith(("gamehub", "sqlalchemy"))]
        context.set_forkserver_preload([__name__, "gamehub.tap", *imported])
        reader, writer = context.Pipe(duplex=False)
        with reader, writer:
            self.process = context.Process(target=twistd, args=(self.folder, writer))
            self.process.start()
            return os.fdopen(os.dup(reader.fileno()))

    def kill(self):
        self.process.kill()
        self.process.join()
        assert "Traceback" not in self.log.whole(), self.log.text


def kills():
    """SIGKILL"""
    killed = moves = results = 0
    for seed in range(STORES):
        with scratch() as folder:
            hub = ForkedHub(folder, {"othello": {"reply_delay": 0}})
            try:
                hub.start()
                for crowd in kill_under_load(hub, KILLS_A_STORE, random.Random(seed)):
                    killed += 1
                    moves += crowd.moves
                    results += crowd.finished
            finally:
                hub.kill()
        yield f"{killed:,} kills: moves and results heard, none lost", f"{moves:,}, {results:,}"
