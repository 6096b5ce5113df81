"""The example bots, and a match that outlasts kills of its hub and of its players."""

import json
import os
import random
import shutil
import signal
import subprocess
import threading
from contextlib import suppress
from pathlib import Path

import pytest

from tests.e2e.httpplay import Caller, make_tokens
from tests.e2e.process import PATIENCE

EXAMPLES = Path(__file__).parents[2] / "examples"
SHELL, JAVASCRIPT = ("sh", EXAMPLES / "bot.sh"), ("node", EXAMPLES / "bot.mjs")

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("curl", "jq", "node"))), reason="needs curl, jq and node"
)


def kill(bot):
    with suppress(ProcessLookupError):
        os.killpg(bot.pid, signal.SIGKILL)
    bot.communicate()


@pytest.fixture
def run_bot():
    bots = []

    def run(example, hub, token, game, *wanted):
        command = [*example, game, f"http://127.0.0.1:{hub.ports['web']}", *wanted]
        environment = os.environ | {"GAMEHUB_TOKEN": token, "no_proxy": "127.0.0.1"}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        bots.append(subprocess.Popen(command, env=environment, start_new_session=True, **pipes))
        return bots[-1]

    yield run
    for bot in bots:
        if bot.returncode is None:
            kill(bot)


def result_of(bot):
    output, errors = bot.communicate(timeout=PATIENCE)
    assert bot.returncode == 0, errors
    return json.loads(output)


def test_the_examples_play_each_other_and_the_computer(run_hub, run_bot):
    hub = run_hub()
    ann, bob = make_tokens(hub, ["ann", "bob"])
    small = '{"options": {"size": 3}}'
    both = run_bot(SHELL, hub, ann, "blokus", small), run_bot(JAVASCRIPT, hub, bob, "blokus", small)
    first, second = map(result_of, both)
    assert (first, first["reason"]) == (second, "score")
    against = '{"against": "HouseEasy", "clock": "5+3", "seat": 1}'
    assert result_of(run_bot(JAVASCRIPT, hub, ann, "othello", against))["reason"] == "score"
    for example in (SHELL, JAVASCRIPT):
        refused = run_bot(example, hub, "wrong", "othello")
        output, errors = refused.communicate(timeout=PATIENCE)
        assert (refused.returncode, output, "token is unknown" in errors) == (1, "", True)


@pytest.mark.parametrize("kills", [2, pytest.param(25, marks=pytest.mark.slow)])
def test_kills_at_random_points_lose_and_double_no_move(run_hub, run_bot, kills):
    chance, hub = random.Random(kills), run_hub()
    ann, bob = make_tokens(hub, ["ann", "bob"])
    with Caller(hub, ann) as caller:
        caller.ask("POST", "/api/play/othello", {})
    opponent = run_bot(JAVASCRIPT, hub, bob, "othello")
    doomed = sorted(chance.sample(range(0, 50, 2), kills))
    told, unanswered, killer, now = {}, None, None, {"status": "waiting"}
    while now["status"] != "finished":
        try:
            with Caller(hub, ann) as caller:
                if unanswered:
                    status, _ = caller.ask(*unanswered)
                    assert status in (200, 503)
                    unanswered = unanswered if status == 503 else None
                _, now = caller.ask("GET", "/api/play/othello?wait=30")
                if not now["legal"] or unanswered:
                    continue
                if doomed and now["ply"] >= doomed[0] and killer is None:
                    del doomed[0]
                    killer = threading.Timer(chance.uniform(0, 0.02), hub.process.kill)
                    killer.start()
                assert now["ply"] not in told, "a move that was acknowledged has been lost"
                told[now["ply"]] = move = chance.choice(now["legal"])
                body = {"ply": now["ply"], "move": move}
                unanswered = ("POST", f"/api/matches/{now['match']}/moves", body)
                assert caller.ask(*unanswered)[0] == 200
                unanswered = None
        except ConnectionError:
            killer.join()
            killer = None
            hub.kill()
            assert "Traceback" not in hub.log.whole()
            hub.start()
            # A bot that was started after the match's end would wait for another.
            if chance.random() < 0.5 and now.get("ply", 0) < 54:
                kill(opponent)
                opponent = run_bot(JAVASCRIPT, hub, bob, "othello")
    if killer:
        killer.cancel()
    assert result_of(opponent) == now["result"]
    with Caller(hub, ann) as caller:
        _, match = caller.ask("GET", f"/api/matches/{now['match']}")
    assert match["result"]["reason"] == "score"
    assert told == {
        ply: move for ply, move in enumerate(match["moves"]) if not match["movers"][ply]
    }
