"""From a file's bytes to one table: its separator or its sheet, and its row of headings."""

import csv
import io
from collections.abc import Sequence
from typing import NamedTuple

from gamehub.courses.classlists import cells, headings, workbook
from gamehub.courses.classlists.cells import Shape
from gamehub.courses.classlists.decoding import decode
from gamehub.courses.classlists.headings import Role, key
from gamehub.courses.classlists.records import MOST_ROWS, Row, Unreadable, quoted, some

_NAME_ROLES = {Role.WHOLE, Role.FIRST, Role.OTHER_FIRST, Role.LAST, Role.LOGIN, Role.ROSTER}
_MOST_COLUMNS = 2000
_TOP = 30


class Options(NamedTuple):
    """What the user has said of a list, in place of a guess."""

    columns: Sequence[str] = ()
    """The headings, or the numbers from 1, of the columns that together make a name."""
    encoding: str | None = None
    sheet: str | None = None
    no_headings: bool = False


class Table(NamedTuple):
    rows: list[Row]
    heading_row: int | None
    """The index of the row of headings, if there is one."""
    named: bool
    """Whether one of the headings is known to be that of the names."""

    @property
    def body(self) -> list[Row]:
        return self.rows if self.heading_row is None else self.rows[self.heading_row + 1 :]

    @property
    def header(self) -> list[str]:
        if self.heading_row is not None:
            return self.rows[self.heading_row].cells
        width = max(at for row in self.rows for at, cell in enumerate(row.cells, 1) if cell)
        return [f"column {number}" for number in range(1, width + 1)]


def find(data: bytes, options: Options, guesses: list[str]) -> Table:
    if workbook.is_workbook(data):
        table = _best_sheet(data, options, guesses)
    else:
        table = _best_separator(decode(data, options.encoding, guesses), options)
    if len(table.header) > _MOST_COLUMNS:
        raise Unreadable(f"it has more than {_MOST_COLUMNS} columns")
    return table


def _best_sheet(data: bytes, options: Options, guesses: list[str]) -> Table:
    sheets = {name: rows for name, rows in workbook.sheets(data).items() if rows}
    if not sheets:
        raise Unreadable("it is empty")
    listed = some([quoted(name) for name in sheets])
    tables = {
        name: _table([Row(*row) for row in rows], options)
        for name, rows in sheets.items()
        if options.sheet is None or options.sheet.casefold() == name.casefold()
    }
    if not tables:
        raise Unreadable(f"it has no such sheet; give --sheet and one of {listed}")
    name = max(tables, key=lambda name: tables[name].named)
    if len(tables) > 1:
        guesses.append(f"Read only the sheet {quoted(name)}, of {listed}; --sheet reads another.")
    return tables[name]


def _best_separator(text: str, options: Options) -> Table:
    if text.lstrip().startswith(("<!", "<?", "<html", "<table", "{", "%PDF")):
        raise Unreadable("it is not a CSV file; in a spreadsheet, use Save As and choose CSV")
    tables, problems = [], []
    for separator in ";\t,":
        try:
            rows = _rows(text, separator)
        except Unreadable as error:
            problems.append((text.count(separator), error))
            continue
        # To the other separators, a line of commas is a cell.
        if not rows:
            raise Unreadable("it is empty")
        tables.append(_table(rows, options))
    if problems and not any(table.named or _fit(table)[1] > 1 for table in tables):
        raise max(problems, key=lambda problem: problem[0])[1]
    return max(tables, key=_fit)


