"""``gamehub assignment``."""

import sys
import time
from argparse import Namespace
from datetime import datetime

from rich.console import Console
from rich.table import Table
from sqlalchemy import Connection

from gamehub.bots.service import Settings as BotSettings
from gamehub.cli import classlist, configuration
from gamehub.cli.database import read, reading, write
from gamehub.courses import export, sheet, terms
from gamehub.courses.marks import Mark
from gamehub.foundation.errors import SetupError
from gamehub.foundation.names import printable
from gamehub.plugins import find_games
from gamehub.store import assignments, audit, tournaments
from gamehub.store.records import timestamp


def create(arguments: Namespace) -> None:
    given = {name: getattr(arguments, name) for name in terms.Form.__struct_fields__}
    form = terms.Form(**{name: value for name, value in given.items() if value is not None})
    config = configuration.load(arguments.config, bots=BotSettings)
    draft = terms.read(form, find_games().get(form.game), time.time())

    def add(connection: Connection) -> int:
        new = terms.create(connection, draft, form, config)
        audit.record(connection, audit.OPERATOR, time.time(), "create", f"assignment {new}")
        return new

    print(write(arguments, add))


def change(arguments: Namespace) -> None:
    def act(connection: Connection, id: int, now: float) -> str:
        if arguments.command == "close":
            done = terms.close(connection, id, now)
        else:
            done = terms.extend(connection, id, arguments.name, arguments.due, now)
        audit.record(connection, audit.OPERATOR, now, arguments.command, f"assignment {id}", done)
        return done

    print(write(arguments, act, arguments.id, time.time()))


def list_all(arguments: Namespace) -> None:
    for it in read(arguments, assignments.every):
        print(f"{it.id}\t{it.group_name}\t{_local(timestamp(it.due))}\t{it.title}")


def show(arguments: Namespace) -> None:
    with reading(arguments) as connection:
        it = sheet.facts(connection, arguments.id, time.time())
        lines = sheet.lines(connection, it.id, time.time())
        marking = tournaments.load(connection, it.tournament or 0, with_pairings=False)
    print(f"{it.title}, for {it.group}: {it.status}. Due {_local(it.due)}.")
    for each in it.yardsticks:
        print(f"  {each.points:g} points for {each.share:.0%} against {each.bot}")
    if it.rank:
        print(f"  Up to {it.rank:g} points by rank")
    if marking:
        print(f"The marking is tournament {marking.id}.")
        if marking.roll.lacks_runner and marking.stage.under_way:
            print("No runner is connected, so it waits for one.")
    if progress := it.progress:
        left = (
            ""
            if progress.seconds is None
            else f"; the rest take about {max(1, round(progress.seconds / 60))} min"
        )
        print(f"{progress.played} of {progress.matches} matches have been played{left}.")
    table = Table("Account", "Latest version", "Practice", "Mark", "From", box=None)
    for line in lines.values():
        latest = line.latest and f"{line.bot} {line.latest.version}, {line.latest.status}"
        table.add_row(
            line.account,
            latest or "none",
            _points(line.practice),
            _points(line.mark),
            _sources(line.mark),
        )
    Console(
        markup=False, emoji=False, highlight=False, width=None if sys.stdout.isatty() else 1000
    ).print(table)


def _local(moment: str) -> str:
    return f"{datetime.fromisoformat(moment).astimezone():%Y-%m-%d %H:%M %Z}"


def _points(mark: Mark | None) -> str:
    return "" if mark is None or mark.points is None else f"{mark.points:g}"


def _sources(mark: Mark) -> str:
    parts = [f"{p.score.points:g}/{p.score.matches} against {p.yardstick}" for p in mark.parts]
    place = [f"rank {mark.place.rank} of {mark.place.of}"] if mark.place else []
    return mark.note or f"version {mark.version}: {', '.join(parts + place)}"


def marks(arguments: Namespace) -> None:
    listed = classlist.given(arguments, arguments.class_list)
    table, remarks = read(
        arguments, export.marks, arguments.id, listed, arguments.form, time.time()
    )
    for remark in remarks:
        print(printable(remark), file=sys.stderr)
    classlist.print_table(table)


def bots(arguments: Namespace) -> None:
    with reading(arguments) as connection:
        frozen, archive = export.frozen_versions(connection, arguments.id), export.Archive()
        try:
            with arguments.path.open("xb") as file:
                file.writelines(archive.add(connection, version) for version in frozen)
                file.write(archive.end())
        except OSError as error:
            raise SetupError(f"cannot write {arguments.path}: {error.strerror}") from None
    print(f"Wrote {len(frozen)} bots to {arguments.path}.")
