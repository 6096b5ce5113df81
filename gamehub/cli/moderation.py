"""``gamehub ban``, ``mute``, ``kick`` and their like. Running hubs see the change in the store."""

import time
from argparse import Namespace
from functools import partial

from gamehub.cli.account import name_argument
from gamehub.cli.database import read, write
from gamehub.cli.parser import Commands

_PAST = {"ban": "banned", "mute": "muted"}


def register(commands: Commands) -> None:
    ban = commands.add("ban", "keep a name, an address or a network out", partial(_impose, "ban"))
    mute = commands.add("mute", "stop a name's chat and challenges", partial(_impose, "mute"))
    unban = commands.add("unban", "end a ban", partial(_lift, "ban"))
    unmute = commands.add("unmute", "end a mute", partial(_lift, "mute"))
    kick = commands.add("kick", "disconnect a name, which may come back", _kick)
    commands.add("bans", "print the bans and mutes that are in force", _list)
    for parser in (ban, unban):
        about = "a name, an address such as 192.0.2.7, or a network such as 192.0.2.0/24"
        parser.add_argument("who", metavar="WHO", type=name_argument, help=about)
    for parser in (mute, unmute, kick):
        parser.add_argument("who", metavar="NAME", type=name_argument)
    for parser in (ban, mute):
        about = "such as 30m, 2h or 7d; without it there is no end"
        parser.add_argument("--for", dest="duration", metavar="TIME", help=about)
    for parser in (ban, mute, kick):
        parser.add_argument("--reason", metavar="TEXT", default="", help="the player is told this")
    ban.add_argument("--force", action="store_true", help="even if it covers this machine")
    mute.set_defaults(force=False)


def _impose(kind: str, arguments: Namespace) -> None:
    from gamehub.store import audit, sanctions

    seconds = None if arguments.duration is None else sanctions.parse_duration(arguments.duration)
    terms = sanctions.Penalty(kind), arguments.who, seconds, arguments.reason, arguments.force
    sanction = write(arguments, sanctions.impose, audit.OPERATOR, time.time(), *terms)
    print(f"{sanction.target} is {_PAST[kind]}{sanction.end}.")


def _lift(kind: str, arguments: Namespace) -> None:
    from gamehub.store import audit, sanctions

    penalty = sanctions.Penalty(kind)
    write(arguments, sanctions.lift, audit.OPERATOR, time.time(), penalty, arguments.who)
    print(f"{arguments.who} is no longer {_PAST[kind]}.")


def _kick(arguments: Namespace) -> None:
    from gamehub.store import audit, sanctions

    write(arguments, sanctions.kick, audit.OPERATOR, time.time(), arguments.who, arguments.reason)
    print(f"Whoever is here as {arguments.who} is being disconnected.")


def _list(arguments: Namespace) -> None:
    from gamehub.store import sanctions

    for each in read(arguments, sanctions.in_force, time.time()):
        fields = each.kind, each.target, each.end.strip() or "no end", each.by, each.reason
        print("\t".join(fields).rstrip())
