"""The rows of a class list that are no people: totals, due dates, remarks and test students."""

from collections import Counter

from gamehub.classlists import cells, headings
from gamehub.classlists.cells import Shape
from gamehub.classlists.headings import key
from gamehub.classlists.records import Row

_TEST_STUDENTS = {"studenttest", "teststudent"}
_PREVIEWS = ("previewuser", "zzstudent", "zzdemo")


def find(rows: list[Row], header: list[str], names: list[int], ids: list[int]) -> set[int]:
    """Return the lines of such rows. A row with an id like the others' is a person's, always."""
    lengths = {at: Counter(map(len, cells.column(rows, at))) for at in ids}

    def has_id(row: Row) -> bool:
        return any(
            cells.shape(cell) is Shape.ADDRESS
            or (cell and lengths[at][len(cell)] > 1 and not _is_label(cell))
            for at in ids
            for cell in [row.cells[at]]
        )

    identified = [has_id(row) for row in rows]
    spoken = [" ".join(filter(None, (row.cells[at] for at in names))) for row in rows]
    # Among people who have ids or surnames, "Max" with neither is the best mark.
    full = sum(known or " " in name for known, name in zip(identified, spoken, strict=True))
    doubted = sum(key(name) in headings.LABELS | headings.LABELS_OR_NAMES for name in spoken)
    remarks = [row.filled == 1 and bool(headings.REMARK.match(_first(row))) for row in rows]
    # Where most rows are like "Group 3", the entrants are groups.
    remarks_are_rare = 2 * sum(remarks) <= len(rows) or any(row.filled > 1 for row in rows)
    canvas = [at for at, row in enumerate(rows[:3]) if key(_first(row)) == "pointspossible"]
    has_test_student = bool(canvas) or "sisloginid" in map(key, header)

    found = set()
    for at, (row, name) in enumerate(zip(rows, spoken, strict=True)):
        word = key(name)
        if (
            row.cells == header
            or (has_test_student and word in _TEST_STUDENTS)
            or any(each in word for each in _PREVIEWS)
        ):
            found.add(row.line)
        elif identified[at]:
            continue
        elif not name:
            text = _first(row)
            sentence = row.filled == 1 and row.cells[0] and text.count(" ") > 1
            if sentence or remarks[at] or _is_label(text) or (canvas and at < canvas[0]):
                found.add(row.line)
        elif sum(bool(row.cells[at]) for at in names) > 1:
            continue
        elif word.rstrip("0123456789") in headings.LABELS or (remarks[at] and remarks_are_rare):
            found.add(row.line)
        elif word in headings.LABELS_OR_NAMES and _has_figures(row):
            at_an_end = at < doubted or at >= len(rows) - doubted
            if at_an_end and (word == "mean" or full >= len(rows) - doubted > 0):
                found.add(row.line)
    return found


def _first(row: Row) -> str:
    return next(filter(None, row.cells))[: cells.LONGEST_NAME]


def _is_label(cell: str) -> bool:
    word = key(cell).rstrip("0123456789")
    return word in headings.LABELS or word in headings.LABELS_OR_NAMES


def _has_figures(row: Row) -> bool:
    return any(cells.shape(cell) is Shape.NUMBER for cell in row.cells)
