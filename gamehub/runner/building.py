"""From a bot's source to a folder that is ready to run, built in a sandbox."""

import io
import math
import tarfile
from collections import OrderedDict
from collections.abc import Callable
from contextlib import closing
from threading import Lock
from typing import NamedTuple

from gamehub.bots import bundle, recipe
from gamehub.bots.process import ProcessFailed
from gamehub.runner.log import Log
from gamehub.runner.sandbox import DISK, Sandbox, Setting

SECONDS = 60
LEAST_MEMORY = 1024
"""The MiB that a compiler has, even where a bot has fewer."""

_CACHED = 256 * bundle.MIB


class Built(NamedTuple):
    steps: recipe.Recipe | recipe.Function
    archive: bytes


def archive_of(files: bundle.Files) -> bytes:
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        for path, contents in files.items():
            entry = tarfile.TarInfo(path)
            entry.size, entry.mode = len(contents), 0o755
            archive.addfile(entry, io.BytesIO(contents))
    return packed.getvalue()


def output_of(setting: Setting, line: str, archive: bytes, log: Log) -> bytes:
    """Run a line to its end, or raise `ProcessFailed`."""
    output = io.BytesIO()
    with closing(Sandbox(setting, line, archive, log)) as sandbox:
        sandbox.divert, sandbox.most_output = output.write, DISK + 16 * bundle.MIB
        sandbox.end_input()
        try:
            with sandbox.turn(SECONDS):
                while True:
                    sandbox.exchange(math.inf, 1)
        except ProcessFailed:
            if not sandbox.succeeded:
                raise
    return output.getvalue()


def build(setting: Setting, name: str, source: bytes, log: Log) -> Built:
    """Raises `ProcessFailed` if the build fails. Its words are then in ``log``."""
    files = bundle.unpack(name, source)
    steps, archive = recipe.find(name, files, files.__getitem__), archive_of(files)
    if isinstance(steps, recipe.Recipe) and steps.build:
        roomy = setting._replace(memory=max(setting.memory, LEAST_MEMORY))
        archive = output_of(roomy, f"(\n{steps.build}\n) >&2 && tar -cf - .", archive, log)
    return Built(steps, archive)


class Builds:
    """The builds that were last used, by their sources' digests. Any thread may ask."""

    def __init__(self) -> None:
        self._kept: OrderedDict[str, Built] = OrderedDict()
        self._lock = Lock()

    def get(self, digest: str, make: Callable[[], Built], again: bool = False) -> Built:
        with self._lock:
            built = None if again else self._kept.get(digest)
        built = built or make()
        with self._lock:
            self._kept[digest] = built
            self._kept.move_to_end(digest)
            while sum(len(each.archive) for each in self._kept.values()) > _CACHED:
                self._kept.popitem(last=False)
        return built
