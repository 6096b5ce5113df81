"""Marks as a gradebook takes them, and the frozen bots as one archive."""

import re
import zipfile
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from sqlalchemy import Connection

from gamehub.courses import sheet
from gamehub.courses.classlists.headings import Role, key
from gamehub.courses.classlists.recognition import recognise
from gamehub.courses.classlists.records import ClassList, Person, quoted, some
from gamehub.courses.importing import LOGIN_HEADINGS
from gamehub.courses.sheet import Line
from gamehub.foundation.spreadsheet import to_csv
from gamehub.store import assignments, groups, tournaments, versions
from gamehub.store.assignments import Assignment
from gamehub.store.versions import Version
from gamehub.tournaments.terms import refusal

_CANVAS = "Student", "ID", "SIS User ID", "SIS Login ID", "Section"
# Canvas takes a column with such a heading for one of its own totals, and drops it.
_CANVAS_TOTAL = re.compile(r"\b(current|final|override) (score|points|grade)", re.IGNORECASE)

_Rows = list[tuple[Person, Line | None]]


class Export(NamedTuple):
    table: str
    remarks: list[str]


def marks(
    connection: Connection, id: int, listed: ClassList, form: str | None, now: float
) -> Export:
    """Join the marks to a class list. ``form`` is canvas, moodle or None."""
    it = assignments.existing(connection, id)
    under_way = (
        it.marking
        and not tournaments.existing(connection, it.marking, with_pairings=False).stage.over
    )
    if not it.closed or it.marking in it.unsettled or under_way:
        raise refusal(f"Assignment {id} has no marks yet: its marking has not finished.")
    lines = sheet.lines(connection, id, now)
    found = recognise(listed.people, groups.fingerprints(connection, it.group_name))
    if 2 * sum(map(bool, found.members)) < min(len(listed.people), len(lines)) or not any(
        found.members
    ):
        raise refusal(
            f"Most of that list is not in the group {it.group_name}. Is it another group's?"
        )
    remarks, rows = [*listed.guesses, *(g for g in found.guesses if g.startswith("Knew"))], []
    for at, (person, member) in enumerate(zip(listed.people, found.members, strict=True)):
        line = lines.pop(member) if member and at not in found.unsure else None
        rows.append((person, line))
        if line is None:
            why = "cannot be told from a namesake" if member else "matches no member of the group"
            remarks.append(f"Line {person.line}, {quoted(person.name)}, {why}, and has no mark.")
        elif line.mark.points is None:
            remarks.append(
                f"Line {person.line}, {quoted(person.name)}, has no mark yet. {line.mark.note}"
            )
    if form and (unnumbered := [quoted(each.name) for each in listed.people if not each.ids]):
        remarks.append(
            "A gradebook may not find those who have no number, address or login in the list: "
            f"{some(unnumbered)}."
        )
    remarks += (f"The member {each.name} is not in the list, and is left out." for each in lines)
    return Export(to_csv(_FORMS[form](it, listed, rows)), remarks)


def _number(value: float | None) -> object:
    return "" if value is None else int(value) if value == int(value) else round(value, 4)


def _plain(it: Assignment, listed: ClassList, rows: _Rows) -> Iterator[list[object]]:
    # The file of logins is a class list too, and its passwords must go no further.
    kept = [at for at, heading in enumerate(listed.header) if key(heading) not in LOGIN_HEADINGS]
    headings = ["account", "mark", "bot", "version"]
    for each in it.yardsticks:
        title = f"{each.bot.name} {each.share:.0%}"
        headings += (f"{title}: {what}" for what in ("score", "matches", "points"))
    headings += ["rank", "rank: score", "rank: points"] * bool(it.rank_points)
    yield [*(listed.header[at] for at in kept), *headings, "note"]
    for person, line in rows:
        cells: list[object] = []
        if line:
            mark = line.mark
            cells += line.account, _number(mark.points), line.bot, _number(mark.version)
            for part in mark.parts:
                cells += _number(part.score.share), part.score.matches, _number(part.points)
            if place := mark.place:
                cells += place.rank, _number(place.score.share), _number(place.points)
        cells += [""] * (len(headings) - len(cells))
        note = line.mark.note if line else "Not matched with a member of the group."
        yield [*(person.cells[at] for at in kept), *cells, note]


def _canvas(it: Assignment, listed: ClassList, rows: _Rows) -> Iterator[list[object]]:
    columns = {key(heading): at for at, heading in reversed(list(enumerate(listed.header)))}
    # In any other list, "ID" is the school's number and not Canvas's own.
    from_canvas = (
        bool({"sisuserid", "sisloginid", "section"} & columns.keys()) and "student" in columns
    )
    yield [*_CANVAS, _CANVAS_TOTAL.sub(r"\1-\2", it.title)]
    yield ["Points Possible", "", "", "", "", _number(it.most_points)]
    for person, line in rows:
        if line is None:
            continue
        cells = [
            person.cells[columns[key(each)]] if key(each) in columns else "" for each in _CANVAS
        ]
        if not from_canvas:
            ids = {each.role: person.cells[each.column] for each in reversed(person.ids)}
            login = ids.get(Role.LOGIN) or ids.get(Role.EMAIL, "")
            cells = [person.name, "", ids.get(Role.NUMBER, "").lstrip("#"), login, cells[-1]]
        yield [*cells, _number(line.mark.points)]


def _moodle(it: Assignment, listed: ClassList, rows: _Rows) -> Iterator[list[object]]:
    ids = sorted({each.column for person in listed.people for each in person.ids})
    ids = [at for at in ids if key(listed.header[at]) not in LOGIN_HEADINGS]
    yield ["Name", *(listed.header[at] for at in ids), it.title]
    for person, line in rows:
        if line is not None:
            yield [person.name, *(person.cells[at] for at in ids), _number(line.mark.points)]


_FORMS: dict[str | None, Callable[[Assignment, ClassList, _Rows], Iterator[list[object]]]] = {
    None: _plain,
    "canvas": _canvas,
    "moodle": _moodle,
}


def frozen_versions(connection: Connection, id: int) -> list[Version]:
    it = assignments.existing(connection, id)
    if not it.closed:
        raise refusal(f"Assignment {id} has no frozen bots yet.")
    frozen = {(each.bot, each.bot.version) for each in it.submissions.values() if each.bot}
    kept = (each for each in versions.every(connection) if each.game == it.game)
    return [each for each in kept if (each.bot, each.number) in frozen]


class Archive:
    """A zip that is made in pieces, so that only one bot at a time is in memory."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []
        stream: Any = self
        self._zip = zipfile.ZipFile(stream, "w")

    def add(self, connection: Connection, version: Version) -> bytes:
        """A query: return the piece that has a version's file."""
        folder = re.sub(r"[^\w.-]", "_", version.bot.name)
        entry = zipfile.ZipInfo(f"{folder}/version-{version.number}/{version.file}")
        entry.external_attr = 0o644 << 16
        self._zip.writestr(entry, versions.source(connection, version) or b"")
        return self._take()

    def end(self) -> bytes:
        self._zip.close()
        return self._take()

    def _take(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)

    def write(self, data: bytes) -> int:
        self._pieces.append(data)
        return len(data)

    def flush(self) -> None:
        """`zipfile` calls this, and `write`."""
