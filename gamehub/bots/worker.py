"""A process in which house bots think: a line of JSON in, a line of JSON out."""

from __future__ import annotations

import json
import os
import signal
import sys
import threading
from collections.abc import Mapping
from dataclasses import replace
from queue import SimpleQueue
from random import Random

from gamehub.bots.levels import LEVELS, strategy_for, think
from gamehub.interfaces import IGame
from gamehub.plugins import find_games

NICENESS = 10


def answer(games: Mapping[str, IGame], line: bytes) -> bytes:
    """Turn ``{"game": ..., "level": ..., "state": ..., "seconds": ...}`` into a move."""
    request = json.loads(line)
    game = games[request["game"]]
    state = game.decode_state(request["state"])
    level = LEVELS[request["level"]]
    level = replace(level, seconds=min(level.seconds, request["seconds"]))
    move = think(strategy_for(game), state, level, Random(), timed=True)
    return json.dumps(game.encode_move(move)).encode() + b"\n"


def _listen(requests: SimpleQueue[bytes]) -> None:
    with os.fdopen(sys.stdin.fileno(), "rb") as stream:
        for line in stream:
            requests.put(line)
    # The pipe closes however the hub ends, so this stops us even in the middle of a search.
    os._exit(0)


def main() -> None:
    os.nice(NICENESS)
    # Ctrl-C reaches the whole process group, but the hub may still have matches to finish.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as answers:
        # Whatever a game prints must not be taken for a move.
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        games = find_games(report=lambda problem: None)  # The hub has reported them.
        while True:
            answers.write(answer(games, requests.get()))
            answers.flush()


if __name__ == "__main__":
    main()
