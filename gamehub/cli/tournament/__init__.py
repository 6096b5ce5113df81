"""``gamehub tournament``. It works on the database, and a running hub follows within a second."""

from argparse import ArgumentParser

from gamehub.cli.parser import Commands

_FORMATS = ("round-robin", "swiss", "knockout", "ladder")


def register(commands: Commands) -> None:
    actions = Commands(commands.add("tournament", "create, run and show tournaments"))

    def add(name: str, summary: str, *, id: bool = True) -> ArgumentParser:
        parser = actions.add(name, summary, "tournament.actions:run")
        if id:
            parser.add_argument("id", metavar="ID", type=int)
        return parser

    _add_terms(add("create", "make a tournament, and print its id", id=False))
    add("start", "close the entries, and begin to pair")
    add("pause", "start no more matches, and forfeit nobody")
    add("resume", "go on after a pause")
    add("stop", "have a ladder finish when its running matches have")
    add("cancel", "end a tournament with no winner")
    for name, summary in (
        ("withdraw", "take an entrant out; its results stand, and the rest are forfeits"),
        ("admit", "let a late entrant in, or a withdrawn one back"),
    ):
        parser = add(name, summary)
        parser.add_argument("name", metavar="NAME")
        _add_reason(parser, required=False)
    replay = add("replay", "have a match played again")
    result = add("result", "set the result of a match")
    for parser in (replay, result):
        parser.add_argument("pairing", metavar="PAIRING", type=int, help="its number in `show`")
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


def _add_terms(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("game", metavar="GAME")
    add("--format", choices=_FORMATS, required=True)
    add("--title", metavar="TEXT", default="")
    add("--players", metavar="A,B,...", default="", help="accounts, house bots or plain names")
    add("--group", metavar="G", help="enter every account of that group")
    add("--open", action="store_true", help="let accounts enter themselves")
    add("--clock", metavar="CLOCK", help="such as 5+3, 2s/move or none (default: the hub's)")
    add("--option", metavar="KEY=VALUE", action="append", default=[], help="one of the game's")
    add("--games", metavar="N", type=int, default=2, help="the matches of a pairing (default: 2)")
    add("--rounds", metavar="N", type=int, help="of a Swiss (default: enough to find a winner)")
    add("--wait", metavar="SECONDS", type=float, default=120, help="until a forfeit (default: 120)")
    add("--for", metavar="TIME", dest="duration", help="how long a ladder runs, such as 2h or 7d")
    add("--start", action="store_true", help="start it at once")
