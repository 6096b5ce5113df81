"""A stranger's package, installed with pip, is served with no change to gamehub."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.e2e.process import HubProcess

EXAMPLE = Path(__file__).parents[2] / "examples" / "tictactoe"
BROKEN = {
    "crashing": "raise RuntimeError('no such luck')",
    "hollow": (
        "from twisted.plugin import IPlugin\n"
        "from zope.interface import implementer\n"
        "from gamehub.interfaces import IGame\n"
        "@implementer(IPlugin, IGame)\n"
        "class Hollow: name = 'hollow'\n"
        "game = Hollow()\n"
    ),
    "dangling": "from gamehub.plugins import Component\nc = Component('dangling', 'no.such')\n",
    "usurping": "from gamehub.plugins import Component\nc = Component('othello', 'json')\n",
    "roomy": "from gamehub.plugins import Component\nc = Component('rooms', 'json')\n",
    "gameless": "from gamehub.plugins import Component\nc = Component('x', 'tictactoe.protocol')\n",
}


@pytest.fixture
def site(tmp_path, monkeypatch):
    """A folder of packages that only this test's processes see."""
    folder = tmp_path / "site"
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
    return folder


@pytest.fixture
def example(tmp_path, site):
    source = shutil.copytree(EXAMPLE, tmp_path / "source")
    pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation"]
    subprocess.run([*pip, "--target", site, source], check=True)


def test_the_example_is_installed_and_played(example, run_hub):
    hub = run_hub(tictactoe={"listen": "tcp:0:interface=127.0.0.1"})
    ann, ben = hub.connect("tictactoe"), hub.connect("tictactoe")
    ann.send(b"PLAY ann\nMARK 4\n")
    assert ann.line() == b"ERROR You are not in a match.\n"
    ben.send(b"PLAY ben\n")
    assert ann.line() == ben.line() == b"START ann ben\n"
    ann.send(b"MARK 9\n")
    assert ann.line() == b"ERROR Choose an empty cell, from 0 to 8.\n"
    for mover, cell in [(ann, 0), (ben, 3), (ann, 1), (ben, 4), (ann, 2)]:
        mover.send(b"MARK %d\n" % cell)
        assert ann.line() == ben.line() == b"MARKED %d\n" % cell
    assert ann.line() == ben.line() == b"WON ann\n"


def test_a_house_bot_plays_the_example(example, run_hub):
    hub = run_hub(tictactoe={"listen": "tcp:0:interface=127.0.0.1"}, bots={"house_bot_after": 0})
    ann = hub.connect("tictactoe")
    ann.send(b"PLAY ann\n")
    assert ann.line() == b"START ann HouseMedium\n"
    ann.send(b"MARK 0\n")
    assert ann.line() == b"MARKED 0\n"
    assert ann.line() in [b"MARKED %d\n" % cell for cell in range(1, 9)]
    assert "worker" not in hub.log.text


def test_broken_plugins_are_reported_and_skipped(tmp_path, site):
    plugins = site / "twisted" / "plugins"
    plugins.mkdir(parents=True)
    for name, source in BROKEN.items():
        (plugins / f"{name}.py").write_text(source)
    shutil.copytree(EXAMPLE / "tictactoe", site / "tictactoe")
    hub = HubProcess(tmp_path, {"dangling": {"colour": "red"}, "x": {"listen": []}})
    try:
        client = hub.start().connect("othello")
        client.send(b"HELLO~test\n")
        assert client.line().startswith(b"HELLO~")
        client.close()
    finally:
        hub.stop()
    for report in (
        "no such luck",
        "plugin 'hollow'",
        "plugin 'dangling'",
        "another plugin has that name",
        "the hub itself has that name",
        "there is no game 'tictactoe'",
    ):
        assert report in hub.log.text
