"""Reading a class list as a spreadsheet or a learning platform saves it."""

import csv
import io
import json
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from anyascii import anyascii

from gamehub.errors import SetupError
from gamehub.names import fold

LARGEST_FILE = 1024 * 1024
MOST_PEOPLE = 2000

_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x19\x1b-\x1f]")

# Headings, as `_plain` spells them.
_ROLES = ("student", "pupil", "player", "participant")
_WHOLE = re.compile(
    "|".join([rf"(full|display|{'|'.join(_ROLES)})?s?names?", *_ROLES, "naam|nom|nombre|nome"])
)
_FIRST = re.compile(r"(student)?(first|given|fore)names?|first|voornaam|vorname|prenom")
_PREFIX = re.compile(r"tussenvoegsels?")
_LAST = re.compile(r"(student)?(last|family|sur)name|last|achternaam|nachname|apellidos?")
_LOGIN = re.compile(r"username|login|nick(name)?")
_SUMMARY = re.compile(r"(overall|class|grand)?(totals?|average|mean)[0-9]*")
_IDS = (
    re.compile(r"(student|sisuser|user)?(id|idnumber)|student(number|no|nummer)"),
    re.compile(r"e?mail(address|adres|adresse)?|sisloginid|username|login"),
)


class _Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


@dataclass(frozen=True, slots=True)
class Person:
    line: int
    cells: list[str]
    name: str
    id: str
    """A student number or an address, if the list has such a column."""


def read(path: str, column: str | None) -> tuple[list[str], list[Person]]:
    """Return the headings and the people, or raise `SetupError`."""
    try:
        header, rows = _table(_text(path), column)
        return header, _people(header, rows, _name_columns(header, column))
    except ValueError as error:
        raise SetupError(f"{path}: {error}") from None


def _text(path: str) -> str:
    try:
        with Path(path).open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise SetupError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > LARGEST_FILE:
        raise ValueError(f"it is too large: a class list has at most {LARGEST_FILE >> 20} MiB")
    for encoding in (json.detect_encoding(data), "cp1252"):
        with suppress(UnicodeDecodeError):
            if not _CONTROL.search(text := data.decode(encoding)):
                return re.sub(r"\r+\n?", "\n", text).replace("\ufeff", "").rstrip("\x1a")
    raise ValueError("it is not a CSV file; in a spreadsheet, use Save As and choose CSV")


def _table(text: str, column: str | None) -> tuple[list[str], list[_Row]]:
    """Return the headings and the rows below them, by the separator that fits best."""
    tables, problems = [], []
    for separator in ",;\t":
        try:
            rows = _rows(text, separator)
        except ValueError as error:
            problems.append((text.count(separator), error))
            continue
        if not rows:
            raise ValueError("it is empty")
        at, named = _header(rows, column)
        header, body = rows[at].cells, rows[at + 1 :]
        overlong = sum(any(row.cells[len(header) :]) for row in body)
        tables.append(((named, rows[at].filled, -overlong), header, body))
    if problems and not any(named for (named, _, _), _, _ in tables):
        raise max(problems, key=lambda problem: problem[0])[1]
    return max(tables, key=lambda table: table[0])[1:]


