"""Reading a class list from a file, for a command."""

from collections.abc import Sequence
from pathlib import Path

from gamehub.classlists import reader
from gamehub.classlists.records import LARGEST_FILE, ClassList, Unreadable
from gamehub.classlists.tables import Options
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
