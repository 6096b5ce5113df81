"""A process in which the computer thinks: a line of JSON in, a line of JSON out."""

import json
import math
import os
import subprocess
import sys
import time
from dataclasses import replace
from functools import cache, partial
from importlib import import_module
from random import Random

from gamehub.bots.gtp import PATIENCE, Engine, launcher
from gamehub.bots.levels import LEVELS, strategy_for, think
from gamehub.bots.process import ProcessFailed, serve
from gamehub.bots.review import assess
from gamehub.bots.timeleft import TimeLeft
from gamehub.foundation.errors import SetupError
from gamehub.interfaces import JSON, IGame, IState
from gamehub.parts import parts_of

NICENESS = 10


def request(game: IGame, state: IState, **task: JSON) -> JSON:
    """``task`` is a ``level``, an ``engine``, or a review's ``seats`` and ``work``.

    An engine with no ``moves`` is only started. With them go its ``clock``, and the time at which
    that was ``read``. Its answer is null if it resigns.

    The pool adds ``seconds``, and under a clock a ``deadline`` in the terms of `time.monotonic`.
    """
    package = parts_of(game).package
    return {"game": game.name, "package": package, "state": game.encode_state(state), **task}


def import_game(name: str, package: str) -> IGame:
    """Finding the plugins would import Twisted, which takes longer than a move."""
    game: IGame | None = getattr(import_module(package), "GAME", None) if package else None
    if game is not None and game.name == name:
        return game
    from gamehub.plugins import find_games

    return find_games(report=lambda problem: None)[name]


@cache
def _engine(game: IGame, command: str) -> Engine:
    return Engine(game, launcher(command, stderr=subprocess.DEVNULL))


def _ask_engine(game: IGame, state: IState, task: JSON) -> JSON:
    engine = _engine(game, task["engine"])
    if "moves" not in task:
        engine.start()
        return None
    left = task["clock"] and TimeLeft(*task["clock"]).after(time.monotonic() - task["read"])
    moves = [game.decode_move(move) for move in task["moves"]]
    move = engine.move(state, moves, left, max(PATIENCE, task.get("patience", 0)))
    return None if move is None else game.encode_move(move)


def answer(games: dict[str, IGame], line: bytes) -> bytes:
    """Answer a `request`. ``games`` are those that have been imported so far."""
    task = json.loads(line)
    if (name := task["game"]) not in games:
        games[name] = import_game(name, task["package"])
    game = games[name]
    state = game.decode_state(task["state"])
    if "work" in task:
        result = assess(game, state, task["seats"], task["work"])
    elif "engine" in task:
        result = _ask_engine(game, state, task)
    else:
        strategy, level = strategy_for(game), LEVELS[task["level"]]
        # Our own start may have taken some of the time.
        left = task.get("deadline", math.inf) - time.monotonic()
        level = replace(level, seconds=min(level.seconds, task["seconds"], left))
        result = game.encode_move(think(strategy, state, level, Random(), timed=True))
    return json.dumps(result).encode() + b"\n"


def main() -> None:
    os.nice(NICENESS)
    try:
        serve(partial(answer, {}))
    except ProcessFailed as error:
        sys.exit(f"the engine {error}")
    except SetupError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
