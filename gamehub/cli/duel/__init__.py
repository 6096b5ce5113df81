"""``gamehub duel``: two bots play each other many times, with no hub."""

import math
from argparse import ArgumentTypeError
from pathlib import Path

from gamehub.cli.parser import Commands
from gamehub.cli.play import BOTS, clock_argument, count_argument, game_argument
from gamehub.foundation.timecontrol import NONE


def register(commands: Commands) -> None:
    summary = "find out which of two bots is the stronger"
    add = commands.add("duel", summary, "duel.session:duel").add_argument
    add("game", metavar="GAME", type=game_argument, help="the name of an installed game")
    add("first", metavar="BOT", help=BOTS)
    add("second", metavar="BOT", help="its opponent; the results are the first bot's")
    add(
        "--matches",
        metavar="N",
        type=count_argument,
        help="default: 100, or with --sprt at most 20000",
    )
    add(
        "--openings",
        metavar="PLIES",
        type=_whole,
        default=4,
        help="the random moves that begin each pair of matches (default: 4)",
    )
    add(
        "--clock",
        type=clock_argument,
        default=NONE,
        help="such as 1+0.5 or 2s/move (default: none)",
    )
    add(
        "--jobs",
        metavar="N",
        type=count_argument,
        help="matches at once (default: one for each core)",
    )
    add("--seed", metavar="N", type=_whole, help="the same seed gives the same matches")
    add(
        "--sprt",
        metavar="ELO0,ELO1",
        type=_bounds,
        help="stop once it is known which of these the first bot's lead is nearer to",
    )
    add("--records", metavar="FOLDER", type=Path, help="write a file for each match there")
    add("--json", action="store_true", help="print the result as one JSON object")


def _whole(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise ArgumentTypeError(f"{text!r} is not a whole number")
    return int(text)


def _bounds(text: str) -> tuple[float, float]:
    try:
        low, high = map(float, text.split(","))
    except ValueError:
        low = high = math.nan
    if not -1000 <= low < high <= 1000:
        raise ArgumentTypeError(f"{text!r} is not two rising numbers within ±1000, such as 0,20")
    return low, high
