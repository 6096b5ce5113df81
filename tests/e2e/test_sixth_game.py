"""A stranger's package, installed with pip, is served with no change to gamehub."""

import json
import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect

import gamehub
from tests.e2e.browser import PHONE, card, expect_accessible, expect_moves, press, status
from tests.e2e.process import GAMEHUB, HubProcess
from tests.games.builtin import GAMES

pytestmark = pytest.mark.slow

EXAMPLE = Path(__file__).parents[2] / "examples" / "tictactoe"
HEX = EXAMPLE.with_name("hex")
RELEASE_1 = Path(__file__).parents[1] / "released" / "tictactoe"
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


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Installs a package from a wheel, once, and gives the folder that it is in."""

    @cache
    def install(package):
        folder = tmp_path_factory.mktemp("package")
        source = shutil.copytree(package, folder / "source")
        pip = [sys.executable, "-m", "pip", "install", "--no-index", "--no-build-isolation"]
        subprocess.run([*pip, "--target", folder / "site", source], check=True)
        return folder / "site"

    return install


@pytest.fixture
def example(request, installed, site):
    site.symlink_to(installed(getattr(request, "param", EXAMPLE)))


@pytest.mark.parametrize("example", [EXAMPLE, RELEASE_1], ids=["now", "release 1"], indirect=True)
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


def test_the_example_has_its_own_client_terminal_board_and_perfect_strategy(example, run_hub):
    hub = run_hub(tictactoe={"listen": "tcp:0:interface=127.0.0.1"}, bots={"house_bot_after": 0})
    play = [*GAMEHUB, "play", "tictactoe", "--server", f"127.0.0.1:{hub.ports['tictactoe']}"]
    out = subprocess.check_output([*play, "--bot", "hard", "--matches", "10"], text=True)
    assert out.endswith("Total: 0 won, 0 lost, 10 drawn.\n")
    out = subprocess.check_output(play, input="0\nquit\n", text=True)
    assert "X 1 2\n3 O 5\n6 7 8\n" in out


def test_the_example_has_its_own_board_in_the_browser(example, run_hub, visit):
    hub = run_hub(tictactoe={"listen": "tcp:0:interface=127.0.0.1"})
    ann = hub.connect("tictactoe")
    ann.send(b"PLAY ann\nMARK 4\n")
    assert ann.line().startswith(b"ERROR")
    page = visit(hub, "/games/tictactoe")
    press(page, "Find an opponent")
    assert ann.line().startswith(b"START ann Guest")
    ann.send(b"MARK 4\n")
    assert ann.line() == b"MARKED 4\n"
    press(page, "C1, empty")
    assert ann.line() == b"MARKED 2\n"
    expect_moves(page, 2)
    assert page.locator(".ttt-grid").evaluate("grid => getComputedStyle(grid).display") == "grid"


def seat_two(hub, visit, game):
    pages = visit(hub, f"/games/{game}"), visit(hub, f"/games/{game}", color_scheme="dark", **PHONE)
    for page in pages:
        press(page, "Find an opponent")
        page.wait_for_url("**/matches/*")
    return pages


@pytest.mark.parametrize("example", [HEX], indirect=True)
def test_hex_has_a_board_a_swap_and_rules_without_javascript(example, run_hub, visit):
    assert not list(HEX.rglob("*.js"))
    red, blue = seat_two(run_hub(), visit, "hex")
    press(red, "Play C1")
    expect(blue.locator("[data-cell]")).to_have_count(48)
    expect(blue.get_by_role("group", name="Other moves").get_by_role("button")).to_have_text("Swap")
    expect_accessible(blue)
    press(blue, "Swap")
    for row in range(1, 8):
        press(red, f"Play D{row}")
        if row < 7:
            press(blue, f"Play G{row}")
    expect(status(red)).to_have_text("You won")
    expect(red.locator(".bd-winning")).to_have_count(7)
    expect(red.locator(".moves bdi").nth(1)).to_have_text("swap")
    expect(red.locator("details", has_text="How to play")).to_contain_text("There are no draws.")
    expect_accessible(red)


PAWNS = """
from dataclasses import dataclass
from zope.interface import implementer
from gamehub.diagram import Diagram, Piece
from gamehub.interfaces import IGame, IState
from gamehub.parts import declare
from hexgame.rules import Hex

@implementer(IState)
@dataclass(frozen=True)
class State:
    rows: tuple = ("aa.", ". .", "bb.")
    turn: int = 0
    outcome, scores = None, ()

    def cells(self, mark):
        return [(x, y) for y in range(3) for x in range(3) if self.rows[y][x] == mark]

    def moves(self):
        return (a + b for a in self.cells("ab"[self.turn]) for b in self.cells("."))

    def play(self, move):
        rows, (x, y, a, b) = [list(row) for row in self.rows], move
        rows[b][a], rows[y][x] = rows[y][x], "."
        return State(tuple(map("".join, rows)), 1 - self.turn)

    def leave(self, seat):
        return None

class Pawns(Hex):
    name, title = "pawns", "Pawns"
    start = lambda self, options: State()
    decode_move = lambda self, data: tuple(data)
    encode_state = lambda self, state: {"rows": list(state.rows)}

BOARD = Diagram(cells="checkered", pieces={"a": Piece("<b>Ant", letter="A", seat=0)})
GAME = declare(Pawns(), __name__, diagram="__init__:BOARD")
"""


@pytest.mark.parametrize("example", [HEX], indirect=True)
def test_a_diagram_takes_moves_from_one_cell_to_another(
    example, tmp_path, monkeypatch, run_hub, visit
):
    (tmp_path / "more/twisted/plugins").mkdir(parents=True)
    (tmp_path / "more/pawns").mkdir()
    (tmp_path / "more/pawns/__init__.py").write_text(PAWNS)
    plugin = "from gamehub.plugins import Game\npawns = Game('pawns', 'pawns')\n"
    (tmp_path / "more/twisted/plugins/pawns_plugin.py").write_text(plugin)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "more"), prepend=os.pathsep)
    first, second = seat_two(run_hub(), visit, "pawns")
    press(first, "A1, <b>Ant")
    press(first, "Play A1 → C2")
    press(second, "B3, b")
    expect_accessible(second)
    press(second, "Play B3 → A1")
    expect(first.locator(".moves bdi")).to_have_text(["A1 → C2", "B3 → A1"])
    expect(card(first, "Match")).to_contain_text("<b>Ant")


@pytest.mark.parametrize("gone", [["othello", "blokus", "connect4"], ["atom4", "thud"]], ids=str)
def test_a_game_whose_folder_is_deleted_is_skipped(site, run_hub, gone):
    shutil.copytree(Path(gamehub.__file__).parent, site / "gamehub")
    for game in gone:
        shutil.rmtree(site / "gamehub" / "games" / game)
    hub = run_hub()
    for game in gone:
        assert f"skipped the plugin {game!r}: No module named" in hub.log.text
    with urlopen(f"http://127.0.0.1:{hub.ports['web']}/api/status") as answer:
        assert {game["name"] for game in json.load(answer)["games"]} == GAMES.keys() - set(gone)


@pytest.mark.parametrize("example", [RELEASE_1], indirect=True)
def test_a_house_bot_plays_a_game_that_has_no_strategy(example, run_hub):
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
    shutil.copytree(RELEASE_1 / "tictactoe", site / "tictactoe")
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
