"""``gamehub play`` with tokens, clocks and tournaments, over HTTP and the games' protocols."""

import json
import os
import shlex
import signal
from pathlib import Path

import pytest
import trustme

from tests.e2e.play import Play, enrol, get
from tests.e2e.process import HubProcess
from tests.games.builtin import GAMES

# It makes its third move only once the file "go" is there.
WAITING_BOT = """
import os, time
asked = []
def go(state, time_left):
    asked.append(time_left)
    print("left", time_left, flush=True)
    while len(asked) == 3 and not os.path.exists("go"):
        time.sleep(0.02)
    return next(state.moves())

def late(state):
    asked.append(state)
    while len(asked) == 2 and not os.path.exists("go"):
        time.sleep(0.02)
    return next(state.moves())
"""
RESIGNING_ENGINE = shlex.join(
    ["sed", "-u", "-e", r"s/^genmove.*/= resign\n/;t", "-e", r"s/.*/=\n/"]
)


@pytest.fixture(scope="module")
def hub(tmp_path_factory):
    folder, authority = tmp_path_factory.mktemp("hub"), trustme.CA()
    authority.cert_pem.write_to_path(folder / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(folder / "k.pem")
    listen = ["ssl:0:interface=127.0.0.1:privateKey=k.pem", "tcp:0:interface=127.0.0.1"]
    process = HubProcess(folder, {"web": {"listen": listen}, "clocks": {"default": "10+1"}}).start()
    process.https = "https://" + process.log.wait_for(r"web listens on (\S+)")[1]
    process.ann, process.ben = enrol(process, "ann", "ben")
    yield process
    process.stop()
    assert "Traceback" not in process.log.text, process.log.text


@pytest.fixture
def play(tmp_path):
    """``play(hub, token, ARGUMENTS, by=PORT_NAME)``. A later ``--server`` overrules this one."""
    (tmp_path / "bot.py").write_text(WAITING_BOT)
    started = []

    def start(hub, token, *arguments, by="web"):
        server = f"{'http://' * (by == 'web')}127.0.0.1:{hub.ports[by]}"
        environment = os.environ | {"GAMEHUB_TOKEN": token}
        started.append(Play("--server", server, *arguments, cwd=tmp_path, env=environment))
        return started[-1]

    yield start
    for each in started:
        each.close()


@pytest.mark.parametrize("game", GAMES)
@pytest.mark.slow
def test_http_meets_the_game_s_protocol_and_both_know_their_time(hub, play, tmp_path, game):
    (tmp_path / "go").touch()
    by, against = ("ircd", ["--against", "ben"]) if game == "thud" else (game, [])
    ben = play(hub, hub.ben, game, "--bot", "bot.py:go", by=by)
    ben.out.wait_for("Playing")
    ann = play(hub, hub.ann, game, "--bot", "bot.py:go", *against)
    won, lost, drawn = ann.total()
    assert ben.total() == (lost, won, drawn)
    for each in (ann, ben):
        assert 540 < float(each.out.wait_for(r"left (\S+)")[1]) <= 600
        assert "ghub" not in each.out.text
    match = get(hub, f"matches?game={game}")["matches"][0]
    assert {(p["name"], p["verified"]) for p in match["players"]} == {("ann", True), ("ben", True)}


def test_https_a_clock_and_a_house_bot(hub, play):
    arguments = "connect4", "--server", hub.https, "--bot", "random", "--against", "HouseEasy"
    assert "TLS failed" in play(hub, hub.ann, *arguments).finish()[1]
    trusting = "--ca-file", hub.folder / "ca.pem", "--clock", "20s/move", "--matches", "2"
    assert sum(play(hub, hub.ann, *arguments, *trusting).total()) == 2
    assert get(hub, "matches?player=ann")["matches"][0]["clock"] == "20s/move"


def test_a_person_sees_each_move_and_resigns_by_quitting(hub, play):
    person = play(hub, hub.ann, "othello", "--against", "HouseEasy")
    person.type("d3\nquit\n")
    assert person.finish() == (0, "")
    person.out.wait_for(r"left\): d3\nYou played d3(.|\n)*HouseEasy played")
    assert get(hub, "matches?player=ann")["matches"][0]["result"]["reason"] == "resigned"


def test_a_wrong_token(hub, play):
    status, error = play(hub, "ghub" + "0" * 28, "othello", "--bot", "easy").finish()
    assert (status, error.count("\n"), "token" in error, "ghub0" in error) == (1, 1, True, False)


def test_a_match_outlives_the_bot_and_the_hub(run_hub, play, tmp_path):
    hub = run_hub()
    (token,) = enrol(hub, "ann")
    arguments = "othello", "--bot", "bot.py:go", "--against", "HouseEasy"
    first = play(hub, token, *arguments)
    first.out.wait_for("left None", count=3)
    first.process.send_signal(signal.SIGINT)
    assert first.finish() == (130, "\n")
    second = play(hub, token, *arguments)
    second.out.wait_for("left None", count=3)
    hub.kill()
    (tmp_path / "go").touch()
    second.out.wait_for("The hub is away")
    hub.start()
    second.out.wait_for("The hub is back")
    assert sum(second.total()) == 1
    (match,) = get(hub, "matches")["matches"]
    assert match["result"]["reason"] == "score"


@pytest.mark.parametrize("game", ["othello", "blokus"])
@pytest.mark.parametrize("over_http", [False, True])
@pytest.mark.slow
def test_an_engine_that_resigns_plays_on(run_hub, play, game, over_http):
    hub = run_hub(bots={"house_bot_after": 0.1, "house_bot_level": "easy"})
    (token,) = enrol(hub, "ann")
    arguments = game, "--bot", f"gtp:{RESIGNING_ENGINE}", "--matches", "2"
    ann = play(hub, token, *arguments, by="web" if over_http else game)
    assert ann.total() == (0, 2, 0)
    assert ann.out.text.count("lost against HouseEasy, by resignation.") == 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("game", "over_http"), [*((game, False) for game in GAMES), ("othello", True)]
)
@pytest.mark.parametrize("tournament", [False, True])
def test_one_long_thought_loses_one_match(run_hub, play, tmp_path, game, over_http, tournament):
    bots = {} if tournament else {"house_bot_after": 0.1, "house_bot_level": "easy"}
    hub = run_hub(clocks={"default": "2s/move"}, bots=bots)
    (token,) = enrol(hub, "ann")
    arguments = [game, "--matches", "2", *["--against", "HouseEasy"] * (game == "thud")]
    if tournament:
        entrants = "--format", "round-robin", "--players", "ann,HouseEasy", "--start"
        hub.command("tournament", "create", game, *entrants).check_returncode()
        arguments = ["--tournament", "1", "--web", f"http://127.0.0.1:{hub.ports['web']}"]
    by = "web" if over_http else "ircd" if game == "thud" else game
    ann = play(hub, token, *arguments, "--bot", "bot.py:late", by=by)
    ann.out.wait_for("Match 1: lost against HouseEasy, on time.")
    ann.out.wait_for("Waiting for the bot")
    (tmp_path / "go").touch()
    assert sum(ann.total()) == 2
    assert ann.out.text.count("on time") == 1


