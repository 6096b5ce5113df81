"""What a sandbox holds and forbids, as the command that has bubblewrap build it."""

import errno
import mmap
import os
import shutil
import site
import socket
import stat
import sys
from collections.abc import Iterable
from functools import cache
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryFile

from gamehub.foundation.errors import SetupError
from gamehub.interfaces import IGame
from gamehub.parts import parts_of

FOLDER = "/tmp/bot"
HOSTS = b"127.0.0.1 localhost bot\n"

_NOBODY = "65534"
_PATH = "/usr/local/bin:/usr/bin:/bin:/usr/games"
_SYSTEM = (
    *(f"/usr/{name}" for name in ("bin", "games", "include", "lib*", "share")),
    *(f"/usr/local/{name}" for name in ("bin", "include", "lib", "share")),
    *(f"/etc/{name}" for name in ("alternatives", "ld.so.cache", "java-*")),
    "/bin",
    "/lib*",
)
# A shared map of /dev/zero would be memory that no limit counts. /dev/full reads the same.
_DEVICES = {"null": "null", "zero": "full", "random": "random", "urandom": "urandom"}
_LINKS = {"shm": "/tmp", "fd": "/proc/self/fd"} | {
    name: f"/proc/self/fd/{number}" for number, name in enumerate(("stdin", "stdout", "stderr"))
}
_REFUSED_CALLS = (
    # These hold memory that belongs to no process.
    *("memfd_create", "memfd_secret", "shmget", "msgget", "semget", "mq_open"),
    # A bot is stopped, and ended, as one process group.
    *("setsid", "setpgid"),
    # No bot needs these parts of the kernel, which have had many flaws.
    *("ptrace", "bpf", "perf_event_open", "userfaultfd", "io_uring_setup"),
    *("add_key", "keyctl", "request_key"),
)
# Root mounts under /dev/shm, in a namespace of its own, what lies in folders that only it may
# enter. Then it becomes nobody.
_STAGE = f"""
mount -n -t tmpfs -o mode=755 none /dev/shm || exit
n=0
while [ "$1" != -- ]; do
    if [ -d "$1" ]; then mkdir /dev/shm/$n; else : >/dev/shm/$n; fi
    mount -n --bind "$1" /dev/shm/$n || exit
    n=$((n + 1)); shift
done
exec setpriv --reuid {_NOBODY} --regid {_NOBODY} --clear-groups "$@"
"""


def command(games: Iterable[IGame], memory: int, disk: int) -> list[str]:
    """Return the start of a command, to which more of bubblewrap's options may be added.

    ``memory`` is in MiB and ``disk`` in bytes.
    """
    if (bwrap := shutil.which("bwrap")) is None:
        raise SetupError("there is no program bwrap: install the package bubblewrap")
    words = [bwrap, "--unshare-all", "--unshare-user", "--disable-userns", "--die-with-parent"]
    words += ["--new-session", "--uid", _NOBODY, "--gid", _NOBODY, "--hostname", "bot"]
    words += ["--proc", "/proc", "--size", str(disk), "--tmpfs", "/tmp"]
    words += ["--dir", FOLDER, "--chdir", FOLDER, "--clearenv"]
    for name, device in _DEVICES.items():
        words += ["--dev-bind", f"/dev/{device}", f"/dev/{name}"]
    for name, target in _LINKS.items():
        words += ["--symlink", target, f"/dev/{name}"]
    packages = _packages(games)
    for name, value in _environment(memory, packages).items():
        words += ["--setenv", name, value]
    staged: list[str] = []
    for path in _outermost([*_system(), *map(str, packages)]):
        source = path
        if os.geteuid() == 0 and _is_private(path):
            source = f"/dev/shm/{len(staged)}"
            staged.append(path)
        words += ["--ro-bind", source, path]
    if os.geteuid() == 0:
        return ["unshare", "--mount", "sh", "-c", _STAGE, "sh", *staged, "--", *words]
    return words


def _environment(memory: int, packages: dict[Path, Path]) -> dict[str, str]:
    heap = f"-Xmx{memory * 7 // 10}m"
    return {
        "PATH": f"{Path(sys.executable).parent}:{_PATH}",
        "HOME": "/tmp",
        "LANG": "C.UTF-8",
        "PYTHONPATH": os.pathsep.join(dict.fromkeys(map(str, packages.values()))),
        "PYTHONUNBUFFERED": "1",
        # Left alone, these size their heaps and their pools of threads by the whole machine.
        "JAVA_TOOL_OPTIONS": f"{heap} -XX:+UseSerialGC -XX:ActiveProcessorCount=2",
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }


@cache
def _system() -> list[str]:
    """Return the system's programs, and Python with its packages."""
    paths = [str(path) for pattern in _SYSTEM for path in Path("/").glob(pattern[1:])]
    prefixes = {sys.prefix, sys.base_prefix, str(Path(sys.executable).resolve().parents[1])}
    for prefix in prefixes:
        paths += [f"{prefix}/{name}" for name in ("bin", "lib", "lib64", "pyvenv.cfg")]
    return [path for path in paths if Path(path).exists()]


def _packages(games: Iterable[IGame]) -> dict[Path, Path]:
    """Return the packages that a Python bot imports, each with the folder that it is found in."""
    names = {"gamehub", *(parts_of(game).package or type(game).__module__ for game in games)}
    found = {}
    for name in sorted(names):
        module = import_module(name if name.startswith("twisted.") else name.partition(".")[0])
        for place in getattr(module, "__path__", None) or [str(module.__file__)]:
            found[Path(place)] = Path(place).parents[module.__name__.count(".")]
    for place in filter(os.path.isdir, import_module("twisted.plugins").__path__):
        if "site-packages" not in place:
            found[Path(place)] = Path(place).parents[1]
    if site.USER_SITE in sys.path:
        found[Path(site.USER_SITE)] = Path(site.USER_SITE)
    return found


def _outermost(paths: Iterable[str]) -> list[str]:
    kept: list[str] = []
    for path in sorted(set(paths)):
        if not any(path.startswith(f"{outer}/") for outer in kept):
            kept.append(path)
    return kept


@cache
def _is_private(path: str) -> bool:
    parents = {*Path(path).parents, *Path(path).resolve().parents}
    return path.startswith("/dev/shm/") or any(
        not parent.stat().st_mode & stat.S_IXOTH for parent in parents
    )


@cache
def system_call_filter() -> bytes:
    """Return the program for bubblewrap's ``--seccomp``."""
    try:
        import pyseccomp as seccomp
    except (ImportError, RuntimeError):
        raise SetupError("a runner needs Linux, and its package libseccomp2") from None
    rules = seccomp.SyscallFilter(seccomp.ALLOW)
    for name in _REFUSED_CALLS:
        if seccomp.resolve_syscall(seccomp.Arch.NATIVE, name) != -1:
            rules.add_rule(seccomp.ERRNO(errno.EPERM), name)
    shared = mmap.MAP_SHARED | mmap.MAP_ANONYMOUS
    flags = seccomp.Arg(3, seccomp.MASKED_EQ, shared, shared)
    rules.add_rule(seccomp.ERRNO(errno.ENOMEM), "mmap", flags)
    # Among the higher families is one that leads to a virtual machine's host, from any namespace.
    family = seccomp.Arg(0, seccomp.GT, socket.AF_NETLINK)
    rules.add_rule(seccomp.ERRNO(errno.EAFNOSUPPORT), "socket", family)
    with TemporaryFile() as file:
        rules.export_bpf(file)
        file.seek(0)
        return file.read()
