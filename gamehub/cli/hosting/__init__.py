"""``gamehub submit`` and ``gamehub runner``."""

from pathlib import Path

from gamehub.cli.parser import CA_HELP, Commands
from gamehub.cli.play import TOKEN_VARIABLE, count_argument


def register(commands: Commands) -> None:
    summary = f"hand in a bot with ${TOKEN_VARIABLE}, and wait for its build and its test"
    submit = commands.add("submit", summary, "hosting.submit:submit")
    submit.add_argument("game", metavar="GAME")
    submit.add_argument("path", metavar="PATH", type=Path, help="a source file, a folder or a zip")

    actions = Commands(commands.add("runner", "run hosted bots, or say who may"))
    run = actions.add("run", "build and play hosted bots, in sandboxes", "hosting.runner:run")
    about = "matches and tests at once (default: one for each core)"
    run.add_argument("--jobs", metavar="N", type=count_argument, help=about)
    run.add_argument("--exit-when-idle", action="store_true", help="stop when there is no work")
    for parser in (submit, run):
        about = "the hub's web address (default: the configured one)"
        parser.add_argument("--server", metavar="URL", help=about)
        parser.add_argument("--ca-file", metavar="FILE", default="", help=CA_HELP)

    summary = f"print the ${TOKEN_VARIABLE} for a runner on another machine"
    actions.add("add", summary, "hosting.runners:add").add_argument("name", metavar="NAME")
    actions.add("list", "print the runners that have tokens", "hosting.runners:list_all")
    summary = "withdraw a runner's token; its jobs go to the others"
    actions.add("remove", summary, "hosting.runners:remove").add_argument("name", metavar="NAME")
