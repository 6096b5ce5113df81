"""The program that `workbook` runs: a workbook in, and its sheets out as JSON.

It prints null for a file that it cannot read, and fails if the file is beyond its limits.
"""

import io
import json
import resource
import sys
from contextlib import suppress


def main(memory: int, cells: int, characters: int) -> None:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # The limit may be lower already.
    with suppress(ValueError):
        resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
    sheets = {}
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
        for each in book.sheets_metadata:
            if (each.typ, each.visible) != (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible):
                continue
            sheet = book.get_sheet_by_name(each.name)
            if (cells := cells - sheet.height * sheet.width) < 0:
                sys.exit(1)
            rows = enumerate(sheet.to_python(), sheet.start[0] + 1 if sheet.start else 1)
            texts = ((number, [_text(cell) for cell in row]) for number, row in rows)
            sheets[each.name] = [(number, row) for number, row in texts if any(row)]
    except CalamineError:
        print("null")
        return
    answer = json.dumps(sheets)
    if len(answer) > characters:
        sys.exit(1)
    print(answer)


def _text(cell: object) -> str:
    # A spreadsheet holds the student number 1001 as 1001.0.
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
