"""``gamehub duel``, with real processes."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from gamehub.cli.main import main
from tests.bots.test_gtp import RHINO, needs_rhino

BOTS = """
import os, random, subprocess, sys, time

def chatty(state):
    print("thinking")
    return random.choice(list(state.moves()))

def fails(how):
    return lambda state: how() if sum(state.scores) > 9 else next(state.moves())

raises = fails(lambda: 1 / 0)
exits = fails(lambda: os._exit(3))
hangs = fails(lambda: time.sleep(600))
illegal = fails(lambda: 27)

def timed(state, time_left):
    assert 5 < time_left < 6 + 60
    return next(state.moves())

def stuck(state, calls=[]):
    calls.append(state)
    if len(calls) > 100:
        helper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        print(os.getpid(), helper.pid, flush=True)
        time.sleep(600)
    return next(state.moves())
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "bots.py").write_text(BOTS)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def duel(capfd):
    def run(*arguments):
        assert main(["duel", "--jobs", "1", "--json", *map(str, arguments)]) == 0
        return json.loads(capfd.readouterr().out)

    return run


def counts(result):
    return result["wins"], result["draws"], result["losses"]


def records(folder):
    return [path.read_text() for path in sorted(Path(folder).iterdir())]


def test_a_seed_gives_the_same_matches_for_any_number_of_jobs(duel):
    common = "othello", "bots.py:chatty", "random", "--matches", 6, "--seed", 0
    one, three = duel(*common, "--records", "a"), duel(*common, "--records", "b", "--jobs", 3)
    assert (counts(one), sum(counts(one))) == (counts(three), 6)
    assert records("a") == records("b")
    openings = [text[:8] for text in records("a")]
    assert openings[::2] == openings[1::2]
    assert (len(set(openings)), len(set(records("a")))) == (3, 6)


def test_the_sides_change_and_a_game_without_a_notation_is_written_as_json(duel):
    duel("connect4", "easy", "random", "--matches", 2, "--records", "r")
    first, second = map(json.loads, records("r"))
    assert (first["players"], second["players"]) == (["easy", "random"], ["random", "easy"])
    assert first["moves"][:4] == second["moves"][:4]


@pytest.mark.parametrize(
    ("bot", "words"),
    [
        ("raises", "raised ZeroDivisionError"),
        ("exits", "exited with status 3"),
        ("hangs", "did not answer in time"),
        ("illegal", "move 27 is illegal"),
    ],
)
def test_a_bot_that_fails_loses_that_match(duel, bot, words):
    clock = "0.2s/move" if bot == "hangs" else "none"
    result = duel("othello", "bots.py:chatty", f"bots.py:{bot}", "--matches", 2, "--clock", clock)
    assert (counts(result), result["elo"], result["bots"][1]["forfeits"]) == ((2, 0, 0), None, 2)
    assert f"bots.py:{bot} forfeited match 1: " in result["failure"]
    assert words in result["failure"]
    assert "The position, with seat 1 to move:\n" in result["failure"]


def test_a_function_is_told_its_time(duel):
    result = duel("othello", "bots.py:timed", "random", "--matches", 1, "--clock", "0.1+1")
    assert result["failure"] is None


def test_the_sequential_test_stops_by_itself(capfd):
    assert main(["duel", "othello", "random", "bots.py:illegal", "--sprt", "0,50"]) == 0
    out = capfd.readouterr().out
    assert out.startswith("Forfeits decided this duel")
    assert "Wins 46, draws 0, losses 0: 100.0%\nElo +inf, by forfeits\n" in out
    assert "H1 accepted" in out
    assert "superiority" not in out
    assert "--clock" not in out


@pytest.mark.parametrize("bounds", ["-5,0", "-.5,2", "-10,-5"])
def test_a_bound_may_be_negative(duel, bounds):
    result = duel("connect4", "random", "random", "--matches", 3, "--sprt", bounds)
    assert (sum(result["pairs"]), result["sprt"]["accepted"], result["warning"]) == (1, None, None)


def test_a_slow_bot_s_user_is_told_how_to_allow_more_time(capfd, monkeypatch):
    monkeypatch.setattr("gamehub.cli.duel.contestant.HANG", 1)
    assert main(["duel", "othello", "bots.py:hangs", "bots.py:hangs", "--matches", "1"]) == 0
    assert capfd.readouterr().out.splitlines()[:3] == [
        "Forfeits decided this duel, so its figures do not show which bot plays better.",
        "bots.py:hangs forfeited 1 of 1 matches, 1 by taking too long.",
        "A move may take 30 s. To allow more, give --clock 120s/move, say.",
    ]


def test_a_resignation_is_a_loss_and_no_forfeit(duel):
    engine = "gtp:sed -u -e 's/^genmove.*/= resign\\n/;t' -e 's/.*/=\\n/'"
    result = duel("othello", engine, "random", "--matches", 2)
    assert (counts(result), result["pairs"]) == ((0, 0, 2), [1, 0, 0, 0, 0])
    assert (result["failure"], result["warning"]) == (None, None)


@pytest.mark.parametrize(
    ("bot", "words"),
    [
        ("genius", "a bot is random, easy"),
        ("bots.py:absent", "no function called absent"),
        ("gtp:false", "the engine exited with status 1"),
        ("gtp:echo;true", "there is no program echo;true"),
    ],
)
def test_a_bot_that_cannot_be_loaded_is_a_mistake(capfd, bot, words):
    assert main(["duel", "othello", "random", bot, "--jobs", "1"]) == 1
    out, err = capfd.readouterr()
    assert (out, words in err, err.count("\n")) == ("", True, 1)


@pytest.mark.parametrize("flag", ["--sprt=5,0", "--sprt=nan,1", "--clock=5", "--jobs=0"])
def test_bad_arguments(capfd, flag):
    with pytest.raises(SystemExit, match="2"):
        main(["duel", "othello", "random", "random", flag])
    assert flag.partition("=")[0] in capfd.readouterr().err


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout
    return state.strip()[:1] not in ("", "Z")


def test_ctrl_c_prints_the_result_so_far_and_leaves_no_process():
    command = [
        "-m",
        "gamehub",
        "duel",
        "othello",
        "bots.py:stuck",
        "random",
        "--jobs",
        "1",
        "--json",
    ]
    with subprocess.Popen(
        [sys.executable, *command],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    ) as child:
        pids = child.stderr.readline().split()
        child.send_signal(signal.SIGINT)
        out, err = child.communicate()
    assert (child.returncode, err, len(pids)) == (130, "", 2)
    assert sum(counts(json.loads(out))) >= 3
    assert not any(map(is_running, pids))


@needs_rhino
def test_an_engine_plays_both_sides(duel):
    result = duel(
        "othello", f"gtp:{RHINO} -l 1 -b 0", "bots.py:timed", "--matches", 2, "--clock", "1+0"
    )
    assert (result["failure"], result["bots"][0]["cpu"]) == (None, None)
    assert result["bots"][0]["moves"] > 40
