"""Reading .xlsx, .ods and .xls files, with calamine.

A workbook of a few hundred bytes can declare millions of cells, and calamine ends its process
when it cannot allocate them. So it runs in a process of its own, with a limit on its memory.
"""

import json
import subprocess
import sys
from pathlib import Path

from gamehub.courses.classlists.records import MOST_CELLS, Unreadable

_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_MOST_MEMORY = 256 * 1024 * 1024
_MOST_CHARACTERS = 8 * 1024 * 1024
_PATIENCE = 20


def is_workbook(data: bytes) -> bool:
    return data.startswith(_SIGNATURES)


def sheets(data: bytes) -> dict[str, list[tuple[int, list[str]]]]:
    """Return the visible sheets by name: the number and the cells of each row that has any."""
    program = Path(__file__).with_name("workbook_process.py")
    limits = map(str, (_MOST_MEMORY, MOST_CELLS, _MOST_CHARACTERS))
    command = [sys.executable, "-P", str(program), *limits]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired:
        done = None
    if done is None or done.returncode != 0:
        raise Unreadable("its sheets are too large; copy the list alone to a new workbook")
    found: dict[str, list[tuple[int, list[str]]]] | None = json.loads(done.stdout)
    if found is None:
        raise Unreadable(
            "it is not a CSV file, nor a workbook that can be read: it may be damaged, "
            "too large, or have a password"
        )
    return found
