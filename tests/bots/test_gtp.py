import os
import shlex
import shutil
import sys
from contextlib import closing
from types import SimpleNamespace

import pytest

from gamehub.bots.choosers import load
from gamehub.bots.gtp import Engine, launcher
from gamehub.bots.process import ProcessFailed
from gamehub.bots.timeleft import TimeLeft
from gamehub.foundation.errors import Reason, SetupError
from gamehub.foundation.timecontrol import TimeControl
from gamehub.games import blokus, othello
from tests.bots.test_service import challenge, finish
from tests.games.checks import after
from tests.hub.scenes import refused

RHINO = shutil.which("gtp-rhino", path=f"{os.environ['PATH']}:/usr/games")
needs_rhino = pytest.mark.skipif(RHINO is None, reason="needs Debian's grhino")

# It notes what it is told, and gives each genmove the next of the answers in a file.
SCRIPT = """
import pathlib, sys
folder = pathlib.Path(sys.argv[1])
print(sys.argv[2], end="", flush=True)
for line in sys.stdin:
    with open(folder / "heard", "a") as heard:
        heard.write(line)
    answer = "? unknown command" if line.startswith(("name", "time_")) else "="
    if line.startswith("genmove"):
        answer, _, rest = (folder / "answers").read_text().partition("|")
        (folder / "answers").write_text(rest)
    if answer == "die":
        sys.exit(9)
    if answer != "hush":
        print(answer, end="\\r\\n\\r\\n", flush=True)
"""


@pytest.fixture
def scripted(tmp_path):
    def command(*answers, banner=""):
        (tmp_path / "answers").write_text("|".join(answers))
        return shlex.join([sys.executable, "-S", "-c", SCRIPT, str(tmp_path), banner])

    return command


def test_an_engine_is_told_only_what_is_new(scripted, tmp_path):
    with closing(Engine(othello.GAME, launcher(scripted("= C3", "a banner\n= B3")))) as engine:
        assert engine.move(after(othello.State(), 19), [19]) == 18
        assert engine.move(after(othello.State(), 19, 18), [19, 18]) == 17
    assert (tmp_path / "heard").read_text().splitlines() == [
        "name",
        "name",
        "boardsize 8",
        "clear_board",
        "play black d3",
        "genmove white",
        "genmove black",
    ]


def test_blokus_is_transposed(scripted, tmp_path):
    first = blokus.Move.covering([(0, 0), (0, 1)])
    with closing(Engine(blokus.GAME, launcher(scripted("= t19,t20")))) as engine:
        assert engine.move(blokus.State.new().play(first), [first]).cells == [(0, 19), (1, 19)]
    assert (tmp_path / "heard").read_text().endswith("\nclear_board\nplay 1 a20,b20\ngenmove 2\n")


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        ("die", "exited with status 9"),
        ("hush", "did not answer"),
        ("= A1", "illegal"),
        ("= pass", "illegal"),
        ("? no", "refused 'genmove black': no"),
    ],
)
def test_an_engine_that_fails_is_replaced(scripted, answer, words):
    with closing(Engine(othello.GAME, launcher(scripted(answer, "= D3")))) as engine:
        engine.start()
        with pytest.raises(ProcessFailed, match=words):
            engine.move(othello.State(), [], patience=1 if answer == "hush" else 60)
        assert engine.move(othello.State(), []) == 19


@pytest.mark.parametrize(
    "banner",
    [
        "=====\nEngine\n=====\n\n=====\nLicence\n=====\n\n",
        "= Welcome =\n",
        "= Welcome =\n\n",
        "= A1\n\n? for help\n\n=\n\nhash = 64\n\n",
        "? unknown option\n\nLoading...",
        "> ",
    ],
)
def test_a_banner_is_no_answer_at_any_start(scripted, banner):
    with closing(Engine(othello.GAME, launcher(scripted("= D3", "= C4", banner=banner)))) as engine:
        engine.start()
        assert engine.move(othello.State(), []) == 19
        engine.close()
        assert engine.move(othello.State(), []) == 26


