"""The value of ``--bot``: a level of the computer, or somebody's function."""

import operator
import reprlib
import sys
import traceback
from collections.abc import Callable
from importlib.machinery import SourceFileLoader
from importlib.util import module_from_spec, spec_from_loader
from pathlib import Path
from typing import Any

from gamehub.bots.levels import LEVELS, chooser, strategy_for
from gamehub.errors import SetupError
from gamehub.interfaces import IGame, IllegalMove, IState, Malformed, Move

Bot = Callable[[IState], Move]


class BotError(SetupError):
    """A bot has failed. ``details`` are lines for its author."""

    def __init__(self, summary: str, details: str) -> None:
        super().__init__(summary)
        self.details = details


def load(game: IGame, description: str) -> Bot:
    if description in LEVELS:
        return chooser(game, description)
    path, _, name = description.rpartition(":")
    if not (path and name):
        raise SetupError(f"--bot is {', '.join(LEVELS)} or FILE.py:FUNCTION, not {description}")
    function = getattr(_import(Path(path)), name, None)
    if not callable(function):
        raise SetupError(f"{path} has no function called {name}")
    return Supervised(game, function)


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


class Supervised:
    """Checks a function's moves, and sees to the formalities that it need know nothing of."""

    def __init__(self, game: IGame, function: Bot) -> None:
        self._game = game
        self._function = function
        self._strategy = strategy_for(game)

    def __call__(self, state: IState) -> Move:
        move = self._strategy.formality(state)
        if move is None:
            move = self._ask(state)
        return self._strategy.amend(state, move)

    def _ask(self, state: IState) -> Move:
        try:
            answer = self._function(state)
        except BaseException as error:
            summary = f"the bot raised {_describe(error)}"
            raise BotError(summary, _calls(error) + _position(state)) from None
        try:
            move = self._game.decode_move(_plain(answer))
            state.play(move)
        except (Malformed, IllegalMove) as error:
            summary = f"the bot's move {reprlib.repr(answer)} is illegal. {error}"
            raise BotError(summary, _position(state)) from None
        return move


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


def _position(state: IState) -> str:
    return f"The position, with seat {state.turn} to move:\n{state}\n"
