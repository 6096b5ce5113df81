"""A BOT that is a source file, a folder or a zip is built in a copy, and then is a command."""

import re
import shlex
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from gamehub.bots import bundle, recipe
from gamehub.bots.choosers import ENGINE, PROGRAM, BotError
from gamehub.bots.levels import LEVELS
from gamehub.foundation.errors import SetupError

_COMPOUND = re.compile(r"[;&|(){}\n]|^\s*(\w+=|exec\s)")


@contextmanager
def built(description: str) -> Iterator[str]:
    """Give a description that `choosers.load` takes. Any but a path is given as it is."""
    source = Path(description)
    is_command = description.startswith((ENGINE, PROGRAM))
    if not description or description in LEVELS or is_command or not _exists(source):
        yield description
        return
    with TemporaryDirectory(prefix="gamehub-bot-") as scratch:
        folder = Path(scratch, "bot")
        place = _unzip(source, folder) if bundle.is_zip(description) else source
        steps = _recipe(description, place)
        if isinstance(steps, recipe.Function):
            yield f"{place / steps.file if place.is_dir() else place}:{recipe.FUNCTION}"
            return
        if steps.speaks == "protocol":
            raise SetupError(f"{source} is a client of a protocol: run it, or submit it to a hub")
        _build(source, steps.build, place if place is folder else _copy(source, folder))
        # A shell that stayed between would be killed in the place of a program that hangs.
        run = steps.run if _COMPOUND.search(steps.run) else f"exec {steps.run}"
        line = f"cd {shlex.quote(str(folder))} || exit\n{run}"
        yield (ENGINE if steps.speaks == "gtp" else PROGRAM) + shlex.join(["sh", "-c", line])


def _recipe(name: str, place: Path) -> recipe.Recipe | recipe.Function:
    try:
        paths = [each for each in place.iterdir() if each.is_file()] if place.is_dir() else [place]
        files = {path.name: path for path in paths}
        return recipe.find(name, files, lambda file: files[file].read_bytes())
    except OSError as error:
        raise SetupError(f"cannot read {name}: {error.strerror}") from None


def _unzip(source: Path, folder: Path) -> Path:
    folder.mkdir()
    for name, contents in bundle.unpack(*bundle.pack(source)).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(contents)
        (folder / name).chmod(0o755)
    return folder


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
