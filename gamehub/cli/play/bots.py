"""The value of ``--bot``: a level of the computer, somebody's function, or an outside engine."""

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

from gamehub.bots.gtp import PATIENCE, Engine
from gamehub.bots.levels import LEVELS, chooser, strategy_for
from gamehub.bots.process import ProcessFailed
from gamehub.bots.timeleft import TimeLeft
from gamehub.foundation.errors import SetupError
from gamehub.interfaces import IGame, IllegalMove, IState, Malformed, Move

ENGINE = "gtp:"


class BotError(SetupError):
    """A bot has failed. ``details`` are lines for its author."""

    def __init__(self, summary: str, details: str) -> None:
        super().__init__(summary)
        self.details = details


class Bot(ABC):
    @abstractmethod
    def __call__(
        self, state: IState, moves: Sequence[Move] = (), left: TimeLeft | None = None
    ) -> Move:
        """Return a legal move in ``state``, to which ``moves`` led, or raise `BotError`.

        None resigns.
        """

    def begin(self, seed: int | None) -> None:  # noqa: B027
        """Get ready for a new match, while no clock runs. With a seed, play it repeatably."""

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
    path, _, name = description.rpartition(":")
    if not (path and name):
        kinds = f"{', '.join(LEVELS)} or FILE.py:FUNCTION, or an engine's {ENGINE}COMMAND"
        raise SetupError(f"{'a bot' if duel else '--bot'} is {kinds}, not {description}")
    function = getattr(_import(Path(path)), name, None)
    if not callable(function):
        raise SetupError(f"{path} has no function called {name}")
    return Supervised(game, function)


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
    def __init__(self, game: IGame, command: str, duel: bool) -> None:
        self._engine = Engine(game, command, process_group=None if duel else 0)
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


class Supervised(Bot):
    """Checks a function's moves, and sees to the formalities that it need know nothing of."""

    def __init__(self, game: IGame, function: Callable[..., Move]) -> None:
        self._game = game
        self._function = function
        self._wants_time = "time_left" in _parameters(function)
        self.begin(None)

    def begin(self, seed: int | None) -> None:
        self._strategy = strategy_for(self._game)
        if seed is not None:
            random.seed(seed)
            if numpy := sys.modules.get("numpy"):
                numpy.random.seed(seed)

    def __call__(
        self, state: IState, moves: Sequence[Move] = (), left: TimeLeft | None = None
    ) -> Move:
        move = self._strategy.formality(state)
        if move is None:
            move = self._ask(state, left)
        return self._strategy.amend(state, move)

    def _ask(self, state: IState, left: TimeLeft | None) -> Move:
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
    return f"The position, with seat {state.turn} to move:\n{state}\n"
