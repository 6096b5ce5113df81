"""``gamehub group`` and ``gamehub assignment``. They work on the database, which a hub follows."""

from pathlib import Path

from gamehub.cli.administration import add_list_options
from gamehub.cli.parser import Commands, Parser

_TIME = "such as 2027-03-01T23:59 or +7d"


def register(commands: Commands) -> None:
    actions = Commands(commands.add("group", "list and change the members of groups"))
    listing = actions.add("list", "print the groups, or one's members", "course.groups:list_all")
    listing.add_argument("group", metavar="G", nargs="?")
    add = actions.add("add", "put an account in a group", "course.groups:change")
    remove = actions.add("remove", "take an account out of a group", "course.groups:change")
    for parser in (add, remove):
        parser.add_argument("group", metavar="G")
        parser.add_argument("name", metavar="NAME")
    add.add_argument("--team", metavar="LABEL", help="as in the class list's column; '' for none")

    actions = Commands(commands.add("assignment", "set a group a bot to write, and mark it"))
    create = actions.add(
        "create", "make an assignment, and print its id", "course.assignments:create"
    )
    option = create.add_argument
    option("game", metavar="GAME")
    option("--group", metavar="G", required=True)
    option("--due", metavar="TIME", required=True, help=_TIME)
    option("--title", metavar="TEXT")
    option("--clock", help="of CPU time (default: 1s/move)")
    option("--games", metavar="N", type=int, help="matches against each opponent (default: 10)")
    about = "points for a score against a bot, such as HouseEasy:0.9:50; repeat it for each"
    option("--beat", metavar="BOT:SHARE:POINTS", action="append", help=about)
    option("--rank", metavar="POINTS", type=float, help="the most points by rank in the group")

    def with_id(name: str, summary: str, run: str) -> Parser:
        parser = actions.add(name, summary, f"course.assignments:{run}")
        parser.add_argument("id", metavar="ID", type=int)
        return parser

    actions.add("list", "print the assignments, the newest first", "course.assignments:list_all")
    with_id("show", "print who has handed in what, and the marks so far", "show")
    with_id("close", "make it due now; or, once it is due, end its extensions", "change")
    extend = with_id("extend", "give a member and its team a later deadline", "change")
    extend.add_argument("name", metavar="NAME")
    extend.add_argument("--due", metavar="TIME", required=True, help=_TIME)
    marks = with_id("marks", "print the marks as CSV, joined to the class list", "marks")
    marks.add_argument("--class-list", metavar="FILE", required=True)
    marks.add_argument("--for", dest="form", choices=("canvas", "moodle"), help="in its form")
    add_list_options(marks)
    bots = with_id("bots", "write all the frozen bots to a new zip file", "bots")
    bots.add_argument("path", metavar="FILE", type=Path)