def _rows(text: str, separator: str) -> list[_Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows, line = [], 1
    try:
        for cells in reader:
            rows.append(_Row(line, [cell.strip() for cell in cells]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(f"line {line} is not CSV ({error}); look at its quotes") from None
    return [row for row in rows if row.filled]


def _header(rows: list[_Row], column: str | None) -> tuple[int, bool]:
    """Return which row has the headings, and whether one of them is that of the names."""

    def is_name(cell: str) -> bool:
        if column is not None:
            return _same(cell, column)
        return any(each.fullmatch(_plain(cell)) for each in (_WHOLE, _FIRST, _LAST, _LOGIN))

    top = rows[:30]
    widest = max(row.filled for row in top)
    # A title is narrower than the table, and mostly by half.
    first_wide = next(at for at, row in enumerate(top) if 2 * row.filled > widest)
    for at in [*range(first_wide, -1, -1), *range(first_wide + 1, len(top))]:
        among_data = any(row.filled >= top[at].filled > 1 for row in top[:at])
        for cell in filter(is_name, top[at].cells):
            # There, "Student" is somebody's role.
            if not (among_data and _plain(cell) in _ROLES):
                return at, True
    return first_wide, False


def _name_columns(header: list[str], column: str | None) -> list[int]:
    """Return the columns that together make a name."""
    if column is not None:
        choices = [[[at] for at, cell in enumerate(header) if _same(cell, column)]]
    else:
        whole, first, prefix, last, login = (
            _columns(header, each) for each in (_WHOLE, _FIRST, _PREFIX, _LAST, _LOGIN)
        )
        # Beside only one of the two, "Name" is the other.
        halves = [(first, last), (first, whole), (whole, last)]
        choices = [[[a, *prefix, b] for a in given for b in family] for given, family in halves]
        choices += [[[at] for at in each] for each in (whole, first + last, login)]
    found = next(filter(None, choices), [])
    if len(found) != 1:
        problem = "more than one column could hold the names" if found else "no column of names"
        listed = ", ".join(repr(cell[:30]) for cell in header[:30] if cell)
        raise ValueError(f"{problem}; give --column and one of its headings: {listed}")
    return found[0]


def _people(header: list[str], rows: list[_Row], columns: list[int]) -> list[Person]:
    rows = [row for row in _without_canvas_rows(rows) if row.cells != header]
    while rows and _SUMMARY.fullmatch(_plain(next(filter(None, rows[-1].cells)))):
        rows.pop()
    for row in rows:
        if any(row.cells[len(header) :]):
            raise ValueError(f"line {row.line} has more cells than there are headings")
    table = [(row.cells + [""] * len(header))[: len(header)] for row in rows]
    people = [
        Person(row.line, cells, _name(cells, columns), key)
        for row, cells, key in zip(rows, table, _ids(header, table), strict=True)
    ]
    for person in people:
        if not _plain(person.name):
            raise ValueError(f"line {person.line} has no name under {header[columns[-1]]!r}")
    if not 0 < len(people) <= MOST_PEOPLE:
        raise ValueError(f"it has {len(people)} people, and a class list has 1 to {MOST_PEOPLE}")
    return people


def _without_canvas_rows(rows: list[_Row]) -> list[_Row]:
    """A gradebook has rows about its assignments below the headings, and a made-up student."""
    for at, row in enumerate(rows[:3]):
        if _plain(row.cells[0]) == "pointspossible":
            made_up = ("studenttest", "teststudent")
            return [row for row in rows[at + 1 :] if _plain(row.cells[0]) not in made_up]
    return rows


def _name(cells: list[str], columns: list[int]) -> str:
    """Return a name in the order in which it is spoken."""
    parts = [cells[at] for at in columns]
    longest = max(parts, key=len)
    # One of the columns may have the whole name.
    if all(_words(part) <= _words(longest) for part in parts):
        family, comma, given = longest.partition(",")
        parts = [given, family] if comma else [longest]
    return " ".join(" ".join(parts).split())


def _words(name: str) -> set[str]:
    return set(name.replace(",", " ").split())


def _ids(header: list[str], table: list[list[str]]) -> list[str]:
    numbering = [str(number) for number in range(1, len(table) + 1)]
    for at in (at for heading in _IDS for at in _columns(header, heading)):
        # A spreadsheet drops leading zeros.
        ids = [cells[at].lstrip("0").casefold() for cells in table]
        if any(ids) and ids != numbering:
            return ids
    return [""] * len(table)


def _columns(header: list[str], heading: re.Pattern[str]) -> list[int]:
    return [at for at, cell in enumerate(header) if heading.fullmatch(_plain(cell))]


def _same(cell: str, column: str) -> bool:
    return bool(cell) and _plain(cell) == _plain(column)


def _plain(text: str) -> str:
    return fold(anyascii(text))
