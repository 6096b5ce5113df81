"""The value of ``--bot``: a level of the computer, somebody's function, a program or an engine."""

import inspect
import math
import operator
import random
import reprlib
import sys
import time
import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Sequence
from contextlib import suppress
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from typing import Any

from gamehub.bots.gtp import PATIENCE, Engine, gtp_notation, launcher, split_command
from gamehub.bots.levels import LEVELS, chooser, strategy_for
from gamehub.bots.process import LineProcess, ProcessFailed
from gamehub.bots.program import History, Program
from gamehub.bots.timeleft import TimeLeft
from gamehub.foundation.errors import SetupError
from gamehub.foundation.timecontrol import NONE
from gamehub.interfaces import IGame, IllegalMove, IState, Malformed, Move

ENGINE = "gtp:"
PROGRAM = "exec:"
POSITION = "The position, with seat"
UNTIMED = 30
"""The seconds that a program is told to have where there is no clock."""


class BotError(SetupError):
    """A bot has failed. ``details`` are lines for its author."""

    def __init__(self, summary: str, details: str) -> None:
        super().__init__(summary)
        self.details = details


class Bot(ABC):
    wants_moves = False
    """Whether it needs a match's moves, and not only the position."""
    spent = False
    """Whether it must `begin` again before it can play another match."""

    @abstractmethod
    def __call__(
        self, state: IState, moves: Sequence[Move] = (), left: TimeLeft | None = None
    ) -> Move:
        """Return a legal move in ``state``, to which ``moves`` led, or raise `BotError`.

        None resigns.
        """

    def begin(self, seed: int | None) -> None:  # noqa: B027
        """Get ready for a new match, while no clock runs. With a seed, play it repeatably."""

    def seat(self, seats: Sequence[int], history: History) -> None:  # noqa: B027
        """In a duel, hear of its seats before `begin`."""

    def follow(self, history: History) -> None:  # noqa: B027
        """Hear how the match has gone, before each move and before its `end`."""

    def end(self, ranks: Sequence[int] | None) -> None:  # noqa: B027
        """Hear the result, if there is one. This is not called while it thinks."""

    def interrupt(self) -> None:  # noqa: B027
        """From another thread, cut short a thought whose move is not wanted, if it can."""

    def close(self) -> None:  # noqa: B027
        """End whatever it has started."""


def load(game: IGame, description: str, *, duel: bool = False) -> Bot:
    """In a ``duel`` the referee times an engine and ends it, and gives it no second try."""
    if description in LEVELS:
        return _Computer(game, description)
    if description.startswith(ENGINE):
        return _Outside(game, description.removeprefix(ENGINE), duel)
    if description.startswith(PROGRAM):
        return _Programs(game, description.removeprefix(PROGRAM), duel)
    path, _, name = description.rpartition(":")
    if not (path and name):
        kinds = f"{', '.join(LEVELS)} or FILE.py:FUNCTION, or an engine's {ENGINE}COMMAND"
        kinds += f", a program's {PROGRAM}COMMAND, or a source file or a folder"
        raise SetupError(f"{'a bot' if duel else '--bot'} is {kinds}, not {description}")
    return Supervised(game, import_function(description))


def import_function(description: str) -> Callable[..., Move]:
    """Return the function that ``FILE.py:FUNCTION`` names."""
    path, _, name = description.rpartition(":")
    function: Callable[..., Move] | None = getattr(_import(Path(path)), name, None)
    if not callable(function):
        raise SetupError(f"{path} has no function called {name}")
    return function


class _Computer(Bot):
    def __init__(self, game: IGame, level: str) -> None:
        self._game = game
        self._level = level
        self.begin(None)

    def begin(self, seed: int | None) -> None:
        self._choose = chooser(self._game, self._level, seed)

    def __call__(
        self, state: IState, moves: Sequence[Move] = (), left: TimeLeft | None = None
    ) -> Move:
        return self._choose(state, left)


class _Outside(Bot):
    wants_moves = True

    def __init__(self, game: IGame, command: str, duel: bool) -> None:
        gtp_notation(game)
        self._engine = Engine(game, launcher(command, process_group=None if duel else 0))
        self._duel = duel
        self._thinking = self._unwanted = False
        try:
            self._engine.start()
        except BaseException as error:
            self._engine.close()
            if isinstance(error, ProcessFailed):
                raise SetupError(f"the engine {error}") from None
            raise

    def begin(self, seed: int | None) -> None:
        self._unwanted = False
        # If it cannot be started, its first move tries again and says why.
        with suppress(ProcessFailed):
            self._engine.start()

    def __call__(
        self, state: IState, moves: Sequence[Move] = (), left: TimeLeft | None = None
    ) -> Move:
        self._thinking, began = True, time.monotonic()
        try:
            try:
                return self._engine.move(state, moves, left, self._patience(left))
            except ProcessFailed:
                if self._duel or self._unwanted:
                    raise
            left = left and left.after(time.monotonic() - began)
            return self._engine.move(state, moves, left, PATIENCE + (left.seconds if left else 0))
        except ProcessFailed as error:
            raise BotError(f"the engine {error}", position(state)) from None
        finally:
            self._thinking = False

    def _patience(self, left: TimeLeft | None) -> float:
        """Return the seconds of silence after which the engine is replaced."""
        if self._duel:
            return math.inf
        if left is None:
            return PATIENCE
        # It has been told that it may use all of a move's time. Of a whole match's it needs less.
        return left.seconds + PATIENCE if left.per_move else 0.75 * left.seconds

    def interrupt(self) -> None:
        if self._thinking:
            self.close()

    def close(self) -> None:
        self._unwanted = True
        self._engine.kill()


