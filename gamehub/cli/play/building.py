"""A BOT that is a source file or a folder is built in a copy, and then is a command."""

import re
import shlex
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from gamehub.bots import recipe
from gamehub.bots.levels import LEVELS
from gamehub.bots.choosers import ENGINE, PROGRAM, BotError
from gamehub.foundation.errors import SetupError

_COMPOUND = re.compile(r"[;&|(){}\n]|^\s*(\w+=|exec\s)")


@contextmanager
def built(description: str) -> Iterator[str]:
    """Give a description that `choosers.load` takes. Any but a path is given as it is."""
    source = Path(description)
    is_command = description.startswith((ENGINE, PROGRAM))
    if not description or description in LEVELS or is_command or not _exists(source):
        yield description
    elif (main := recipe.main_file(source)).suffix == ".py":
        yield f"{main}:{recipe.FUNCTION}"
    else:
        steps = recipe.read(main)
        with TemporaryDirectory(prefix="gamehub-bot-") as scratch:
            folder = _copy(source, Path(scratch, "bot"))
            _build(source, steps.build, folder)
            # A shell that stayed between would be killed in the place of a program that hangs.
            run = steps.run if _COMPOUND.search(steps.run) else f"exec {steps.run}"
            line = f"cd {shlex.quote(str(folder))} || exit\n{run}"
            yield (ENGINE if steps.speaks == "gtp" else PROGRAM) + shlex.join(["sh", "-c", line])


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except (OSError, ValueError):
        return False


def _copy(source: Path, folder: Path) -> Path:
    try:
        if source.is_dir():
            shutil.copytree(source, folder, ignore=shutil.ignore_patterns(".git", ".venv"))
        else:
            folder.mkdir()
            shutil.copy(source, folder)
    except OSError as error:
        raise SetupError(f"cannot copy {source}: {error.strerror or error}") from None
    return folder


def _build(source: Path, line: str, folder: Path) -> None:
    done = subprocess.run(
        ["sh", "-c", line],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    if done.returncode:
        raise BotError(f"cannot build {source}", done.stdout.decode(errors="replace"))
