"""A hosted bot in one seat of one match."""

import re
import shlex
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress

from gamehub.bots import recipe
from gamehub.bots.choosers import position
from gamehub.bots.process import ProcessFailed
from gamehub.bots.timeleft import TimeLeft
from gamehub.foundation.errors import SetupError
from gamehub.interfaces import Move
from gamehub.parts import load_part, parts_of
from gamehub.runner.building import Built
from gamehub.runner.clients import ClientDriver
from gamehub.runner.drivers import Driver, GtpDriver, LineDriver
from gamehub.runner.log import Log
from gamehub.runner.messages import Turn
from gamehub.runner.record import Record
from gamehub.runner.sandbox import OutOfTime, Sandbox, Setting

STARTING_CPU = 15
"""The seconds of CPU time for a bot's start, which its clock is not charged."""


class Contestant:
    """It is built and started when it is first to move. ``build`` is given the log."""

    def __init__(
        self, setting: Setting, record: Record, seat: int, build: Callable[[Log], Built]
    ) -> None:
        self.log = Log()
        self._setting = setting
        self._record = record
        self._seat = seat
        self._build = build
        self._sandbox: Sandbox | None = None
        self._fault: ProcessFailed | None = None
        """What it did wrong while it was not to move."""

    def take_turn(self, left: TimeLeft, barred: Sequence[Move] = (), slack: float = 0) -> Turn:
        """Ask for a move. It is told of ``left``, and may take ``slack`` seconds more."""
        record, doing, moving = self._record, "build", False
        turn = Turn(len(record.history.moves), self._seat)
        try:
            built = None if self._sandbox else self._build(self.log)
            doing = "bot"
            sandbox = self._start(built) if built else self._sandbox
            assert sandbox is not None
            if self._fault:
                raise self._fault
            moving = True
            with sandbox.turn(left.seconds + slack):
                move = self._driver.move(left, barred)
        except (ProcessFailed, SetupError) as error:
            self.close()
            subject = f"The {doing} " if isinstance(error, ProcessFailed) else ""
            self.log.say(f"{subject}{str(error).removesuffix('.')}.")
            if moving:
                self.log.say(position(record.state).rstrip())
            turn.failure = "timeout" if isinstance(error, OutOfTime) else "left"
            return turn
        turn.spent = sandbox.charge()
        if move is None:
            self.log.say("The bot resigned.")
            turn.failure = "resigned"
        else:
            turn.move = record.game.encode_move(move)
        return turn

    def _start(self, built: Built) -> Sandbox:
        game, steps = self._record.game, built.steps
        if isinstance(steps, recipe.Function):
            words = game.name, parts_of(game).package, f"./{steps.file}:{recipe.FUNCTION}"
            command = [sys.executable, "-Pm", "gamehub.runner.function", *words]
            steps = recipe.Recipe(f"exec {shlex.join(command)}")
        port = load_part(game, "stand_in").port if steps.speaks == "protocol" else None
        blanks = {"name": self._record.names[self._seat], "host": "localhost", "port": str(port)}
        line = _fill(steps.run, blanks) if port else steps.run
        self._sandbox = sandbox = Sandbox(self._setting, line, built.archive, self.log, port)
        shared = sandbox, self._record, self._seat, self.log
        self._driver: Driver
        if port:
            self._driver = ClientDriver(*shared, [_fill(each, blanks) for each in steps.input])
        else:
            self._driver = GtpDriver(*shared) if steps.speaks == "gtp" else LineDriver(*shared)
        with sandbox.turn(STARTING_CPU):
            self._driver.start()
        sandbox.charge()
        return sandbox

    def watch(self) -> None:
        """A stopped bot can have set a timer to wake it, so it is watched between its turns too."""
        if self._sandbox and not self._fault:
            try:
                self._sandbox.watch()
            except ProcessFailed as error:
                self._fault = error

    def end(self, ranks: Sequence[int]) -> None:
        if self._sandbox and not self._fault:
            with suppress(ProcessFailed), self._sandbox.turn(1):
                self._driver.end(ranks)
        self.close()

    def close(self) -> None:
        sandbox, self._sandbox = self._sandbox, None
        if sandbox:
            sandbox.close()


def _fill(text: str, blanks: dict[str, str]) -> str:
    """Other braces, which a shell has uses for, are left as they are."""
    return re.sub(r"(?<!\$)\{(name|host|port)\}", lambda found: blanks[found[1]], text)
