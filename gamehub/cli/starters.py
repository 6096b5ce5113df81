"""``gamehub bot new``: a bot that plays at once, and needs no library."""

import shlex
from argparse import Namespace
from importlib.resources import files
from pathlib import Path

from gamehub.cli.play import STARTERS
from gamehub.foundation.errors import SetupError


def new(arguments: Namespace) -> None:
    game, name = arguments.game, STARTERS[arguments.language]
    folder: Path = arguments.folder
    about = f"A bot for {game.title}. {getattr(game, 'move_help', '')}".strip()
    text = (files("gamehub.bots") / "starters" / name).read_text("utf-8")
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if any(not each.name.startswith(".") for each in folder.iterdir()):
            raise SetupError(f"{folder} is not empty")
        (folder / name).write_text(text.replace("A bot for any game.", about, 1), "utf-8")
    except OSError as error:
        raise SetupError(f"cannot write to {folder}: {error.strerror}") from None
    # With ./ before it, a folder called easy is not taken for the computer's level.
    path = shlex.quote(str(folder) if folder.is_absolute() else f"./{folder}")
    print(f"Wrote {folder / name}. Try it: gamehub duel {game.name} {path} easy --matches 10")