def _import(path: Path) -> object:
    if not path.is_file():
        raise SetupError(f"there is no file {path}")
    # Under its own name, pickle and the bot's other processes can find it again.
    taken = path.stem in sys.modules or (path.parent / path.stem / "__init__.py").exists()
    name = "__bot__" if taken else path.stem
    loader = SourceFileLoader(name, str(path))
    spec = spec_from_loader(name, loader)
    assert spec is not None
    module = sys.modules[name] = module_from_spec(spec)
    # As for a script, so that it can import the files beside it.
    sys.path.insert(0, str(path.resolve().parent))
    try:
        loader.exec_module(module)
    except (Exception, SystemExit) as error:
        raise BotError(f"cannot load {path}: {_describe(error)}", _calls(error)) from None
    return module


class _Informal(Bot):
    """Sees to the formalities, such as offers, that a bot need know nothing of."""

    def __init__(self, game: IGame) -> None:
        self._game = game
        self._strategy = strategy_for(game)

    def begin(self, seed: int | None) -> None:
        self._strategy = strategy_for(self._game)

    def __call__(
        self, state: IState, moves: Sequence[Move] = (), left: TimeLeft | None = None
    ) -> Move:
        move = self._strategy.formality(state)
        if move is None:
            move = self.ask(state, left)
        return self._strategy.amend(state, move)

    @abstractmethod
    def ask(self, state: IState, left: TimeLeft | None) -> Move:
        """Return the bot's own move, where no formality is due."""


class _Programs(_Informal):
    """A process for each match, and for each of its seats in it."""

    wants_moves = True

    def __init__(self, game: IGame, command: str, duel: bool) -> None:
        super().__init__(game)
        self._command = split_command(command, "program")
        self._duel = duel
        self._history = History(0, {}, NONE)
        self._programs: dict[int | None, Program] = {}
        """By seat; under None, one that has been started before its seat is known."""
        self._thinking = False

    def _program(self, seat: int | None) -> Program:
        if seat not in self._programs:
            if None not in self._programs:
                process = LineProcess(self._command, process_group=None if self._duel else 0)
                self._programs[None] = Program(self._game, process, _log)
            self._programs[seat] = self._programs.pop(None)
        return self._programs[seat]

    def seat(self, seats: Sequence[int], history: History) -> None:
        self.end(None)
        self._history = history
        for seat in seats:
            with suppress(ProcessFailed):
                self._program(seat).tell(seat, history)

    def begin(self, seed: int | None) -> None:
        super().begin(seed)
        if not self._duel and set(self._programs) != {None}:
            self.end(None)
        self.spent = False
        for seat in list(self._programs) or [None]:
            # If it cannot be started, its first move says why.
            with suppress(ProcessFailed):
                self._program(seat).warm_up()

    def follow(self, history: History) -> None:
        self._history, self.spent = history, True

    def ask(self, state: IState, left: TimeLeft | None) -> Move:
        seconds, self._thinking = left.seconds if left else UNTIMED, True
        try:
            program = self._program(state.turn)
            program.tell(state.turn, self._history)
            return program.move(state, seconds, math.inf if self._duel else seconds + PATIENCE)
        except ProcessFailed as error:
            raise BotError(f"the program {error}", position(state)) from None
        finally:
            self._thinking = False

    def end(self, ranks: Sequence[int] | None) -> None:
        programs, self._programs, self.spent = self._programs, {}, True
        for seat, program in programs.items():
            if seat is None or ranks is None:
                program.close()
            else:
                program.tell(seat, self._history)
                program.end(ranks)

    def interrupt(self) -> None:
        if self._thinking:
            self.close()

    def close(self) -> None:
        for program in list(self._programs.values()):
            program.kill()


def _log(line: str) -> None:
    print(line, file=sys.stderr)


class Supervised(_Informal):
    """Checks a function's moves."""

    def __init__(self, game: IGame, function: Callable[..., Move]) -> None:
        super().__init__(game)
        self._function = function
        self._wants_time = "time_left" in _parameters(function)

    def begin(self, seed: int | None) -> None:
        super().begin(seed)
        if seed is not None:
            random.seed(seed)
            if numpy := sys.modules.get("numpy"):
                numpy.random.seed(seed)

    def ask(self, state: IState, left: TimeLeft | None) -> Move:
        extras = {"time_left": left and left.seconds} if self._wants_time else {}
        try:
            answer = self._function(state, **extras)
        except BaseException as error:
            summary = f"the bot raised {_describe(error)}"
            raise BotError(summary, _calls(error) + position(state)) from None
        try:
            move = self._game.decode_move(_plain(answer))
            state.play(move)
        except (Malformed, IllegalMove) as error:
            summary = f"the bot's move {reprlib.repr(answer)} is illegal. {error}"
            raise BotError(summary, position(state)) from None
        return move


def _parameters(function: Callable[..., Move]) -> Container[str]:
    try:
        return inspect.signature(function).parameters
    except (TypeError, ValueError):  # A compiled function may not say.
        return ()


def _plain(value: Any) -> Any:
    """Turn tuples into lists, and integers of other kinds, such as NumPy's, into Python's."""
    if isinstance(value, tuple | list):
        return [_plain(each) for each in value]
    try:
        return value if isinstance(value, bool) else operator.index(value)
    except TypeError:
        return value


def _describe(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def _calls(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)[1:]
    return "".join(traceback.format_list([f for f in frames if f.filename[:1] != "<"]))


def position(state: IState) -> str:
    return f"{POSITION} {state.turn} to move:\n{state}\n"
