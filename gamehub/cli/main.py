"""The command line: it parses, runs one subcommand, and turns a failure into one line.

A subcommand is a module in `_SUBCOMMANDS` with ``register(commands)``. All of them are imported
for every run, so each imports what is slow (Twisted, SQLAlchemy) only once it is running.
"""

import os
import sys
from collections.abc import Sequence

from gamehub import __version__
from gamehub.cli import account, backup, check, duel, moderation, play, status, token, tournament
from gamehub.cli.parser import Commands, Parser
from gamehub.foundation.errors import Refused, SetupError
from gamehub.foundation.names import printable

_SUBCOMMANDS = (play, duel, account, token, moderation, tournament, status, backup, check)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    arguments = _parser().parse_args(argv)
    try:
        code: int | None = arguments.run(arguments)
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
    for module in _SUBCOMMANDS:
        module.register(commands)
    return parser
