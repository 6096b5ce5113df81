"""From a file's bytes to the people in it. Nothing here prints, or knows of the database."""

import re
from collections import Counter, defaultdict

from anyascii import anyascii

from gamehub.courses.classlists import cells, columns, nonpeople, tables
from gamehub.courses.classlists.headings import Role, key
from gamehub.courses.classlists.records import (
    LARGEST_FILE,
    MOST_CELLS,
    MOST_PEOPLE,
    ClassList,
    Id,
    Person,
    Row,
    Unreadable,
    quoted,
    some,
)
from gamehub.courses.classlists.tables import Options, Table
from gamehub.foundation.names import fold

_ID_ROLES = (Role.NUMBER, Role.EMAIL, Role.LOGIN)
_MOST_IDS = 6
# The last is a long number that a spreadsheet has rounded.
_NO_ID = re.compile(r"\W*|n/?a|none|null|unknown|tb[acd]|pending|\d[.,]\d+e\+\d+")
_FORMATTED = re.compile(r"(\d+|\d{1,3}(?:[\s,.']\d{3})+)(?:[.,]00?)?")


def read(data: bytes, options: Options) -> ClassList:
    """Read CSV or a workbook, or raise `Unreadable`. This blocks, for a workbook in a process."""
    if len(data) > LARGEST_FILE:
        raise Unreadable(f"it is too large: a class list has at most {LARGEST_FILE >> 20} MiB")
    guesses: list[str] = []
    table = tables.find(data, options, guesses)
    header = table.header
    if len(header) * len(table.rows) > 2 * MOST_CELLS:
        raise Unreadable("it has too many cells; leave some columns out")
    held = columns.roles(table)
    names = columns.of_names(table, held, options, guesses)
    found = [(at, role) for role in _ID_ROLES for at, each in enumerate(held) if each is role]
    ids = dict(found[:_MOST_IDS])
    rows = _rows_of_people(table, names, list(ids), guesses)
    ids = {at: role for at, role in ids.items() if not _is_numbering(rows, at)}
    people = [_person(row, header, names, ids, guesses) for row in rows]
    people = _once_each(people, guesses)
    bare = [each for each in people if not each.ids]
    odd = [_where(each.name, each.rows) for each in bare if " " not in each.name]
    if odd and 2 * len(bare) < len(people):
        guesses.append(f"Took these for people, though they have no id: {some(odd)}.")
    if not 0 < len(people) <= MOST_PEOPLE:
        raise Unreadable(f"it has {len(people)} people, and a class list has 1 to {MOST_PEOPLE}")
    return ClassList(header, people, table.rows, guesses)


def _rows_of_people(
    table: Table, names: list[int], ids: list[int], guesses: list[str]
) -> list[Row]:
    header = table.header
    rows = []
    for row in table.body:
        if any(row.cells[len(header) :]):
            raise Unreadable(f"line {row.line} has more cells than there are headings")
        rows.append(Row(row.line, (row.cells + [""] * len(header))[: len(header)]))
    others = nonpeople.find(rows, header, names, ids)
    left_out = table.rows[: table.heading_row or 0] + [row for row in rows if row.line in others]
    if left_out:
        lines = [f"{row.line} ({quoted(next(filter(None, row.cells)))})" for row in left_out]
        guesses.append(f"Left out these lines, which are no people: {some(lines)}.")
    return [row for row in rows if row.line not in others]


def _is_numbering(rows: list[Row], at: int) -> bool:
    return all(row.cells[at].lstrip("0") == str(number) for number, row in enumerate(rows, 1))


