"""A class list as it has been read."""

from dataclasses import dataclass
from typing import NamedTuple

from gamehub.courses.classlists.headings import Role

LARGEST_FILE = 1024 * 1024
MOST_PEOPLE = 2000
MOST_ROWS = 20_000
MOST_CELLS = 1_000_000


class Unreadable(ValueError):
    """The file is no class list, or cannot be read without an option. ``str()`` says which."""


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))


class Id(NamedTuple):
    """A student number, an e-mail address or a login."""

    role: Role
    column: int
    value: str


@dataclass(frozen=True, slots=True)
class Person:
    name: str
    ids: list[Id]
    rows: list[Row]
    """A student who is in two sections has two."""

    @property
    def line(self) -> int:
        return self.rows[0].line

    @property
    def cells(self) -> list[str]:
        return self.rows[0].cells


class ClassList(NamedTuple):
    header: list[str]
    """The headings, which are made up if the list has none. Each person has a cell for each."""
    people: list[Person]
    rows: list[Row]
    """Every row that is not empty, whether it is a person's or not, as it is in the file."""
    guesses: list[str]
    """Sentences for the user about all that might have been read otherwise."""


def quoted(text: str) -> str:
    return repr(text if len(text) <= 40 else f"{text[:37]}...")


def some(examples: list[str]) -> str:
    """Join the first few of what may be thousands."""
    return ", ".join(examples[:8]) + f" and {len(examples) - 8} more" * (len(examples) > 8)
