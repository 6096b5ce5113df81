"""How a bot's source is built and run: by its ``bot.toml``, or else by its one file's name."""

from collections.abc import Callable, Iterable
from pathlib import PurePosixPath
from shlex import quote
from typing import Annotated, Literal, NamedTuple

import msgspec

from gamehub.config import choices, read_toml
from gamehub.foundation.errors import SetupError

RECIPE = "bot.toml"
FUNCTION = "choose"

_LONGEST_RECIPE = 16 * 1024
_Line = Annotated[str, msgspec.Meta(pattern=r"\A[^\x00]*\Z")]


class Recipe(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """``build`` and ``run`` are lines for a shell, in the bot's folder."""

    run: _Line
    build: _Line = ""
    speaks: Literal["lines", "gtp", "protocol"] = "lines"
    input: tuple[str, ...] = ()
    """The lines to type to a client of the game's protocol."""


class Function(NamedTuple):
    """A Python file with a `FUNCTION`, which needs no recipe."""

    file: str


_BY_SUFFIX = {
    ".java": Recipe("java -cp . {stem}", "javac -encoding UTF-8 -d . {file}"),
    ".c": Recipe("./bot", "cc -O2 -o bot {file} -lm"),
    ".cpp": Recipe("./bot", "c++ -O2 -std=c++20 -pthread -o bot {file}"),
    ".js": Recipe("node {file}"),
}
_SUFFIXES = (".py", *_BY_SUFFIX)


def find(source: str, paths: Iterable[str], read: Callable[[str], bytes]) -> Recipe | Function:
    """Say what kind of bot has files at ``paths``. ``source`` is its name in a `SetupError`."""
    names = [PurePosixPath(path) for path in paths if "/" not in path]
    if PurePosixPath(RECIPE) in names:
        return _parse(f"{source}/{RECIPE}", read(RECIPE))
    found = [name for name in names if name.suffix in _SUFFIXES]
    if len(found) > 1 and all(name.suffix == ".py" for name in found):
        found = [name for name in found if name.name == "bot.py"]
    if len(found) != 1:
        kinds = f"{', '.join(_SUFFIXES[:-1])} or {_SUFFIXES[-1]}"
        raise SetupError(f"{source} is not one {kinds} file, and has no {RECIPE}")
    (main,) = found
    if main.suffix == ".py":
        return Function(main.name)
    usual, words = _BY_SUFFIX[main.suffix], {"file": quote(f"./{main}"), "stem": quote(main.stem)}
    return Recipe(usual.run.format_map(words), usual.build.format_map(words))


def _parse(name: str, data: bytes) -> Recipe:
    if len(data) > _LONGEST_RECIPE:
        raise SetupError(f"{name} is longer than {_LONGEST_RECIPE // 1024} KiB")
    try:
        recipe = msgspec.convert(read_toml(name, data), Recipe)
    except msgspec.ValidationError as error:
        raise SetupError(f"{name}: {error}{choices(error, Recipe)}") from None
    if not recipe.run.strip():
        raise SetupError(f"{name}: run is empty")
    if recipe.input and recipe.speaks != "protocol":
        raise SetupError(f'{name}: input is only for a bot with speaks = "protocol"')
    return recipe
