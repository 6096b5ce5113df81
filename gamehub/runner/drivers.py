"""Speaking to a bot in its sandbox, by lines or by GTP. `clients` has the third way."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

from gamehub.bots.gtp import Engine
from gamehub.bots.levels import strategy_for
from gamehub.bots.program import Program
from gamehub.bots.timeleft import TimeLeft
from gamehub.interfaces import Move
from gamehub.runner.log import Log
from gamehub.runner.record import Record
from gamehub.runner.sandbox import Sandbox


class Driver(ABC):
    """Its methods are called within the sandbox's turns, and raise `ProcessFailed`."""

    def __init__(self, sandbox: Sandbox, record: Record, seat: int, log: Log) -> None:
        self._sandbox = sandbox
        self._record = record
        self._seat = seat
        self._log = log

    @abstractmethod
    def start(self) -> None:
        """Wait until the bot is ready. It must learn no move yet, since this is not charged."""

    @abstractmethod
    def move(self, left: TimeLeft, barred: Sequence[Move]) -> Move:
        """Return the bot's legal move, or None if it resigns."""

    def end(self, ranks: Sequence[int]) -> None:  # noqa: B027
        """Tell it the result."""


class LineDriver(Driver):
    def start(self) -> None:
        game, history = self._record.game, self._record.history
        self._strategy = strategy_for(game)
        self._program = Program(game, self._sandbox, self._log.say)
        self._program.tell(self._seat, history._replace(moves=()))
        self._program.warm_up()

    def move(self, left: TimeLeft, barred: Sequence[Move]) -> Move:
        state = self._record.state
        move = self._strategy.formality(state)
        if move is None or move in barred:
            self._program.tell(self._seat, self._record.history)
            move = self._program.move(state, left.seconds, math.inf)
        move = self._strategy.amend(state, move)
        return next(m for m in state.moves() if m not in barred) if move in barred else move

    def end(self, ranks: Sequence[int]) -> None:
        self._program.tell(self._seat, self._record.history)
        self._program.end(ranks)


class GtpDriver(Driver):
    def start(self) -> None:
        self._engine = Engine(self._record.game, lambda: self._sandbox)
        self._engine.start()

    def move(self, left: TimeLeft, barred: Sequence[Move]) -> Move:
        moves = [move for _, move in self._record.history.moves]
        return self._engine.move(self._record.state, moves, left, math.inf)
