"""A bot in a process of its own, as the referee sees it."""

import json
import time
from collections.abc import Sequence
from contextlib import suppress
from threading import Lock

from gamehub.bots.choosers import UNTIMED, BotError
from gamehub.bots.gtp import PATIENCE
from gamehub.bots.process import LineProcess, ProcessFailed, Silent, python_command
from gamehub.bots.timeleft import TimeLeft
from gamehub.foundation.timecontrol import TimeControl
from gamehub.interfaces import JSON, IGame
from gamehub.parts import parts_of

HANG = UNTIMED
"""The seconds for a move where there is no clock."""

_ANSWERING = 1


class TooSlow(BotError):
    """A move has taken longer than was allowed."""


class Contestant:
    """Whatever goes wrong is a `BotError`, and a process that is lost is started again."""

    def __init__(self, game: IGame, description: str) -> None:
        self._game = game
        self._description = description
        self._process: LineProcess | None = None
        self._told: int | None = None
        """How many moves of its match it has been told; None between matches."""
        self._killed = False
        self._lock = Lock()

    def start(self) -> None:
        command, environment = python_command("gamehub.cli.duel.child")
        # Otherwise the order of a set, and so a bot's choice, differs between its processes.
        environment.setdefault("PYTHONHASHSEED", "0")
        with self._lock:
            if self._killed:
                raise BotError("the duel is over", "")
            try:
                self._process = LineProcess(command, env=environment, process_group=0)
            except ProcessFailed as error:
                raise BotError(f"the bot {error}", "") from None
        try:
            self._ask(
                PATIENCE, "load", self._game.name, parts_of(self._game).package, self._description
            )
        except BotError:
            self.close()
            raise

    def begin(self, seed: int, seats: list[int], clock: TimeControl) -> None:
        if self._process is None:
            self.start()
        self._told = 0
        # An engine that has failed is loaded again now.
        self._ask(PATIENCE + _ANSWERING, "begin", seed, seats, str(clock))

    def end(self, moves: list[JSON], ranks: Sequence[int]) -> None:
        """Tell it the result. Whatever it then does, the match is over."""
        if self._process is not None and self._told is not None:
            news, self._told = moves[self._told :], None
            with suppress(BotError):
                self._ask(HANG, "end", news, ranks)

    def move(self, moves: list[JSON], left: TimeLeft | None) -> tuple[JSON, float, float]:
        """Return its move after ``moves``, and the seconds of time and of CPU that it took.

        A move of None resigns.
        """
        news, self._told = moves[self._told :], len(moves)
        move, wall, cpu = self._ask(left.seconds + _ANSWERING if left else HANG, "move", news, left)
        return move, wall, cpu

    def _ask(self, seconds: float, *request: JSON) -> JSON:
        assert self._process is not None
        self._process.send(json.dumps(request).encode())
        try:
            answer = json.loads(self._process.receive(time.monotonic() + seconds))
        except (ProcessFailed, ValueError) as error:
            self.close()
            what = error if isinstance(error, ProcessFailed) else "wrote into the referee's pipe"
            how_long = f" ({seconds:.3g} s)" if isinstance(error, Silent) else ""
            kind = TooSlow if how_long and request[0] == "move" else BotError
            raise kind(f"the bot {what}{how_long}", "") from None
        if "failure" in answer:
            raise BotError(answer["failure"], answer["details"])
        return answer["result"]

    def kill(self) -> None:
        """End it for good, from any thread."""
        with self._lock:
            self._killed = True
            if self._process is not None:
                self._process.kill()

    def close(self) -> None:
        with self._lock:
            process, self._process = self._process, None
            if process is not None:
                process.close()
