"""``gamehub group``."""

import time
from argparse import Namespace

from sqlalchemy import Connection

from gamehub.cli.database import reading, write
from gamehub.courses import membership
from gamehub.store import audit, groups, teams


def list_all(arguments: Namespace) -> None:
    with reading(arguments) as connection:
        if arguments.group is None:
            for name in groups.every(connection):
                print(name)
            return
        members = groups.members(connection, membership.existing(connection, arguments.group))
        team_of = teams.of(connection, members)
    for each in members:
        print(f"{each.name}\t{team_of[each].name}" if each in team_of else each.name)


def change(arguments: Namespace) -> None:
    def act(connection: Connection, group: str, name: str, now: float) -> str:
        if arguments.command == "add":
            done = membership.add(connection, group, name, arguments.team, now)
        else:
            done = membership.remove(connection, group, name, now)
        audit.record(connection, audit.OPERATOR, now, arguments.command, f"group {group}", done)
        return done

    print(write(arguments, act, arguments.group, arguments.name, time.time()))
