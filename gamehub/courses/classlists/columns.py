"""Which columns of a table hold the names, and which the ids."""

from collections.abc import Sequence
from itertools import islice

from gamehub.courses.classlists import cells, headings
from gamehub.courses.classlists.cells import Shape
from gamehub.courses.classlists.headings import Role, key
from gamehub.courses.classlists.records import Row, Unreadable, quoted, some
from gamehub.courses.classlists.tables import Options, Table

_FEWEST_DIGITS = 4


def roles(table: Table) -> list[Role | None]:
    """Return what each column holds, by its heading or else by its cells."""
    header, body = table.header, table.body[:100]
    found = [headings.role(cell) for cell in header]
    keys = [key(cell) for cell in header]
    if "githubusername" in keys and "identifier" in keys:
        found[keys.index("identifier")] = Role.ROSTER
    for at, role in enumerate(found):
        if role is None and cells.usual_shape(body, at) is Shape.ADDRESS:
            found[at] = Role.EMAIL
    # Long numbers may be telephones or courses, so they are ids only for want of any other.
    if Role.NUMBER not in found and Role.EMAIL not in found:
        unknown = (at for at, role in enumerate(found) if role is None)
        for at in islice((at for at in unknown if _are_numbers(cells.column(body, at))), 1):
            found[at] = Role.NUMBER
    return found


def _are_numbers(column: list[str]) -> bool:
    """Student numbers are long and of one length, unlike marks, and are not dates or years."""
    digits = [cell.lstrip("#") for cell in column]
    long = all(each.isalnum() and sum(map(str.isdigit, each)) >= _FEWEST_DIGITS for each in digits)
    years = all(len(each) == 4 and "1900" < each < "2100" for each in digits)
    varied = 2 * len(set(digits)) > len(digits)
    return long and varied and not years and len({len(each) for each in digits}) == 1


def of_names(
    table: Table, held: list[Role | None], options: Options, guesses: list[str]
) -> list[int]:
    """Return the columns that together make a name, in the order in which it is spoken."""
    if options.columns:
        return [_asked_for(table, column) for column in options.columns]
    if table.heading_row is None:
        return _without_headings(table, held, options, guesses)
    header, body = table.header, table.body
    choices = _choices(held)
    if len(choices) > 1:
        raise _ask(table, "more than one column could hold the names")
    if not choices:
        unknown = (at for at, role in enumerate(held) if role is None)
        if Role.EMAIL not in held or any(cells.holds_names(body, at) for at in unknown):
            raise _ask(table, "no column of names")
        guesses.append("Found no column of names, so took them from the e-mail addresses.")
        return [held.index(Role.EMAIL)]
    (found,) = choices
    if len(found) == 1 and not any(" " in cell for cell in cells.column(body, found[0])):
        # It may be half of the name, with the other half under a heading that is not known.
        for at in _beside(found[0], held, body):
            one, other = quoted(header[found[0]]), quoted(header[at])
            if held[found[0]] in (Role.FIRST, Role.OTHER_FIRST, Role.LAST):
                raise _ask(table, f"{other} may hold the rest of the names under {one}")
            guesses.append(
                f"Took the names from {one} alone; if {other} has the rest of them, "
                "give a --column for each."
            )
    return found


def _choices(held: list[Role | None]) -> list[list[int]]:
    def having(role: Role) -> list[int]:
        return [at for at, each in enumerate(held) if each is role]

    whole, last = having(Role.WHOLE), having(Role.LAST)
    first = having(Role.FIRST)
    called = having(Role.OTHER_FIRST)[:1] if last else []
    before, after = having(Role.PREFIX), having(Role.SECOND_LAST)
    # Beside only one of the two, "Name" is the other.
    halves = [(first, last), (first, whole), (called, last), (whole, last)]
    tiers = [
        [[at] for at in having(Role.ROSTER)],
        *([[a, *before, b, *after] for a in given for b in family] for given, family in halves),
        *(
            [[at] for at in each]
            for each in (whole, first + last, having(Role.OTHER_FIRST), having(Role.LOGIN)[:1])
        ),
    ]
    return next(filter(None, tiers), [])


def _beside(column: int, held: list[Role | None], body: list[Row]) -> list[int]:
    near = (at for at in range(max(column - 2, 0), min(column + 3, len(held))) if held[at] is None)
    return [at for at in near if cells.holds_names(body, at)][:1]


def _without_headings(
    table: Table, held: list[Role | None], options: Options, guesses: list[str]
) -> list[int]:
    rows = [row for row in table.rows if not headings.REMARK.match(row.cells[0])] or table.rows
    used = [at for at in range(len(held)) if cells.column(rows, at)]
    found = used if len(used) == 1 else [at for at in used if cells.holds_names(rows, at)]
    spaced = [at for at in found if all(" " in cell for cell in cells.column(rows, at))]
    if len(found) > 1 and len(spaced) == 1:
        found = spaced
    if not found and Role.EMAIL in held:
        found = [held.index(Role.EMAIL)]
    first = quoted(", ".join(filter(None, rows[0].cells)))
    if not (0 < len(found) < 3 and found[-1] - found[0] < 3 and (len(found) == 1 or not spaced)):
        raise _ask(table, "no column of names")
    if not options.no_headings:
        if _may_be_headings(rows, used, found):
            raise Unreadable(
                f"line {rows[0].line}, {first}, may be headings or a person; give --column with "
                "the heading of each column of names, or --no-headings"
            )
        guesses.append(
            f"Found no headings, so took line {rows[0].line}, {first}, for a person; "
            "if it is not one, give --column with the heading of the names."
        )
    if len(used) > 1:
        numbers = " and ".join(f"column {at + 1}" for at in found)
        guesses.append(f"Took the names from {numbers}; --column takes numbers too.")
    # A prefix such as "van" stands between the two halves.
    return list(range(found[0], found[-1] + 1))


def _may_be_headings(rows: list[Row], used: list[int], names: Sequence[int]) -> bool:
    """Only a number or an address in the first row shows that it is a person's."""
    first, *others = rows
    if any(cells.shape(cell) in (Shape.NUMBER, Shape.ADDRESS) for cell in first.cells):
        return False
    if len(used) > 1:
        return True
    (heading,), below = filter(None, first.cells), cells.column(others, names[0])
    if not below:
        return False
    one_word = " " not in heading and all(" " in cell for cell in below)
    return one_word or cells.shape(heading) not in map(cells.shape, below)


def _asked_for(table: Table, column: str) -> int:
    header = table.header
    found = [at for at, cell in enumerate(header) if cell and key(cell) == key(column)]
    if not found and column in map(str, range(1, len(header) + 1)):
        return int(column) - 1
    if len(found) != 1:
        many = "more than one column could hold the names"
        raise _ask(table, many if found else f"no column of names is called {quoted(column)}")
    return found[0]


def _ask(table: Table, problem: str) -> Unreadable:
    advice = f"{problem}; give --column for each part of a name, in order"
    if table.heading_row is None:
        numbered = [f"{at} ({quoted(cell)})" for at, cell in enumerate(table.rows[0].cells, 1)]
        return Unreadable(f"{advice}, by its number: {some(numbered)}")
    listed = ", ".join(quoted(cell) for cell in table.header[:30] if cell)
    advice += "" if table.named else " (and --no-headings if these are a person's cells)"
    return Unreadable(f"{advice}, by its number or its heading: {listed}")
