"""The test of crashes, a thousand times over."""

import json
import multiprocessing
import os
import random
import sqlite3
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from benchmarks.hosting import THINKER, store_bots
from benchmarks.servers import scratch
from tests.e2e.hosting import Runner
from tests.e2e.httpplay import Caller, make_tokens
from tests.e2e.play import get
from tests.e2e.process import HubProcess
from tests.e2e.test_crash import kill_under_load

# Every check reads the whole store, so a new one is begun now and then.
STORES, KILLS_A_STORE = 20, 50
MIXED_KILLS, KILLS_A_RUNNER, HOSTED_MATCHES = 100, 10, 100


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


def _query(hub, sql):
    with closing(sqlite3.connect(hub.folder / "gamehub.db")) as database:
        return database.execute(sql).fetchall()


class Correspondents:
    """Two accounts that play Connect Four by the day as fast as they can, through any kill."""

    def __init__(self, hub):
        self.hub, self.tokens = hub, make_tokens(hub, ["ann", "ben"])
        self.confirmed, self.playing = {}, True

    def play(self):
        chance = random.Random(0)
        while self.playing:
            for token in self.tokens:
                try:
                    with Caller(self.hub, token) as caller:
                        self._take_turns(caller, chance)
                except OSError:
                    time.sleep(0.05)

    def _take_turns(self, caller, chance):
        matches = caller.ask("GET", "/api/turns")[1]["matches"]
        if len(matches) < 5:
            caller.ask("POST", "/api/play/connect4", {"clock": "3d/move"})
        for each in (each for each in matches if each["legal"]):
            turn = {"ply": each["ply"], "move": chance.choice(each["legal"])}
            status, answer = caller.ask("POST", f"/api/matches/{each['match']}/moves", turn)
            assert status == 200, answer
            assert (each["match"], each["ply"]) not in self.confirmed
            self.confirmed[each["match"], each["ply"]] = turn["move"]

    def check(self):
        steps = _query(self.hub, "SELECT match_id, number, move FROM steps")
        stored = {(match, number): json.loads(move) for match, number, move in steps}
        assert {key: stored.get(key) for key in self.confirmed} == self.confirmed
        ends = _query(self.hub, "SELECT status, rated FROM matches WHERE clock = '3d/move'")
        assert set(ends) == {("playing", 1), ("finished", 1)}


def _hosted_steps(hub):
    hosted = "SELECT id FROM matches WHERE purpose IS NOT NULL"
    return _query(hub, f"SELECT count(*) FROM steps WHERE match_id IN ({hosted})")[0][0]


def _is_over(hub):
    return get(hub, "tournaments")["tournaments"][0]["status"] == "finished"


def _kill_hub_and_runners(hub):
    """Return the crowds, and how many kills came while the hosted bots were playing."""
    crowds, in_play, runner = [], 0, Runner(hub, "--jobs", "2")
    try:
        for crowd in kill_under_load(hub, MIXED_KILLS, random.Random(0)):
            crowds.append(crowd)
            if len(crowds) % KILLS_A_RUNNER == 0:
                runner.close()
                runner = Runner(hub, "--jobs", "2")
            before = _hosted_steps(hub)
            while _hosted_steps(hub) == before and not _is_over(hub):
                time.sleep(0.05)
            in_play += len(crowds) < MIXED_KILLS and not _is_over(hub)
        while not _is_over(hub):
            time.sleep(1)
    finally:
        runner.close()
    return crowds, in_play


def kills_mixed():
    """SIGKILL, with hosted bots and matches by the day"""
    with scratch() as folder, ThreadPoolExecutor() as threads:
        hub = ForkedHub(folder, {"othello": {"reply_delay": 0}})
        try:
            hub.start().write_config()
            names = store_bots(hub, THINKER.format(seconds=0.01), 2, "connect4")
            terms = "--players", ",".join(f"{name}.bot" for name in names), "--openings", "2"
            terms += "--games", str(HOSTED_MATCHES), "--clock", "1s/move", "--start"
            made = hub.command("tournament", "create", "connect4", "--format", "swiss", *terms)
            assert made.returncode == 0, made.stderr
            club = Correspondents(hub)
            playing = threads.submit(club.play)
            try:
                crowds, in_play = _kill_hub_and_runners(hub)
            finally:
                club.playing = False
            playing.result()
            club.check()
            pairings = get(hub, "tournaments/1")["pairings"]
            finished = "SELECT id FROM matches WHERE purpose IS NOT NULL AND status = 'finished'"
            assert sorted(_query(hub, finished)) == sorted((each["match"],) for each in pairings)
            reasons = Counter(each["result"]["reason"] for each in pairings)
            assert reasons.keys() <= {"line", "full"}, reasons
        finally:
            hub.kill()
    heard = sum(crowd.moves for crowd in crowds)
    yield "Kills of the hub; those while hosted bots played", f"{len(crowds)}; {in_play}"
    yield "Kills of the runner", str(len(crowds) // KILLS_A_RUNNER)
    yield "Live moves heard, none lost", f"{heard:,}"
    yield "Moves by the day confirmed, none lost", f"{len(club.confirmed):,}"
    yield "Hosted matches, each decided once, on the board", str(len(pairings))
