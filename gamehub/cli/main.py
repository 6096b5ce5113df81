"""The command line: it parses, runs one subcommand, and turns a failure into one line.

The modules that declare the subcommands are imported for every run, so they import nothing slow
(Twisted, SQLAlchemy). The module that does a subcommand's work is imported only to run it.
"""

import os
import sys
from collections.abc import Sequence
from pkgutil import resolve_name

from gamehub import __version__
from gamehub.cli import administration, course, duel, hosting, play, tournament
from gamehub.cli.parser import Commands, Parser
from gamehub.foundation.errors import Refused, SetupError
from gamehub.foundation.names import printable


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    arguments = _parser().parse_args(argv)
    try:
        code: int | None = resolve_name(f"gamehub.cli.{arguments.run}")(arguments)
        sys.stdout.flush()
    except (SetupError, Refused) as error:
        print(f"gamehub: {printable(str(error))}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(file=sys.stderr)
        return 130
    except BrokenPipeError:
        # As in `| head`. Python would complain again when it flushes on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return code or 0


def _parser() -> Parser:
    parser = Parser(
        prog="gamehub",
        description="Look after a hub, or play on one.",
        epilog="To start a hub: twistd -n gamehub [--config FILE]",
    )
    parser.add_argument("--version", action="version", version=f"gamehub {__version__}")
    parser.set_defaults(config=None)
    commands = Commands(parser)
    play.register(commands)
    duel.register(commands)
    hosting.register(commands)
    administration.register_people(commands)
    course.register(commands)
    tournament.register(commands)
    administration.register_upkeep(commands)
    return parser