def _person(
    row: Row, header: list[str], names: list[int], held: dict[int, Role], guesses: list[str]
) -> Person:
    ids = [Id(role, at, value) for at, role in held.items() if (value := _id(row.cells[at]))]
    parts = [row.cells[at] for at in names]
    if sum(map(len, parts)) > cells.LONGEST_NAME:
        raise Unreadable(f"line {row.line} has a name of over {cells.LONGEST_NAME} characters")
    name = _name(parts)
    if not fold(anyascii(name)):
        spare = next((each for each in ids if each.role is not Role.NUMBER), None)
        name = _name([row.cells[spare.column][: cells.LONGEST_NAME]]) if spare else ""
        if not fold(anyascii(name)):
            raise Unreadable(f"line {row.line} has no name under {quoted(header[names[-1]])}")
        guesses.append(f"Line {row.line} has no name, so took {quoted(name)} from its other cells.")
    return Person(name, ids, [row])


def _id(cell: str) -> str:
    cell = cell[: cells.LONGEST_NAME].casefold()
    if address := cells.ADDRESS.fullmatch(cell):
        cell = address["address"].rstrip(",;")
    # A spreadsheet drops leading zeros, and Brightspace puts a # before them to keep them.
    cell = cell.removeprefix("=").strip("\"'").lstrip("#").lstrip("0")
    if number := _FORMATTED.fullmatch(cell):
        cell = re.sub(r"\D", "", number[1])
    return "" if _NO_ID.fullmatch(cell) else cell


def _name(parts: list[str]) -> str:
    """Return a name in the order in which it is spoken."""
    longest = max(parts, key=len)
    # One of the columns may have the whole name.
    if all(_words(part) <= _words(longest) for part in parts):
        if address := cells.ADDRESS.fullmatch(longest):
            longest = (address["name"] or "").strip('" ') or address["local"]
        family, comma, given = longest.partition(",")
        parts = [given, family] if comma else [longest]
    return " ".join(" ".join(parts).split())


def _words(name: str) -> set[str]:
    return set(name.replace(",", " ").split())


def _once_each(people: list[Person], guesses: list[str]) -> list[Person]:
    """Join the rows that have one name and one id, and drop the ids that people share."""
    distinct: list[Person] = []
    holders: dict[Id, list[Person]] = defaultdict(list)
    for person in people:
        alike = (other for code in person.ids for other in holders[code][-4:])
        if earlier := next((other for other in alike if _same(person, other)), None):
            earlier.rows.extend(person.rows)
            known = {code.column for code in earlier.ids}
            new = [code for code in person.ids if code.column not in known]
            earlier.ids.extend(new)
        else:
            distinct.append(person)
            new = person.ids
        for code in new:
            holders[code].append(earlier or person)
    if twice := [_where(person.name, person.rows) for person in distinct if len(person.rows) > 1]:
        guesses.append(f"Took the rows with one name and id for one person: {some(twice)}.")
    shared = {code: each for code, each in holders.items() if len(each) > 1}
    if shared:
        lines = [_where(code.value, [each.rows[0] for each in shared[code]]) for code in shared]
        guesses.append(f"Took these for different people, though they share an id: {some(lines)}.")
    for person in distinct:
        person.ids[:] = [code for code in person.ids if code not in shared]
    counts = Counter(person.name for person in distinct)
    namesakes: dict[str, list[Row]] = defaultdict(list)
    for person in distinct:
        if counts[person.name] > 1 and not person.ids:
            namesakes[person.name].append(person.rows[0])
    if namesakes:
        lines = [_where(name, rows) for name, rows in namesakes.items()]
        guesses.append(f"With no id to go by, took these for namesakes: {some(lines)}.")
    return distinct


def _same(one: Person, other: Person) -> bool:
    """Two rows that share an id are one person's, unless their names or their numbers differ."""
    numbers = {code.column: code.value for code in other.ids if code.role is Role.NUMBER}
    if any(numbers.get(code.column, code.value) != code.value for code in one.ids):
        return False
    a, b = ({key(word) for word in re.split(r"[\s-]+", each.name)} for each in (one, other))
    return a <= b or b <= a


def _where(what: str, rows: list[Row]) -> str:
    return f"{quoted(what)} (line{'s' * (len(rows) > 1)} {some([str(row.line) for row in rows])})"
