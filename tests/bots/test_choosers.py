import random
import re
import sys
import textwrap
from pathlib import Path

import pytest

from gamehub.bots import choosers
from gamehub.games import connect4, othello, thud
from tests.games.builtin import CLIENTS, GAMES

ROOT = Path(__file__).parents[2]
MANUAL = (ROOT / "docs/bots.rst").read_text()


@pytest.fixture(autouse=True)
def _keep_imports(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))


def failure(game, function):
    with pytest.raises(choosers.BotError) as raised:
        choosers.Supervised(game, function)(game.start({}))
    return raised.value


def test_the_manual_shows_the_example_whole():
    assert textwrap.indent((ROOT / "examples/bot.py").read_text(), "    ") in MANUAL


@pytest.mark.parametrize("name", GAMES)
def test_what_the_manual_promises_is_there(name):
    game = CLIENTS[name].game
    general, _, rest = MANUAL.partition("\nOthello\n~")
    section = f"\nOthello\n~{rest}".split(f"\n{game.title}\n~")[1].split("\n\n\n")[0]
    section = re.split(r"\n[~-]{4,}\n", section)[0]
    state = game.start(game.options({}))
    promised = set(re.findall(r"``state\.(\w+)", general + section))
    assert len(promised) >= 5
    assert promised <= set(dir(state))
    assert hash(state) == hash(game.start(game.options({})))


def test_an_exception_is_reported_with_its_place_and_the_position():
    error = failure(othello.GAME, lambda state: 1 // 0)
    assert str(error) == "the bot raised ZeroDivisionError: integer division or modulo by zero"
    assert error.details.startswith(f'  File "{__file__}", line')
    assert error.details.endswith(f"The position, with seat 0 to move:\n{othello.State()}\n")


def test_a_bot_cannot_end_the_process_unseen():
    assert str(failure(othello.GAME, lambda state: sys.exit())) == "the bot raised SystemExit"


@pytest.mark.parametrize(
    ("answer", "why"),
    [(27, "That square is taken."), (None, "A move is a square"), (True, "A move is a square")],
)
def test_an_illegal_move(answer, why):
    error = failure(othello.GAME, lambda state: answer)
    assert str(error).startswith(f"the bot's move {answer} is illegal. {why}")
    assert str(othello.State()) in error.details


def test_any_sequence_of_any_integers_will_do():
    class Integer:
        def __index__(self):
            return 2

    assert choosers.Supervised(connect4.GAME, lambda s: [1, Integer()])(connect4.State()) == (1, 2)


def shuffle(state):
    """Takes nothing if it can help it, and has never heard of offers."""
    return next(m for m in state.board_moves() if not state.play(m).effect.captured)


@pytest.mark.parametrize("first", [shuffle, lambda state: "offer"])
@pytest.mark.parametrize("second", [shuffle, lambda state: "offer"])
def test_a_match_of_thud_always_ends(first, second, monkeypatch):
    chance = random.Random(0)
    monkeypatch.setattr("gamehub.games.thud.strategy.Random", lambda: chance)
    players = [choosers.Supervised(thud.GAME, function) for function in (first, second)]
    state = thud.State.new()
    for _ in range(3000):
        if state.outcome is None:
            state = state.play(players[state.turn](state))
    assert state.outcome is not None


def test_a_file_does_not_take_the_place_of_a_module(tmp_path):
    (tmp_path / "random.py").write_text("def go(state):\n    return 19\n")
    assert choosers.load(othello.GAME, f"{tmp_path}/random.py:go")(othello.State()) == 19
    assert sys.modules["random"] is random


def test_a_file_may_import_its_neighbours(tmp_path):
    (tmp_path / "neighbour_of_a_bot.py").write_text("OPENING = 19")
    (tmp_path / "my bot").write_text(
        "from dataclasses import dataclass\nfrom neighbour_of_a_bot import OPENING\n"
        "@dataclass\nclass Plan:\n    square: 'int'\n"
        "def go(state):\n    return Plan(OPENING).square\n"
        "if __name__ == '__main__':\n    raise SystemExit\n"
    )
    assert choosers.load(othello.GAME, f"{tmp_path}/my bot:go")(othello.State()) == 19
