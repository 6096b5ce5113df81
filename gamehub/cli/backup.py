"""``gamehub backup`` and ``gamehub restore``."""

import os
import time
from argparse import Namespace

from gamehub.cli.configuration import configured_database
from gamehub.store import backups


def back_up(arguments: Namespace) -> None:
    with configured_database(arguments.config) as database:
        path = arguments.path
        # Path.is_dir would raise for a folder that is closed to us, and the database be blamed.
        if os.path.isdir(path):  # noqa: PTH112
            path /= f"{database.home.stem}-{time.strftime('%Y%m%d-%H%M%S', time.gmtime())}.db"
        backups.back_up(database, path)
        print(f"Backed up {database} to {path}.")


def restore(arguments: Namespace) -> None:
    with configured_database(arguments.config) as database:
        backups.restore(arguments.path, database)
        print(f"Copied {arguments.path} to {database}.")
