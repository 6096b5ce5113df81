"""The rows of a class list that are no people: totals, due dates, remarks and test students."""

from collections import Counter
from string import digits

from gamehub.courses.classlists import cells, headings
from gamehub.courses.classlists.cells import Shape
from gamehub.courses.classlists.headings import key
from gamehub.courses.classlists.records import Row

_TEST_STUDENTS = {"studenttest", "teststudent"}
_PREVIEWS = ("previewuser", "zzstudent", "zzdemo")


def find(rows: list[Row], header: list[str], names: list[int], ids: list[int]) -> set[int]:
    """Return the lines of such rows. Each row has a cell for each heading."""
    spoken = [" ".join(filter(None, (row.cells[at] for at in names))) for row in rows]
    identified = _identified(rows, ids)
    # Among people who have ids or surnames, "Max" with neither is the best mark.
    full = [known or " " in name for known, name in zip(identified, spoken, strict=True)]
    labels = [_is_label(name) for name in spoken]
    others_are_full = {sure for sure, label in zip(full, labels, strict=True) if not label} == {
        True
    }
    at_the_ends = sum(labels)
    remarks = [row.filled == 1 and bool(headings.REMARK.match(_first(row))) for row in rows]
    # Where most rows are like "Group 3", the entrants are groups.
    remarks_are_rare = 2 * sum(remarks) <= len(rows) or any(row.filled > 1 for row in rows)
    canvas = [at for at, row in enumerate(rows[:3]) if key(_first(row)) == "pointspossible"]
    has_test_student = bool(canvas) or "sisloginid" in map(key, header)
    # Google Classroom begins with the assignments' dates and points, in any language.
    google = all(identified[2:]) and not any(identified[:2])

    def is_no_person(at: int, row: Row) -> bool:
        word = key(spoken[at])
        if row.cells == header or (has_test_student and word in _TEST_STUDENTS):
            return True
        if any(each in word for each in _PREVIEWS):
            return True
        if sum(bool(row.cells[each]) for each in names) > 1 or _has(row, Shape.ADDRESS):
            return False
        # A row of totals may have the sum of the ids.
        if word.rstrip(digits) in headings.LABELS:
            return True
        if identified[at]:
            return False
        if not word:
            sentence = row.filled == 1 and row.cells[0].count(" ") > 1
            above_points = bool(canvas) and at < canvas[0]
            return sentence or above_points or remarks[at] or _is_label(_first(row))
        if not _has(row, Shape.NUMBER) or remarks[at]:
            return remarks[at] and remarks_are_rare
        if len(names) > 1 and at < 2 < len(rows) and (google or all(labels[:2])):
            return all(sum(bool(top.cells[each]) for each in names) == 1 for top in rows[:2])
        if word in headings.LABELS_OR_NAMES:
            at_an_end = not at_the_ends <= at < len(rows) - at_the_ends
            return at_an_end and (word == "mean" or others_are_full)
        return False

    return {row.line for at, row in enumerate(rows) if is_no_person(at, row)}


def _identified(rows: list[Row], ids: list[int]) -> list[bool]:
    """Tell of each row whether it has an address, or an id as long as another row's."""
    lengths = {at: Counter(map(len, cells.column(rows, at))) for at in ids}

    def is_id(cell: str, at: int) -> bool:
        usual = lengths[at][len(cell)] > 1 and not _is_label(cell)
        return usual or cells.shape(cell) is Shape.ADDRESS

    return [any(is_id(row.cells[at], at) for at in ids) for row in rows]


def _first(row: Row) -> str:
    return next(filter(None, row.cells))[: cells.LONGEST_NAME]


def _is_label(cell: str) -> bool:
    word = key(cell).rstrip(digits)
    return word in headings.LABELS or word in headings.LABELS_OR_NAMES


def _has(row: Row, shape: Shape) -> bool:
    return any(cells.shape(cell) is shape for cell in row.cells if cell)
