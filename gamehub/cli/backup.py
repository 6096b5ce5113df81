"""``gamehub backup`` and ``gamehub restore``."""

import os
import time
from argparse import Namespace
from pathlib import Path

from gamehub.cli.parser import Commands


def register(commands: Commands) -> None:
    parser = commands.add(
        "backup", "copy the database to a file, even while the hub runs", _back_up
    )
    parser.add_argument(
        "path",
        metavar="PATH",
        type=Path,
        nargs="?",
        default=Path(),
        help="a new file, or a folder in which to make one (default: this folder)",
    )
    summary = "fill a new SQLite or PostgreSQL database from a backup or a stopped hub's file"
    commands.add("restore", summary, _restore).add_argument("path", metavar="FILE", type=Path)


def _back_up(arguments: Namespace) -> None:
    from gamehub.cli.configuration import configured_database
    from gamehub.store import backups

    with configured_database(arguments.config) as database:
        path = arguments.path
        # Path.is_dir would raise for a folder that is closed to us, and the database be blamed.
        if os.path.isdir(path):  # noqa: PTH112
            path /= f"{database.home.stem}-{time.strftime('%Y%m%d-%H%M%S', time.gmtime())}.db"
        backups.back_up(database, path)
        print(f"Backed up {database} to {path}.")


def _restore(arguments: Namespace) -> None:
    from gamehub.cli.configuration import configured_database
    from gamehub.store import backups

    with configured_database(arguments.config) as database:
        backups.restore(arguments.path, database)
        print(f"Copied {arguments.path} to {database}.")
