"""Reading a class list from a file, for a command."""

import io
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from gamehub.courses.classlists import reader
from gamehub.courses.classlists.records import LARGEST_FILE, ClassList, Unreadable
from gamehub.courses.classlists.tables import Options
from gamehub.foundation.errors import SetupError


def read(
    path: str,
    column: str | Sequence[str] | None,
    encoding: str | None = None,
    sheet: str | None = None,
    no_headings: bool = False,
) -> ClassList:
    """Return the list, or raise `SetupError`."""
    columns = [column] if isinstance(column, str) else column or []
    try:
        with Path(path).open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
        return reader.read(data, Options(columns, encoding, sheet, no_headings))
    except OSError as error:
        raise SetupError(f"cannot read {path}: {error.strerror}") from None
    except Unreadable as error:
        raise SetupError(f"{path}: {error}") from None


def given(arguments: Namespace, path: str) -> ClassList:
    """Read a list as a command's options say."""
    return read(path, arguments.column, arguments.encoding, arguments.sheet, arguments.no_headings)


def print_table(table: str) -> None:
    """Print CSV in UTF-8, whatever the locale."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    sys.stdout.write(table)
    sys.stdout.flush()
