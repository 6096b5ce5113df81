"""``gamehub tournament``. It works on the database, and a running hub follows within a second."""

from argparse import ArgumentParser, BooleanOptionalAction

from gamehub.cli.parser import Commands

_FORMATS = ("round-robin", "swiss", "knockout", "ladder")
_PAIRING = "its number in `show`"


def register(commands: Commands) -> None:
    actions = Commands(commands.add("tournament", "create, run and show tournaments"))

    def add(name: str, summary: str, *, id: bool = True) -> ArgumentParser:
        parser = actions.add(name, summary, "tournament.actions:run")
        if id:
            parser.add_argument("id", metavar="ID", type=int)
        return parser

    create = add("create", "make a tournament, and print its id", id=False)
    create.add_argument("game", metavar="GAME")
    _add_entrants(create)
    _add_terms(create, new=True)
    _add_terms(add("edit", "change the terms of one that has not started"), new=False)
    add("start", "close the entries, and begin to pair")
    add("pause", "start no more matches, and forfeit nobody")
    add("resume", "go on after a pause, or have the waits begin after a break")
    add("stop", "have a ladder finish when its running matches have")
    add("cancel", "end a tournament with no winner")
    for name, summary in (
        ("withdraw", "take an entrant out; its results stand, and the rest are forfeits"),
        ("admit", "let a late entrant in, or one who is out back"),
        ("strike", "take out one who has not played, as if it had never been entered"),
        ("disqualify", "give an entrant's points to its opponents, and leave it unranked"),
    ):
        parser = add(name, summary)
        parser.add_argument("name", metavar="NAME")
        _add_reason(parser, required=name == "disqualify")
        if name == "admit":
            parser.add_argument("--yes", action="store_true", help="do not ask about a new name")
    replay = add("replay", "have a match played again, or all the forfeits since a time")
    which = replay.add_mutually_exclusive_group(required=True)
    which.add_argument("pairing", metavar="PAIRING", type=int, nargs="?", help=_PAIRING)
    which.add_argument("--forfeits-since", metavar="TIME", help="such as 2027-03-01T14:00 or -30m")
    result = add("result", "set the result of a match")
    result.add_argument("pairing", metavar="PAIRING", type=int, help=_PAIRING)
    for parser in (replay, result):
        _add_reason(parser, required=True)
    result.add_argument("winner", metavar="WINNER", help="a name, `draw` or `nobody`")
    show = add("show", "draw the standings, the cross table or bracket, and the pairings")
    which = show.add_mutually_exclusive_group()
    which.add_argument("--round", metavar="N", type=int, help="list that round's pairings")
    which.add_argument("--entrant", metavar="NAME", help="list that entrant's pairings")
    export = add("export", "print the standings and every match's record, as JSON")
    export.add_argument(
        "--to", metavar="FOLDER", help="write a CSV file and a file a match instead"
    )
    add("list", "print the tournaments, the newest first", id=False)


def _add_reason(parser: ArgumentParser, required: bool) -> None:
    parser.add_argument(
        "--reason", metavar="TEXT", default="", required=required, help="shown on the page"
    )


def _add_entrants(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--players", metavar="A,B,...", default="", help="accounts, house bots or plain names")
    add("--group", metavar="G", help="enter every account of that group")
    add("--hosted", action="store_true", help="enter the group's hosted bots instead")


def _add_terms(parser: ArgumentParser, new: bool) -> None:
    """An option that is not given is None."""
    add = parser.add_argument
    add("--format", choices=_FORMATS, required=new)
    add("--title", metavar="TEXT")
    add("--open", action=BooleanOptionalAction, help="let accounts enter themselves")
    add("--clock", metavar="CLOCK", help="such as 5+3, 2s/move or none (default: the hub's)")
    add("--option", metavar="KEY=VALUE", action="append", help="one of the game's")
    add("--games", metavar="N", type=int, help="the matches of a pairing (default: 2)")
    add("--openings", metavar="PLIES", type=int, help="begin matches with so many given moves")
    add("--seed", metavar="N", type=int, help="decides the openings (default: at random)")
    add("--rounds", metavar="N", type=int, help="of a Swiss (default: enough to find a winner)")
    add("--wait", metavar="SECONDS", type=float, help="until a forfeit (default: 120)")
    add("--for", metavar="TIME", dest="duration", help="how long a ladder runs, such as 2h or 7d")
    when = parser.add_mutually_exclusive_group().add_argument
    when("--at", metavar="TIME", help="start it then, such as 2027-03-01T14:00 or +2h; or never")
    if new:
        when("--start", action="store_true", help="start it at once")