def test_an_engine_is_told_its_clock_though_it_refuses(scripted, tmp_path, monkeypatch):
    monkeypatch.setattr("gamehub.bots.gtp.time", SimpleNamespace(monotonic=lambda: 1e12))
    whole, each = TimeControl.parse("5+3"), TimeControl.parse("2s/move")
    with closing(
        Engine(othello.GAME, launcher(scripted("= D3", "= C3", "= D3", "= D3")))
    ) as engine:
        engine.move(othello.State(), [], TimeLeft.under(whole, 299.99))
        engine.move(after(othello.State(), 19), [19], TimeLeft.under(whole, 12.7))
        engine.move(othello.State(), [], TimeLeft.under(each, 2))
        engine.move(othello.State(), [])
    assert heard(tmp_path, "time_") == [
        "time_settings 300 0 0",
        "time_left black 300 0",
        "time_left white 12 0",
        "time_settings 0 2 1",
        "time_left black 2 1",
        "time_settings 0 1 0",
    ]


def heard(folder, word):
    return [line for line in (folder / "heard").read_text().splitlines() if line.startswith(word)]


def test_an_engine_is_loaded_again_before_its_next_match(scripted, tmp_path):
    command = f"gtp:{scripted('= resign', 'die')}"
    with closing(load(othello.GAME, command, duel=True)) as bot:
        assert bot(othello.State()) is None
        with pytest.raises(SetupError, match="exited"):
            bot(othello.State())
        assert len(heard(tmp_path, "name")) == 2
        bot.begin(None)
        assert len(heard(tmp_path, "name")) == 4


def test_a_house_engine_is_loaded_early_knows_its_clock_and_may_resign(
    start_hub, processes, scripted, tmp_path
):
    engine = {"name": "E", "game": "othello", "command": scripted("= resign")}
    rig = start_hub("bots", bots={"engines": [engine]}, clocks={"default": "5+0"})
    rig.advance(1)
    assert heard(tmp_path, "clear_board")
    ann, room = challenge(rig, "othello", bot="E")
    finish(rig, room, ann)
    assert (room.outcome.winner, room.outcome.reason) == (0, "resigned")
    assert heard(tmp_path, "time_settings") == ["time_settings 300 0 0"]


def test_gamehub_play_gives_an_engine_a_second_try(scripted):
    with closing(load(othello.GAME, f"gtp:{scripted('die', '= D3')}")) as bot:
        assert bot(othello.State()) == 19


@needs_rhino
def test_an_engine_as_a_named_house_bot(start_hub, processes, log):
    engine = {"name": "Rhino", "game": "othello", "command": f"{RHINO} -l 1 -b 0"}
    rig = start_hub("bots", bots={"engines": [engine]})
    assert rig.hub.lobbies["thud"].players.named("Rhino") is None
    with refused(Reason.NAME_TAKEN):
        rig.run(rig.hub.accounts.register("rhino", "a long password"))
    ann, room = challenge(rig, "othello", bot="Rhino")
    finish(rig, room, ann)
    assert (room.outcome.winner, room.outcome.reason) == (1, "score")
    assert "failed" not in log.text()


def test_a_named_engine_sits_only_at_the_tables_that_it_knows(start_hub, processes, scripted):
    engine = {"name": "P", "game": "blokus", "command": scripted()}
    rig = start_hub("bots", bots={"engines": [engine]})
    lobby = rig.hub.lobbies["blokus"]
    table = rig.run(lobby.tables.open(rig.enter("blokus", "ann"), {"size": 3}))
    with refused(Reason.BAD_OPTIONS):
        rig.run(lobby.tables.join(lobby.players.named("P"), table))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"name": "house_easy"}, "name is taken"),
        ({"name": "A~B"}, "engines.0..name"),
        ({"game": "chess"}, "no game 'chess'"),
        ({"game": "thud"}, "no GTP engines"),
        ({"command": "no-such-engine -l 1"}, "no program no-such-engine"),
        ({"command": "cat 'open"}, "cannot be read"),
    ],
)
def test_a_bad_engine_stops_the_start(start_hub, change, words):
    with pytest.raises(SetupError, match=words):
        start_hub(
            "bots", bots={"engines": [{"name": "E", "game": "othello", "command": "cat"} | change]}
        )
