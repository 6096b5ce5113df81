"""Programs, source files and starters in ``gamehub duel``, with real processes and compilers."""

import json
import shutil
from pathlib import Path

import pytest

from gamehub.bots import recipe
from gamehub.cli.main import main
from tests.cli.duel.test_command import duel, folder  # noqa: F401
from tests.games.builtin import GAMES

SHELL_BOT = Path(__file__).parents[3] / "examples/program.sh"
TOOLS = {"python": "sh", "java": "javac", "cpp": "c++", "javascript": "node"}


@pytest.fixture
def play(duel):  # noqa: F811
    def run(game, bot, *more):
        result = duel(game, bot, "random", "--matches", 2, "--seed", 1, *more)
        assert (result["wins"] + result["draws"] + result["losses"], result["warning"]) == (2, None)

    return run


def script(text):
    Path("bot.sh").write_text(text)
    return "exec:sh bot.sh"


@pytest.mark.parametrize("game", GAMES)
def test_five_lines_of_shell_play_every_game(play, game):
    play(game, f"exec:{SHELL_BOT}")


def test_what_a_program_is_told(play):
    play("othello", script(f"tee -a heard | {SHELL_BOT}"), "--openings", 1, "--clock", "9s/move")
    lines = [line.split(" ") for line in Path("heard").read_text().splitlines()]
    starts = [number for number, line in enumerate(lines) if line[0] == "start"]
    assert [" ".join(lines[n]) for n in starts] == [f"start othello {n} 2 {{}}" for n in (0, 1)]
    match = lines[starts[1] :]
    assert [line[0] for line in match[:7]] == [
        *("start", "clock", "played", "state", "legal", "go", "played")
    ]
    assert (match[1][1], match[2][1], match[6][1:]) == ("9s/move", "0", ["1", match[4][1]])
    assert (json.loads(match[3][1])["turn"], 0 < int(match[5][1]) <= 9000) == (1, True)
    state = GAMES["othello"].start({})
    for line in match:
        state = state.play(int(line[2])) if line[0] == "played" else state
    assert match[-1] == ["end", *map(str, state.outcome.ranks)]


def test_a_state_with_spaces_in_it_is_one_word(play):
    play("thud", script(f"tee heard | {SHELL_BOT}"))
    line = next(each for each in Path("heard").read_text().splitlines() if each[:5] == "state")
    _, state = line.split(" ")
    assert " " in json.loads(state)["rows"][0]


def test_starting_is_not_on_the_clock(play):
    play("connect4", script(f"sleep 2; exec {SHELL_BOT}"), "--clock", "1s/move")


def test_all_else_that_it_prints_is_its_log_however_much(capfd):
    bot = script(f"seq 30000; echo aside >&2; exec {SHELL_BOT}")
    assert main(["duel", "connect4", bot, "random", "--matches", "1"]) == 0
    out, err = capfd.readouterr()
    assert ("30000" in err, "aside" in err, "forfeit" in out) == (True, True, False)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("read line; exit 3", "the program exited with status 3"),
        ("echo move 0; cat >/dev/null", "the program played '0', which is illegal"),
        ("echo move a1; cat >/dev/null", "the program played 'a1', which is not JSON"),
        ("cat >/dev/null", "did not answer in time"),
    ],
)
def test_one_that_fails_forfeits_and_is_told_where(capfd, text, expected):
    main(["duel", "othello", script(text), "random", "--matches", "1", "--clock", "0.5s/move"])
    out = capfd.readouterr().out
    assert (expected in out, "The position, with seat 0 to move" in out) == (True, True)


@pytest.mark.parametrize(("language", "game"), list(zip(TOOLS, GAMES, strict=False)))
def test_each_starter_builds_and_plays(play, capfd, language, game):
    if not shutil.which(TOOLS[language]):
        pytest.skip(f"{TOOLS[language]} is not installed")
    assert main(["bot", "new", game, "my bot", "--language", language]) == 0
    assert f"gamehub duel {game} './my bot' easy" in capfd.readouterr().out
    (source,) = Path("my bot").iterdir()
    assert f"A bot for {GAMES[game].title}. A move is" in source.read_text()
    play(game, "my bot")
    assert [each for each in Path("my bot").iterdir() if each.name != "__pycache__"] == [source]
    assert main(["bot", "new", game, "my bot", "--language", language]) == 1


def test_one_that_does_not_exit_at_the_end_is_gone_before_its_next_match(play):
    Path("mine").mkdir()
    Path("mine/bot.toml").write_text('run = "sh stubborn"')
    last = Path("last").resolve()
    Path("mine/stubborn").write_text(
        f"[ -e {last} ] && kill -0 $(cat {last}) && exit 1\n"
        f"echo $$ > {last}; {SHELL_BOT}; exec sleep 20"
    )
    play("connect4", "mine")


def test_a_folder_is_built_and_run_by_its_recipe(play):
    Path("mine").mkdir()
    shutil.copy(SHELL_BOT, "mine/source")
    Path("mine/bot.toml").write_text('\ufeffbuild = "cp source made"\r\nrun = "./made"\r\n')
    play("othello", "mine")


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, "mine is not one .py, .java, .c, .cpp or .js file, and has no bot.toml"),
        ({"a.c": "", "b.c": ""}, "mine is not one"),
        ({"bot.toml": "run = ./bot"}, "not valid TOML"),
        ({"bot.toml": 'rum = "./bot"'}, "unknown field `rum`"),
        ({"bot.toml": 'run = " "'}, "run is empty"),
        (
            {"bot.toml": 'run = "x"\nbuild = "echo no luck; false"'},
            "no luck\ngamehub: cannot build",
        ),
    ],
)
def test_a_folder_that_is_no_bot_is_told_why(capfd, files, expected):
    Path("mine").mkdir()
    for name, text in files.items():
        Path("mine", name).write_text(text)
    assert main(["duel", "othello", "mine", "random"]) == 1
    assert expected in capfd.readouterr().err


def test_a_file_s_name_stays_text():
    assert recipe.find("it", ["a;b {x}.js"], None).run == "node './a;b {x}.js'"
