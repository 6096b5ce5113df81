"""Hosted bots, from handing in to the end of a tournament, with real runners and sandboxes."""

import os
import select
import signal

import pytest

from tests.e2e.hosting import FIRST, LAST, Author
from tests.e2e.play import get
from tests.e2e.process import PATIENCE

# It sleeps, so that a match is under way for long enough to be broken off.
SLOW = "import time\ndef choose(state):\n    time.sleep(0.03)\n    return next(state.moves())\n"


@pytest.fixture
def hub(run_hub):
    return run_hub(hosting={"uploaders": "accounts"})


def test_a_bot_is_handed_in_and_challenged_by_a_protocol(hub, run_runner):
    runner, ann = run_runner(hub), Author(hub, "ann")
    done = ann.submit("othello", FIRST)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "Version 1 is ready."), done
    done = ann.submit("othello", "int main( {", "bot.c")
    assert done.returncode == 1
    assert "error" in done.stdout

    client = hub.connect("othello")
    client.send(b"HELLO~me~CHALLENGE\nLOGIN~ben\nCHALLENGE~ann.bot\n")
    client.until(rb"NEWGAME~ben~ann.bot")
    client.send(b"MOVE~19\n")
    client.until(rb"MOVE~18")
    client.close()
    number = hub.log.wait_for(r"match (\d+) finished: ann.bot won")[1]
    players = get(hub, f"matches/{number}")["players"]
    assert [(p["name"], p["verified"], p["version"]) for p in players] == [
        ("ben", False, None),
        ("ann.bot", True, 1),
    ]
    assert ann.ask(f"/api/matches/{number}/log") == (200, "ply\n")
    runner.process.terminate()
    assert runner.process.wait(PATIENCE) == 0


def begin_tournament(hub, source, games):
    for name, code in (("ann", source), ("ben", LAST)):
        assert Author(hub, name).submit("othello", code).returncode == 0
    terms = "--format", "round-robin", "--clock", "1s/move", "--wait", "1", "--games", str(games)
    made = hub.command(
        "tournament", "create", "othello", "--players", "ann.bot,ben.bot", *terms, "--start"
    )
    assert made.returncode == 0, made.stderr


def assert_played_once_each(hub, games):
    hub.log.wait_for("tournament 1 has finished")
    assert [each["result"]["reason"] for each in get(hub, "tournaments/1")["pairings"]] == [
        "score"
    ] * games
    assert [each["status"] for each in get(hub, "matches")["matches"]] == ["finished"] * games


def await_move(hub):
    number = hub.log.wait_for(r"match (\d+) started")[1]
    while len(get(hub, f"matches/{number}")["moves"]) < 2:
        pass


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
@pytest.mark.slow
def test_a_killed_runner_leaves_no_process_and_another_finishes_its_matches(hub, run_runner, how):
    first = run_runner(hub, "--jobs", "1")
    begin_tournament(hub, SLOW, 2)
    await_move(hub)
    watched = [os.pidfd_open(pid) for pid in first.descendants()]
    assert len(watched) >= 6
    first.process.send_signal(how)
    for each in watched:
        assert select.select([each], [], [], PATIENCE)[0]
        os.close(each)
    hub.log.wait_for("the runner local has gone")
    token = hub.command("runner", "add", "far").stdout.strip()
    second = run_runner(hub, "--exit-when-idle", token=token)
    assert_played_once_each(hub, 2)
    assert second.process.wait(PATIENCE) == 0


@pytest.mark.slow
def test_a_killed_hub_goes_on_with_the_same_runner(hub, run_runner):
    run_runner(hub, "--jobs", "1")
    begin_tournament(hub, SLOW, 4)
    await_move(hub)
    hub.kill()
    hub.start()
    assert_played_once_each(hub, 4)


def test_a_removed_runner_stops(hub, run_runner):
    runner = run_runner(hub, token=hub.command("runner", "add", "far").stdout.strip())
    hub.log.wait_for("the runner far is here")
    assert hub.command("runner", "list").stdout.startswith("far\t")
    assert hub.command("runner", "remove", "far").returncode == 0
    assert runner.process.wait(PATIENCE) == 1
    assert "That is no runner's token" in runner.output.whole()
