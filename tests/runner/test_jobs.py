"""Whole jobs in real sandboxes, with the hub's part played by the test."""

import io
import sys
import zipfile
from importlib.resources import files
from pathlib import Path

import pytest

from gamehub.games import othello
from gamehub.runner import clients, jobs
from gamehub.runner.building import Builds
from gamehub.runner.messages import Job, News, Seat
from tests.games.builtin import GAMES

STARTERS = files("gamehub.bots") / "starters"
ECHO = """while read -r word first rest; do
    echo $word
    case $word in legal) move=$first;; go) echo move $move;; esac
done"""


def zipped(**contents):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in contents.items():
            archive.writestr(name.replace("_", "."), data)
    return packed.getvalue()


class Hub:
    def __init__(self, source, news=()):
        self.reports, self._source, self._news = [], source, list(news)

    def source(self, seat):
        return self._source

    def report(self, report, meanwhile=None):
        self.reports.append(report)
        return self._news.pop(0) if self._news else News(over=True)

    def check(self):
        pass

    check_innocent = check


def work(game, file, hub, seat=0, test=True):
    options = dict(game.options({}))
    names = [f"p{number}.bot" for number in range(game.seats(options))]
    job = Job("key", game.name, options, "1s/move", names, [Seat(seat, file, "digest")], 512, test)
    jobs.work(job, game, hub, Builds())
    return hub.reports[-1]


def tested(game, file, source):
    report = work(game, file, Hub(source))
    return report.passed, report.logs[0]


tested.__test__ = False


@pytest.mark.parametrize("game", GAMES.values(), ids=list(GAMES))
def test_a_python_function_passes_in_every_game(game):
    passed, log = tested(game, "bot.py", (STARTERS / "bot.py").read_bytes())
    assert passed, log
    assert log.startswith("In its test match against random moves the bot ")


@pytest.mark.parametrize("file", ["Bot.java", "bot.cpp", "bot.js"])
def test_each_starter_is_built_and_passes(file):
    passed, log = tested(othello.GAME, file, (STARTERS / file).read_bytes())
    assert passed, log
    assert "JAVA_TOOL_OPTIONS" not in log


@pytest.mark.parametrize(
    ("file", "source", "words"),
    [
        ("bot.c", b"int main( {", ["bot.c:1:", "error", "The build exited with status 1."]),
        ("bot.py", b"def chose(s): pass", ["bot.py has no function called choose"]),
        (
            "bot.py",
            b"def choose(state):\n    print('hm')\n    1 / 0",
            ["hm\n", "line 3, in choose", "ZeroDivisionError", "with seat 0 to move"],
        ),
        ("bot.py", b"def choose(state): return 0", ["move 0 is illegal", "with seat 0 to move"]),
        ("bot.c", b"int main() { return *(volatile int *) 0; }", ["the signal SIGSEGV"]),
        ("it.zip", zipped(bot_toml="run = 'nothing'"), ["not found", "exited with status 127"]),
    ],
)
def test_an_author_is_told_why_a_version_failed(file, source, words):
    passed, log = tested(othello.GAME, file, source)
    assert not passed
    assert [each for each in words if log.count(each) == 0] == [], log
    assert log.count("The position") <= 1


def test_a_build_is_in_the_sandbox_too(tmp_path):
    recipe = f"build = 'touch {tmp_path}/escaped'\nrun = 'true'"
    passed, log = tested(othello.GAME, "it.zip", zipped(bot_toml=recipe))
    assert not passed
    assert "The build exited" in log
    assert list(tmp_path.iterdir()) == []


def test_a_gtp_engine_is_hosted():
    recipe = "run = 'gtp-rhino -m 1 -e 2 -w 2'\nspeaks = 'gtp'"
    passed, log = tested(othello.GAME, "it.zip", zipped(bot_toml=recipe))
    assert passed, log


@pytest.mark.parametrize("name", ["othello", "connect4", "atom4", "blokus"])
def test_an_unchanged_client_of_each_protocol_is_hosted(name):
    run = f"{sys.executable} -m gamehub play {name} --server {{host}}:{{port}} --bot random"
    recipe = f"run = '{run} --name {{name}}'\nspeaks = 'protocol'"
    passed, log = tested(GAMES[name], "it.zip", zipped(bot_toml=recipe))
    assert passed, log
    assert "[refused" not in log


def test_a_java_client_is_typed_its_answers_one_at_a_time(monkeypatch):
    monkeypatch.setattr(clients, "_BETWEEN_MESSAGES", 0.0)
    monkeypatch.setattr(clients, "_MOST_REFUSALS", 5000)
    recipe = """build = "javac Client.java"
        run = "java Client"
        speaks = "protocol"
        input = ["{host}", "{port}", "{name}", "queue"]"""
    source = Path(__file__).with_name("Client.java").read_bytes()
    passed, log = tested(othello.GAME, "it.zip", zipped(bot_toml=recipe, Client_java=source))
    assert passed, log
    assert "Name? \n[typed: p0.bot]" in log
    assert "[refused 'MOVE~0': " in log
    assert "GAMEOVER~" in log


def test_a_client_that_never_connects_is_told_the_port(monkeypatch):
    monkeypatch.setattr(clients, "STARTING", 0)
    source = zipped(bot_toml="run = 'cat'\nspeaks = 'protocol'")
    passed, log = tested(othello.GAME, "it.zip", source)
    assert not passed
    assert "did not connect to port 4444" in log


def test_a_match_that_is_taken_over_is_told_from_its_start_and_to_its_end():
    source = zipped(bot_toml="run = 'sh it.sh'", it_sh=ECHO)
    news = [
        News([(0, 19, False), (1, 18, False), (0, 17, False)], seconds=2),
        News([(1, 9, False), (0, None, True)], over=True, ranks=[1, 0]),
    ]
    last = work(othello.GAME, "it.zip", hub := Hub(source, news), seat=1, test=False)
    turn = hub.reports[1].turn
    assert (hub.reports[1].known, turn.ply, turn.seat, turn.move, turn.failure) == (
        3,
        3,
        1,
        9,
        None,
    )
    words = [line.split()[0] for line in last.logs[1].splitlines()]
    assert words == ["start", "clock", *["played"] * 3, "state", "legal", "go", "played", "end"]


def test_a_bot_that_thinks_too_long_loses_on_time():
    hub = Hub(b"def choose(state):\n    for _ in range(10**9): pass", [News(seconds=0.1)])
    work(othello.GAME, "bot.py", hub, test=False)
    assert hub.reports[1].turn.failure == "timeout"
    assert "ran out of time: it had 0.10 s of CPU time" in hub.reports[1].logs[0]
