"""How a bot's source is built and run: by its ``bot.toml``, or else by its one file's name."""

from pathlib import Path
from shlex import quote
from typing import Literal

import msgspec

from gamehub.config import read_toml
from gamehub.foundation.errors import SetupError

RECIPE = "bot.toml"
FUNCTION = "choose"


class Recipe(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """``build`` and ``run`` are lines for a shell, in the bot's folder."""

    run: str
    build: str = ""
    speaks: Literal["lines", "gtp"] = "lines"


_BY_SUFFIX = {
    ".java": Recipe("java -cp . {stem}", "javac -encoding UTF-8 -d . {file}"),
    ".c": Recipe("./bot", "cc -O2 -o bot {file} -lm"),
    ".cpp": Recipe("./bot", "c++ -O2 -std=c++20 -pthread -o bot {file}"),
    ".js": Recipe("node {file}"),
}
SUFFIXES = (".py", *_BY_SUFFIX)


def main_file(source: Path) -> Path:
    """Return the file that says what a bot is: its recipe, or else its only source file."""
    if source.is_file():
        found = [source] if source.suffix in SUFFIXES else []
    elif (source / RECIPE).is_file():
        found = [source / RECIPE]
    else:
        found = [each for each in source.iterdir() if each.suffix in SUFFIXES and each.is_file()]
    if len(found) != 1:
        kinds = f"{', '.join(SUFFIXES[:-1])} or {SUFFIXES[-1]}"
        raise SetupError(f"{source} is not one {kinds} file, and has no {RECIPE}")
    return found[0]


def read(main: Path) -> Recipe:
    """Return the recipe that a `main_file` is or implies. A Python function needs none."""
    if main.name != RECIPE:
        usual, names = _BY_SUFFIX[main.suffix], {"file": f"./{main.name}", "stem": main.stem}
        names = {key: quote(name) for key, name in names.items()}
        return Recipe(usual.run.format_map(names), usual.build.format_map(names))
    try:
        recipe = msgspec.convert(read_toml(str(main)), Recipe)
    except msgspec.ValidationError as error:
        raise SetupError(f"{main}: {error}") from None
    if not recipe.run.strip():
        raise SetupError(f"{main}: run is empty")
    return recipe
