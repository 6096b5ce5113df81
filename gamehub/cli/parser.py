"""argparse as every subcommand uses it."""

import argparse
import re
from typing import Any, NoReturn

CA_HELP = "a PEM file of the authorities to trust over TLS (default: the system's)"


class Parser(argparse.ArgumentParser):
    """Takes ``--config`` at any depth, and reports a mistake in one line."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)
        # Otherwise argparse takes a value such as -5,0 for an unknown option.
        self._negative_number_matcher = re.compile(r"-\.?\d")
        # With a default, a subcommand would overwrite what was given before it.
        self.add_argument(
            "-c",
            "--config",
            metavar="FILE",
            default=argparse.SUPPRESS,
            help="the hub's configuration file",
        )

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"gamehub: {message} (see {self.prog} --help)\n")


class Commands:
    """The subcommands of one parser."""

    def __init__(self, parser: Parser) -> None:
        self._choices = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def add(self, name: str, summary: str, run: str = "") -> Parser:
        """Add a subcommand. One without ``run`` needs `Commands` of its own.

        ``run`` is ``"module:function"`` within this package. The function is given the arguments,
        with ``name`` as their ``command``, and returns an exit status, or None for success.
        """
        description = f"{summary[0].upper()}{summary[1:]}."
        parser = self._choices.add_parser(name, help=summary, description=description)
        parser.set_defaults(run=run, command=name)
        return parser
