"""A runner's check of its sandbox, against a file and a listener that it makes for the purpose."""

import shlex
import socket
import sys
from collections.abc import Iterable
from tempfile import NamedTemporaryFile

from gamehub.bots.process import ProcessFailed
from gamehub.foundation.errors import SetupError
from gamehub.interfaces import IGame
from gamehub.runner.building import archive_of, output_of
from gamehub.runner.log import Log
from gamehub.runner.sandbox import SandboxFailed, Setting

_PROBE = """
import os, shutil, socket, sys
import gamehub.runner.function

if os.getuid() == 0:
    sys.exit("a bot would be root")
if os.path.exists(sys.argv[1]) or os.access("/", os.W_OK):
    sys.exit("a bot would reach this machine's files")
if socket.socket().connect_ex(("127.0.0.1", int(sys.argv[2]))) == 0:
    sys.exit("a bot would reach this machine's network")
try:
    os.memfd_create("probe")
except OSError:
    print(*(name for name in ("cc", "c++", "javac", "node") if not shutil.which(name)))
else:
    sys.exit("a bot's system calls would not be filtered")
"""


def check(games: Iterable[IGame]) -> list[str]:
    """Return the usual compilers that a bot would not find, or raise `SetupError`."""
    log = Log()
    with NamedTemporaryFile() as file, socket.create_server(("127.0.0.1", 0)) as listener:
        place = file.name, str(listener.getsockname()[1])
        line = shlex.join([sys.executable, "-c", _PROBE, *place])
        try:
            return output_of(Setting(tuple(games), 512), line, archive_of({}), log).decode().split()
        except (SandboxFailed, ProcessFailed) as error:
            why = (str(log).strip() or str(error)).splitlines()[-1]
            raise SetupError(f"the sandbox does not work here, so no bot is run: {why}") from None
