"""Lines that many ATOM-4 dialogues share."""

import json
from pathlib import Path

HELLO = b"ATOM4 CLNT 2.1 2.0\n"


def rows(**drawn):
    """Return every BROW, and BEND. ``rows(y7="gp")`` has those cells from x = 7 in row 7."""
    cells = [("." * 7 + drawn.get(f"y{y}", "")).ljust(16, ".") for y in range(16)]
    return (
        "".join(f"BROW {y} {' '.join(row)}\n" for y, row in enumerate(cells)).encode() + b"BEND\n"
    )


def board(**drawn):
    return b"BDIM 16 16\n" + rows(**drawn)


OPENING = board(y7="gp")
ROUND_TWO = board(y7="cr")
FIRST_MOVE = b"BPOS 8 6 r\nBPOS 7 7 y\nBEND\nTURN 2 y\n"
"""What follows ``MOVE 8 6``."""

# The games of the original engine, by round.
REFERENCE = {
    game["round"]: game
    for line in (Path(__file__).parents[2] / "reference/atom4.jsonl").read_text().splitlines()
    for game in [json.loads(line)]
}