@pytest.mark.parametrize(("game", "by"), [("othello", "web"), ("connect4", "connect4")])
def test_a_program_is_started_for_each_match_and_told_all_of_it(hub, play, tmp_path, game, by):
    shell_bot = Path(__file__).parents[2] / "examples/program.sh"
    bot = f"exec:sh -c 'tee -a heard | {shell_bot}'"
    line = game, "--bot", bot, "--against", "HouseEasy", "--matches", "2"
    assert sum(play(hub, hub.ann, *line, by=by).total()) == 2
    first, *matches = (tmp_path / "heard").read_text().split("hello\n")
    stored = get(hub, f"matches?game={game}&player=ann&limit=2")["matches"][::-1]
    assert (first, len(matches)) == ("", 2)
    for heard, match in zip(matches, stored, strict=True):
        lines, whole = heard.splitlines(), get(hub, f"matches/{match['id']}")
        seat = [each["name"] for each in whole["players"]].index("ann")
        assert lines[0] == f"start {game} {seat} 2 {{}}"
        played = [[*map(json.loads, each.split()[1:])] for each in lines if each[:6] == "played"]
        assert played == [*map(list, zip(whole["movers"], whole["moves"], strict=True))]
        assert lines[-1] == "end {} {}".format(*whole["result"]["ranks"])