def _fit(table: Table) -> tuple[bool, int, int]:
    """The right separator finds the names' heading, most columns, and fewest stray cells."""
    if table.heading_row is None:
        width = sorted(row.filled for row in table.rows)[(len(table.rows) - 1) // 2]
        stray = sum(row.filled > width for row in table.rows)
        # In a list of "van Dijk, Zoë", the comma is a part of the name.
        commas = all(len(row.cells) == 1 and row.cells[0].count(", ") == 1 for row in table.rows)
        whole = commas and all(cells.shape(row.cells[0]) is Shape.NAME for row in table.rows)
        return False, 3 if whole else width, -stray
    heading_row = table.rows[table.heading_row]
    stray = sum(any(row.cells[len(heading_row.cells) :]) for row in table.body)
    return table.named, heading_row.filled, -stray


def _rows(text: str, separator: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows: list[Row] = []
    line = 1
    try:
        for found in reader:
            if any(stripped := [cell.strip() for cell in found]):
                rows.append(Row(line, stripped))
            if len(rows) > MOST_ROWS:
                break
            line = reader.line_num + 1
    except csv.Error as error:
        raise Unreadable(f"line {line} is not CSV ({error}); look at its quotes") from None
    return rows


def _table(rows: list[Row], options: Options) -> Table:
    if len(rows) > MOST_ROWS:
        raise Unreadable(f"it has more than {MOST_ROWS} rows")
    if len(rows) == 1 and {cells.shape(cell) for cell in rows[0].cells if cell} == {Shape.ADDRESS}:
        # These are the recipients of an e-mail, pasted on one line.
        return Table([Row(rows[0].line, [cell]) for cell in rows[0].cells if cell], None, False)
    if options.no_headings:
        return Table(rows, None, False)
    top = [Row(row.line, row.cells[:_MOST_COLUMNS]) for row in rows[:_TOP]]
    widest = max(row.filled for row in top)
    # A title is narrower than the table, and mostly by half.
    first_wide = next((at for at, row in enumerate(top) if 2 * row.filled > widest), 0)
    order = [*range(first_wide, -1, -1), *range(first_wide + 1, len(top))]
    if wanted := {key(each) for each in options.columns if not each.isdigit()}:
        found = [at for at in order if wanted <= {key(cell) for cell in top[at].cells if cell}]
    else:
        found = [at for at in order if _names_the_names(top, at, first_wide)]
    if found:
        sure = [at for at in found if not _may_be_title(top[at])] or found
        wide = (at for at in sure if 2 * top[at].filled > widest)
        return Table(rows, next(wide, sure[0]), True)
    first = top[first_wide]
    known = any(headings.role(cell) for cell in first.cells if not _may_be_data(cell))
    unlike = widest > 1 and not _is_like(first, top[first_wide + 1 :])
    return Table(rows, first_wide if known or unlike else None, False)


def _names_the_names(top: list[Row], at: int, first_wide: int) -> bool:
    row, below = top[at], top[at + 1 :]
    if any(cells.shape(cell) is Shape.ADDRESS for cell in row.cells):
        return False
    known = {key(cell) for cell in row.cells if headings.role(cell)}
    among_data = any(above.filled >= row.filled > 1 for above in top[:at])
    for index, cell in enumerate(row.cells):
        if headings.role(cell) not in _NAME_ROLES:
            continue
        if key(cell) in headings.PEOPLE:
            repeated = len(known) == 1 < row.filled and cell in cells.column(below, index)
            if not among_data and not repeated:
                return True
        elif key(cell) not in headings.ALSO_NAMES or len(known - headings.PEOPLE) > 1:
            return True
        elif at <= first_wide and (key(cell) != "nick" or not _is_like(row, below)):
            return at == 0 or row.filled > 1 or cells.shape(top[at - 1].cells[0]) != Shape.NAME
    return False


def _may_be_title(row: Row) -> bool:
    return all(key(cell) in headings.TITLES for cell in row.cells if headings.role(cell))


def _may_be_data(cell: str) -> bool:
    return key(cell) in headings.PEOPLE | headings.ALSO_NAMES | {"mark", "teacher", "tutor", "no"}


def _is_like(row: Row, below: list[Row]) -> bool:
    """Tell whether each cell of a row is of a shape that its column has further down."""
    return all(
        not (column := cells.column(below, at)) or cells.shape(cell) in map(cells.shape, column)
        for at, cell in enumerate(row.cells)
        if cell
    )
