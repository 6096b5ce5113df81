"""``gamehub ban``, ``mute``, ``kick`` and their like. Running hubs see the change in the store."""

import sys
import time
from argparse import Namespace

from gamehub.cli.database import read, write
from gamehub.store import accounts, audit, sanctions

_PAST = {"ban": "banned", "mute": "muted"}


def impose(arguments: Namespace) -> None:
    kind = arguments.command
    seconds = None if arguments.duration is None else sanctions.parse_duration(arguments.duration)
    terms = sanctions.Penalty(kind), arguments.who, seconds, arguments.reason, arguments.force
    sanction = write(arguments, sanctions.impose, audit.OPERATOR, time.time(), *terms)
    print(f"{sanction.target} is {_PAST[kind]}{sanction.end}.")
    _warn_if_unknown(arguments)


def _warn_if_unknown(arguments: Namespace) -> None:
    """A command cannot see who is connected, and a name may be kept out before it is used."""
    who = arguments.who.strip()
    if not (sanctions.network_of(who) or read(arguments, accounts.is_known, who)):
        print(
            f"No account and no past player is called {who}; check the spelling.", file=sys.stderr
        )


def lift(arguments: Namespace) -> None:
    kind = arguments.command.removeprefix("un")
    penalty = sanctions.Penalty(kind)
    write(arguments, sanctions.lift, audit.OPERATOR, time.time(), penalty, arguments.who)
    print(f"{arguments.who} is no longer {_PAST[kind]}.")


def kick(arguments: Namespace) -> None:
    write(arguments, sanctions.kick, audit.OPERATOR, time.time(), arguments.who, arguments.reason)
    print(f"Whoever is here as {arguments.who} is being disconnected.")
    _warn_if_unknown(arguments)


def list_all(arguments: Namespace) -> None:
    for each in read(arguments, sanctions.in_force, time.time()):
        fields = each.kind, each.target, each.end.strip() or "no end", each.by, each.reason
        print("\t".join(fields).rstrip())
