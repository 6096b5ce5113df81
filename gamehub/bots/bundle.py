"""A bot's source as it travels: one file, or a zip of several. Nothing here writes to a disk."""

import io
import os
import stat
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import printable

MIB = 1 << 20
LARGEST = 5 * MIB
LARGEST_UNPACKED = 32 * MIB
MOST_FILES = 2000

Files = dict[str, bytes]
"""Each file's contents, by its path in the bot's folder."""

_CLUTTER = {"__MACOSX", ".DS_Store", ".git", ".venv", "__pycache__"}
_LONGEST_PATH, _LONGEST_NAME = 1000, 255


def is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def pack(source: Path) -> tuple[str, bytes]:
    """Return the name and the contents of a file, or of a zip of a folder."""
    try:
        if not source.is_dir():
            _check_size(source.name, source.stat().st_size)
            return source.name, source.read_bytes()
        paths = _paths_in(source)
        _check_unpacked(str(source), [path.stat().st_size for path in paths])
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as zipped:
            for path in paths:
                zipped.write(path, path.relative_to(source))
    except OSError as error:
        raise SetupError(f"cannot read {error.filename or source}: {error.strerror}") from None
    _check_size(str(source), packed.tell())
    return f"{source.resolve().name}.zip", packed.getvalue()


def _paths_in(folder: Path) -> list[Path]:
    paths: list[Path] = []
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(set(folders) - _CLUTTER)
        for path in (Path(parent, name) for name in [*folders, *sorted(set(names) - _CLUTTER)]):
            if path.is_symlink():
                raise SetupError(f"{path} is a link; a bot holds only files and folders")
            if path.is_file():
                paths.append(path)
        _check_unpacked(str(folder), [0] * len(paths))
    return paths


def unpack(name: str, data: bytes) -> Files:
    """Return the files, without a folder that holds them all; or raise `SetupError`."""
    _check_size(name, len(data))
    if not is_zip(name):
        return {"/".join(_parts(name, name)): data}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as zipped:
            entries = _entries(name, zipped)
            # Only `read` with a size stops inflating a file that is larger than it claims.
            files = {path: zipped.open(each).read(each.file_size) for path, each in entries.items()}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError):
        raise SetupError(f"{name} is not a zip file, or is damaged") from None
    except RuntimeError:
        raise SetupError(f"{name} has a password, or is of a kind that cannot be read") from None
    while len({path[0] for path in files}) == 1 and all(len(path) > 1 for path in files):
        files = {path[1:]: contents for path, contents in files.items()}
    return {"/".join(path): contents for path, contents in files.items()}


def _entries(name: str, zipped: zipfile.ZipFile) -> dict[tuple[str, ...], zipfile.ZipInfo]:
    entries = {}
    for entry in zipped.infolist():
        path = entry.filename.replace("\\", "/")
        if path in ("/", "./") or _CLUTTER & set(parts := _parts(name, path)):
            continue
        if stat.S_IFMT(entry.external_attr >> 16) not in (0, stat.S_IFREG, stat.S_IFDIR):
            raise SetupError(f"{name} has a link, {path}; a bot holds only files and folders")
        # Python inflates the other kinds whole, whatever size they claim.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise SetupError(f"{name} is compressed in an unusual way; make an ordinary zip")
        if not path.endswith("/"):
            entries[parts] = entry
    _check_unpacked(name, [entry.file_size for entry in entries.values()])
    for parts in entries:
        if any(parts[:length] in entries for length in range(len(parts))):
            raise SetupError(f"{name} has a file and a folder of one name, in {'/'.join(parts)}")
    return entries


def _parts(name: str, path: str) -> tuple[str, ...]:
    parts = PurePosixPath(path).parts
    if path.startswith("/") or ".." in parts:
        raise SetupError(f"{name} has a path that leaves its folder: {printable(path)[:80]}")
    fits = len(path) <= _LONGEST_PATH and path == printable(path)
    if not (parts and fits and all(len(part.encode()) <= _LONGEST_NAME for part in parts)):
        raise SetupError(f"no file can have the name {printable(path)[:80]!r}")
    return parts


def _check_size(name: str, size: int) -> None:
    if size > LARGEST:
        raise SetupError(f"{name} is larger than {LARGEST // MIB} MiB")


def _check_unpacked(name: str, sizes: list[int]) -> None:
    if len(sizes) > MOST_FILES:
        raise SetupError(f"{name} has more than {MOST_FILES} files")
    if sum(sizes) > LARGEST_UNPACKED:
        raise SetupError(f"{name} holds more than {LARGEST_UNPACKED // MIB} MiB")
